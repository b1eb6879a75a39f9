import { LEVELS, propagate, SLOTS } from "./transmon.js";
import type { Rates } from "./transmon.js";

/** Where one qubit's nine slots lie in a joint state: at `start + slot * stride`, for each start. */
export interface Axis {
  readonly stride: number;
  readonly starts: Int32Array;
}

/**
 * Index tables for the joint state of some qubits, which is the tensor product of their slots.
 * A basis state is a number in base 3 whose digit k is the level of qubit k.
 */
export class Space {
  readonly dimension: number;
  readonly axes: readonly Axis[];
  /** The element in row r and column c lies at 3 places[r] + places[c]. */
  readonly places: Int32Array;

  constructor(readonly qubits: number) {
    this.dimension = LEVELS ** qubits;
    this.axes = Array.from({ length: qubits }, (_, site) => {
      const stride = SLOTS ** site;
      const starts = Int32Array.from(
        { length: SLOTS ** (qubits - 1) },
        (_, index) => (index % stride) + Math.floor(index / stride) * stride * SLOTS,
      );
      return { stride, starts };
    });
    this.places = Int32Array.from({ length: this.dimension }, (_, state) =>
      this.axes.reduce((sum, { stride }, site) => sum + stride * levelOf(state, site), 0),
    );
  }
}

export function levelOf(state: number, site: number): number {
  let rest = state;
  for (let k = 0; k < site; k++) rest = (rest / LEVELS) | 0;
  return rest % LEVELS;
}

/** What a stretch of idling leaves of each population and coherence, and what it brings to level 1. */
export type Decay = Readonly<
  Record<"keep1" | "keep2" | "heated" | "from2" | "keep01" | "keep12" | "keep02", number>
>;

export function decayOver(rates: Rates, time: number): Decay {
  const total = rates.down + rates.up;
  const keep1 = Math.exp(-total * time);
  const keep2 = Math.exp(-rates.down2 * time);
  return {
    keep1,
    keep2,
    heated: (rates.up / total) * (1 - keep1),
    from2: ((rates.down2 - rates.up) / (rates.down2 - total)) * (keep1 - keep2),
    keep01: Math.exp(-rates.coherence01 * time),
    keep12: Math.exp(-rates.coherence12 * time),
    keep02: Math.exp(-rates.coherence02 * time),
  };
}

/** Idling in closed form, without its phases. */
export function decay(rho: Float64Array, { stride, starts }: Axis, by: Decay): void {
  for (let index = 0; index < starts.length; index++) {
    const at = starts[index]!;
    const p1 = rho[at + 4 * stride]!;
    const p2 = rho[at + 8 * stride]!;
    const trace = rho[at]! + p1 + p2;
    const next1 = by.keep1 * p1 + by.heated * trace + by.from2 * p2;
    rho[at] = trace - next1 - by.keep2 * p2;
    rho[at + 4 * stride] = next1;
    rho[at + 8 * stride] = by.keep2 * p2;
    rho[at + stride]! *= by.keep01;
    rho[at + 3 * stride]! *= by.keep01;
    rho[at + 5 * stride]! *= by.keep12;
    rho[at + 7 * stride]! *= by.keep12;
    rho[at + 2 * stride]! *= by.keep02;
    rho[at + 6 * stride]! *= by.keep02;
  }
}

/** Multiplies a coherence by cos - i sin. */
function spin(rho: Float64Array, real: number, imaginary: number, cos: number, sin: number): void {
  const x = rho[real]!;
  const y = rho[imaginary]!;
  rho[real] = cos * x + sin * y;
  rho[imaginary] = cos * y - sin * x;
}

/** The joint state of the qubits that evolve together, in the laboratory frame. */
export class Register {
  /** ns up to which each qubit has evolved. */
  times: number[];
  /** ns up to which the static ZZ has acted. */
  coupledUntil = 0;
  /** rad that levels 1 and 2 of each qubit still owe. They commute with all but pulses. */
  private owed: number[];

  constructor(
    readonly space: Space,
    /** Call `settle` before reading a coherence. */
    readonly rho: Float64Array,
  ) {
    this.times = new Array<number>(space.qubits).fill(0);
    this.owed = new Array<number>(2 * space.qubits).fill(0);
  }

  /** A mixture of basis states. */
  static of(space: Space, populations: ArrayLike<number>): Register {
    const rho = new Float64Array(space.dimension ** 2);
    space.places.forEach((place, state) => (rho[4 * place] = populations[state]!));
    return new Register(space, rho);
  }

  clone(): Register {
    const copy = new Register(this.space, this.rho.slice());
    copy.times = this.times.slice();
    copy.owed = this.owed.slice();
    copy.coupledUntil = this.coupledUntil;
    return copy;
  }

  /** Multiplies levels 1 and 2 by exp(-i angle). */
  turn(site: number, angle1: number, angle2: number): void {
    this.owed[2 * site]! += angle1;
    this.owed[2 * site + 1]! += angle2;
  }

  /** Pays the phases that the qubit owes, and gives the state. */
  settle(site: number): Float64Array {
    const { rho, owed } = this;
    const { stride, starts } = this.space.axes[site]!;
    const cos1 = Math.cos(owed[2 * site]!);
    const sin1 = Math.sin(owed[2 * site]!);
    const cos2 = Math.cos(owed[2 * site + 1]!);
    const sin2 = Math.sin(owed[2 * site + 1]!);
    const cos12 = cos2 * cos1 + sin2 * sin1;
    const sin12 = sin2 * cos1 - cos2 * sin1;
    for (let index = 0; index < starts.length; index++) {
      const at = starts[index]!;
      spin(rho, at + 3 * stride, at + stride, cos1, sin1);
      spin(rho, at + 6 * stride, at + 2 * stride, cos2, sin2);
      spin(rho, at + 7 * stride, at + 5 * stride, cos12, sin12);
    }
    owed[2 * site] = owed[2 * site + 1] = 0;
    return rho;
  }

  apply(site: number, propagator: Float64Array): void {
    this.settle(site);
    const { stride, starts } = this.space.axes[site]!;
    for (let index = 0; index < starts.length; index++) {
      propagate(propagator, this.rho, starts[index]!, stride);
    }
  }

  /** A measurement, whose propagator includes the qubit's decay up to `until`. */
  collapse(site: number, propagator: Float64Array, until: number): void {
    this.apply(site, propagator);
    this.times[site] = Math.max(until, this.times[site]!);
  }

  /** Of each basis state. */
  populations(): number[] {
    const { places } = this.space;
    const populations: number[] = [];
    for (let state = 0; state < places.length; state++) {
      populations.push(this.rho[4 * places[state]!]!);
    }
    return populations;
  }

  /** Of one qubit's levels. */
  levels(site: number): number[] {
    const levels = [0, 0, 0];
    this.populations().forEach((share, state) => (levels[levelOf(state, site)]! += share));
    return levels;
  }
}
