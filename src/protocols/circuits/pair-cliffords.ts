import type { NativeGate } from "../../platform/pair.js";
import {
  clifford,
  CLIFFORDS,
  cliffordTaking,
  FLIP,
  I,
  IDENTITY,
  MINUS,
  product,
  X,
  Y,
  Z,
} from "./cliffords.js";
import type { Clifford } from "./cliffords.js";

/** A Clifford on each qubit at once, or a native two-qubit gate. */
export type Layer = readonly Clifford[] | NativeGate;

export const PAIR_CLIFFORD_COUNT = 11_520;

const X90 = clifford(0, 1, 0);
const S = clifford(1, 0, 0);

/** The rotations that permute x, y and z in a cycle. */
const CYCLES = [IDENTITY, cliffordTaking(Y, X), cliffordTaking(Z, Y)];
const ENDINGS = CYCLES.flatMap((first) => CYCLES.map((second) => [first, second]));
const PAULIS = [IDENTITY, clifford(2, 0, 0), FLIP, clifford(2, 2, 0)];

interface Tail {
  readonly gates: readonly Layer[];
  readonly ending: readonly Clifford[];
}

/**
 * Every two-qubit Clifford is one of the 576 pairs of single-qubit Cliffords, alone or followed by
 * one of these tails: nine like a CNOT, nine like an iSWAP, and one like a SWAP.
 */
const TAILS: readonly Tail[] = [
  ...ENDINGS.map((ending): Tail => ({ gates: ["CZ"], ending })),
  ...ENDINGS.map((ending): Tail => ({ gates: ["CZ", [X90, X90], "CZ"], ending })),
  { gates: ["CZ", [X90, X90], "CZ", [X90, X90], "CZ"], ending: ENDINGS[0]! },
];

/** A number below 6 that a Clifford shares with its products with the Paulis. */
function axesOf({ image }: Clifford): number {
  const [x, z] = [image[X]! % MINUS, image[Z]! % MINUS];
  return 2 * (x - X) + Number(z > x ? z - x === 1 : x - z === 2);
}

/**
 * The endings also carry Paulis, spread evenly over the group, which only renumbers its elements.
 * Without them a phase error of the last CZ would add to that of an interleaved gate after it.
 */
export function pairClifford(index: number): Layer[] {
  const { length } = CLIFFORDS;
  const head = [CLIFFORDS[index % length]!, CLIFFORDS[Math.floor(index / length) % length]!];
  const kind = Math.floor(index / length ** 2) - 1;
  if (kind < 0) return [head];
  const { gates, ending } = TAILS[kind]!;
  const twirl = 6 * axesOf(head[0]!) + axesOf(head[1]!) + 4 * kind;
  const twirled = ending.map((cycle, wire) => product([cycle, PAULIS[(twirl >> (2 * wire)) % 4]!]));
  return [head, ...gates, twirled];
}

// A signed two-qubit Pauli is 8 * first + second, where only the second carries a sign.
const joined = (first: number, second: number): number =>
  8 * (first % MINUS) + (second ^ (first & MINUS));

const GENERATORS = [joined(X, I), joined(Z, I), joined(I, X), joined(I, Z)];
const SIGNED_PAULIS = Array.from({ length: 32 }, (_, pauli) => pauli);

const TIMES_Z = [Z, Y, X, I];
const flips = (pauli: number): boolean => pauli === X || pauli === Y;

/** A CZ puts a Z beside each X or Y. Of the sixteen Paulis, only XY and YX change their sign. */
function throughCz(first: number, second: number, sign: number): number {
  const negated = flips(first) && flips(second) && first !== second ? MINUS : 0;
  return joined(
    flips(second) ? TIMES_Z[first]! : first,
    (flips(first) ? TIMES_Z[second]! : second) + (sign ^ negated),
  );
}

function through(pauli: number, layer: Layer): number {
  const [first, second] = [pauli >> 3, pauli % 8];
  if (layer === "CZ") return throughCz(first, second % MINUS, second & MINUS);
  // An iSWAP is a SWAP, an S on each qubit and a CZ.
  if (layer === "iSWAP") return through(joined(S.image[second]!, S.image[first]!), "CZ");
  return joined(layer[0]!.image[first]!, layer[1]!.image[second]!);
}

const keyOf = (images: readonly number[]): number =>
  images.reduce((key, image) => 32 * key + image, 0);

/** The same number for any two lists of layers that are the same Clifford. */
export function actionOf(layers: readonly Layer[]): number {
  return keyOf(GENERATORS.map((pauli) => layers.reduce(through, pauli)));
}

let indexByAction: Map<number, number> | undefined;

/** The index of the Clifford that undoes these layers. */
export function undoing(layers: readonly Layer[]): number {
  const images = SIGNED_PAULIS.map((pauli) => layers.reduce(through, pauli));
  return indexOfAction(keyOf(GENERATORS.map((pauli) => images.indexOf(pauli))));
}

export function indexOfAction(action: number): number {
  indexByAction ??= new Map(
    Array.from({ length: PAIR_CLIFFORD_COUNT }, (_, index) => [
      actionOf(pairClifford(index)),
      index,
    ]),
  );
  return indexByAction.get(action)!;
}
