import type { Estimate, Values } from "./statistics.js";

/** amplitude * decay ** x + offset */
export interface PowerDecay {
  readonly amplitude: number;
  readonly decay: number;
  readonly offset: number;
  readonly chiSquared: number;
}

export interface WeightedPoints {
  readonly x: Values;
  readonly y: Values;
  readonly error: Values;
}

/** The search covers from a millionth of a decay over the data, to e^-8 in one unit of x. */
const SLOWEST_RATE = 1e-6;
const FASTEST_RATE = 8;
const GRID_POINTS = 48;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const REFINEMENTS = 32;

export function powerDecayAt({ amplitude, decay, offset }: PowerDecay, x: number): number {
  return amplitude * decay ** x + offset;
}

/**
 * The best single exponential. `offset` is what is known of the asymptote beforehand: an error of 0
 * fixes it, and Infinity leaves it free. Only the rate is searched, as the rest is linear. That
 * needs no first guess, and is quick enough to repeat hundreds of times in a bootstrap.
 */
export function fitPowerDecay(points: WeightedPoints, offset: Estimate): PowerDecay {
  const at = (logRate: number): PowerDecay => linearPart(points, offset, Math.exp(logRate));
  const slowest = Math.log(SLOWEST_RATE / Math.max(1, ...points.x));
  const step = (Math.log(FASTEST_RATE) - slowest) / GRID_POINTS;
  let [centre, least] = [slowest, Infinity];
  for (let index = 0; index <= GRID_POINTS; index++) {
    const { chiSquared } = at(slowest + index * step);
    if (chiSquared < least) [centre, least] = [slowest + index * step, chiSquared];
  }
  return at(goldenMinimum((logRate) => at(logRate).chiSquared, centre - step, centre + step));
}

/** Where a function with one minimum between `low` and `high` has it. */
export function goldenMinimum(cost: (x: number) => number, low: number, high: number): number {
  let [outer, far] = [low, high];
  let best = low + GOLDEN * (high - low);
  let least = cost(best);
  for (let round = 0; round < REFINEMENTS; round++) {
    const trial = outer + GOLDEN * (best - outer);
    const value = cost(trial);
    if (value < least) [far, best, least] = [best, trial, value];
    else [outer, far] = [far, trial];
  }
  return best;
}

function linearPart({ x, y, error }: WeightedPoints, prior: Estimate, rate: number): PowerDecay {
  // Weighted sums over the curve c, the data d less the prior offset, and 1.
  let cc = 0;
  let c = 0;
  let cd = 0;
  let d = 0;
  let dd = 0;
  let total = 1 / (prior.error * prior.error);
  for (let index = 0; index < x.length; index++) {
    const weight = 1 / (error[index]! * error[index]!);
    const curve = Math.exp(-rate * x[index]!);
    const datum = y[index]! - prior.value;
    cc += weight * curve * curve;
    c += weight * curve;
    cd += weight * curve * datum;
    d += weight * datum;
    dd += weight * datum * datum;
    total += weight;
  }
  const amplitude = (cd - (c * d) / total) / (cc - (c * c) / total) || 0;
  const shift = (d - amplitude * c) / total;
  return {
    amplitude,
    decay: Math.exp(-rate),
    offset: prior.value + shift,
    chiSquared: dd - amplitude * cd - shift * d,
  };
}
