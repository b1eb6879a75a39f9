/**
 * A single-qubit rotation as it is played: a virtual Z, a turn about x, and another virtual Z.
 * All three are in quarter turns.
 */
export interface Clifford {
  readonly before: number;
  readonly turn: number;
  readonly after: number;
  /** Where it takes each signed Pauli. */
  readonly image: readonly number[];
}

/** A signed Pauli is one of these, plus MINUS if it is negative. */
export const [I, X, Y, Z] = [0, 1, 2, 3];
export const MINUS = 4;

const QUARTER_ABOUT_X = [I, X, Z, Y + MINUS];
const QUARTER_ABOUT_Z = [I, Y, X + MINUS, Z];

function turned(pauli: number, quarter: readonly number[], times: number): number {
  if (times === 0) return pauli;
  return turned(quarter[pauli % MINUS]! ^ (pauli & MINUS), quarter, times - 1);
}

export function clifford(before: number, turn: number, after: number): Clifford {
  const image = Array.from({ length: 2 * MINUS }, (_, pauli) => {
    const tilted = turned(turned(pauli, QUARTER_ABOUT_Z, before), QUARTER_ABOUT_X, turn);
    return turned(tilted, QUARTER_ABOUT_Z, after);
  });
  return { before, turn, after, image };
}

const QUARTERS = [0, 1, 2, 3];

/** All 24: four need no pulse, four a pi pulse, and sixteen one pi/2 pulse. */
export const CLIFFORDS: readonly Clifford[] = [
  ...QUARTERS.map((before) => clifford(before, 0, 0)),
  ...QUARTERS.map((before) => clifford(before, 2, 0)),
  ...QUARTERS.flatMap((before) => QUARTERS.map((after) => clifford(before, 1, after))),
];

const BY_IMAGES = new Map(CLIFFORDS.map((each) => [8 * each.image[X]! + each.image[Z]!, each]));

/** The Clifford that takes X and Z to these signed Paulis. */
export function cliffordTaking(x: number, z: number): Clifford {
  return BY_IMAGES.get(8 * x + z)!;
}

export const IDENTITY = cliffordTaking(X, Z);
export const FLIP = cliffordTaking(X, Z + MINUS);

/** The one Clifford that equals these, played in order. */
export function product(cliffords: readonly Clifford[]): Clifford {
  const through = (pauli: number): number =>
    cliffords.reduce((current, { image }) => image[current]!, pauli);
  return cliffordTaking(through(X), through(Z));
}

export function inverse({ image }: Clifford): Clifford {
  return cliffordTaking(image.indexOf(X), image.indexOf(Z));
}
