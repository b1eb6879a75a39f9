import { CYCLES_PER_HZ_NS } from "../../../base/units.js";
import type { DeviceQubit } from "../device.js";

// A three-level density matrix is nine real numbers. Slot 3 r + c holds the population of r where
// r = c, Re <r|rho|c> where r > c, and Im <c|rho|r> where r < c. A propagator is its nine images
// of those slots, one after the other.
export const LEVELS = 3;
export const SLOTS = 9;

export const RADIANS_PER_HZ_NS = 2 * Math.PI * CYCLES_PER_HZ_NS;

/** 1/ns. The jumps are 1 to 0, 0 to 1 and 2 to 1; the coherences are named by their levels. */
export interface Rates {
  readonly down: number;
  readonly up: number;
  readonly down2: number;
  readonly coherence01: number;
  readonly coherence12: number;
  readonly coherence02: number;
}

export function ratesOf({ t1, t2, thermal_population }: DeviceQubit): Rates {
  const up = thermal_population / t1;
  const down = 1 / t1 - up;
  const down2 = 2 / t1;
  const dephasing = 1 / t2 - 0.5 / t1;
  return {
    down,
    up,
    down2,
    coherence01: 1 / t2,
    coherence12: (down + down2) / 2 + dephasing,
    coherence02: (up + down2) / 2 + 4 * dephasing,
  };
}

/** A constant Hamiltonian in rad/ns: the energies of levels 1 and 2, and <1|H|0> = x + i y. */
export interface Hamiltonian {
  level1: number;
  level2: number;
  x: number;
  y: number;
}

/** rad that one Taylor series may span: larger is faster, until its terms cancel too much. */
const SERIES_SPAN = 5;
const SERIES_TOLERANCE = 1e-11;
/** rad beyond which squaring a propagator is cheaper than stepping a state. */
const SQUARING_SPAN = 100;

/** An upper bound on how fast anything changes, in rad/ns. */
function speed({ level1, level2, x, y }: Hamiltonian, rates: Rates): number {
  const spread = Math.max(level1, level2, 0) - Math.min(level1, level2, 0);
  return spread + 4 * Math.sqrt(x * x + y * y) + rates.down2 + rates.coherence02;
}

/** Applies exp(L time) to the nine slots from `at`, as a Taylor series of the Lindbladian L. */
function series(rho: Float64Array, at: number, h: Hamiltonian, rates: Rates, time: number): void {
  const { level1, level2, x: ax, y: ay } = h;
  const { down, up, down2, coherence01, coherence12, coherence02 } = rates;
  const bx = Math.SQRT2 * ax;
  const by = Math.SQRT2 * ay;
  const gap = level2 - level1;
  // The current term: populations p, and u = <1|rho|0>, v = <2|rho|1>, w = <2|rho|0>.
  let p0 = rho[at]!;
  let p1 = rho[at + 4]!;
  let p2 = rho[at + 8]!;
  let ux = rho[at + 3]!;
  let uy = rho[at + 1]!;
  let vx = rho[at + 7]!;
  let vy = rho[at + 5]!;
  let wx = rho[at + 6]!;
  let wy = rho[at + 2]!;
  for (let order = 1, size = 1; size > SERIES_TOLERANCE ** 2; order++) {
    const step = time / order;
    const into0 = 2 * (ax * uy - ay * ux) + down * p1 - up * p0;
    const outOf2 = 2 * (bx * vy - by * vx) + down2 * p2;
    const dux = ay * (p0 - p1) + level1 * uy + bx * wy - by * wx - coherence01 * ux;
    const duy = ax * (p1 - p0) - level1 * ux - bx * wx - by * wy - coherence01 * uy;
    const dvx = by * (p1 - p2) + gap * vy - ax * wy + ay * wx - coherence12 * vx;
    const dvy = bx * (p2 - p1) - gap * vx + ax * wx + ay * wy - coherence12 * vy;
    const dwx = bx * uy + by * ux - ax * vy - ay * vx + level2 * wy - coherence02 * wx;
    const dwy = by * uy - bx * ux + ax * vx - ay * vy - level2 * wx - coherence02 * wy;
    rho[at]! += p0 = step * into0;
    rho[at + 4]! += p1 = step * (outOf2 - into0);
    rho[at + 8]! += p2 = -step * outOf2;
    rho[at + 3]! += ux = step * dux;
    rho[at + 1]! += uy = step * duy;
    rho[at + 7]! += vx = step * dvx;
    rho[at + 5]! += vy = step * dvy;
    rho[at + 6]! += wx = step * dwx;
    rho[at + 2]! += wy = step * dwy;
    size = p0 * p0 + p2 * p2 + ux * ux + uy * uy + vx * vx + vy * vy + wx * wx + wy * wy;
  }
}

export function identityPropagator(): Float64Array {
  const propagator = new Float64Array(SLOTS * SLOTS);
  for (let slot = 0; slot < SLOTS; slot++) propagator[slot * (SLOTS + 1)] = 1;
  return propagator;
}

/** Applies a propagator to the nine slots at `at`, `at + stride`, ... */
export function propagate(map: Float64Array, rho: Float64Array, at: number, stride: number): void {
  const s0 = rho[at]!;
  const s1 = rho[at + stride]!;
  const s2 = rho[at + 2 * stride]!;
  const s3 = rho[at + 3 * stride]!;
  const s4 = rho[at + 4 * stride]!;
  const s5 = rho[at + 5 * stride]!;
  const s6 = rho[at + 6 * stride]!;
  const s7 = rho[at + 7 * stride]!;
  const s8 = rho[at + 8 * stride]!;
  for (let slot = 0; slot < SLOTS; slot++) {
    const row0 = map[slot]! * s0 + map[slot + 9]! * s1 + map[slot + 18]! * s2;
    const row1 = map[slot + 27]! * s3 + map[slot + 36]! * s4 + map[slot + 45]! * s5;
    const row2 = map[slot + 54]! * s6 + map[slot + 63]! * s7 + map[slot + 72]! * s8;
    rho[at + slot * stride] = row0 + row1 + row2;
  }
}

function propagateAll(map: Float64Array, states: Float64Array): void {
  for (let at = 0; at < states.length; at += SLOTS) propagate(map, states, at, 1);
}

/** Whether `hold` would build a whole propagator anyway. */
export function isLong(h: Hamiltonian, rates: Rates, time: number): boolean {
  return speed(h, rates) * time > SQUARING_SPAN;
}

/** Evolves one state, or the nine of a propagator, under a constant Hamiltonian. */
export function hold(states: Float64Array, h: Hamiltonian, rates: Rates, time: number): void {
  const span = speed(h, rates) * time;
  if (span <= SQUARING_SPAN) {
    const steps = Math.ceil(span / SERIES_SPAN);
    for (let at = 0; at < states.length; at += SLOTS) {
      for (let step = 0; step < steps; step++) series(states, at, h, rates, time / steps);
    }
    return;
  }
  // Squaring multiplies the series' error, so the first step is tiny and its series nearly exact.
  const squarings = Math.ceil(Math.log2(span)) + 4;
  const map = identityPropagator();
  hold(map, h, rates, time / 2 ** squarings);
  repeat(states, map, 2 ** squarings);
}

/** Applies a propagator many times, by squaring. It consumes the propagator. */
export function repeat(states: Float64Array, map: Float64Array, times: number): void {
  const copy = new Float64Array(map.length);
  for (let left = times; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) propagateAll(map, states);
    copy.set(map);
    if (left > 1) propagateAll(copy, map);
  }
}
