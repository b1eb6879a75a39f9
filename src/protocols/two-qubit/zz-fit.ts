import { fitCurve } from "../../analysis/curve-fit.js";
import type { Curve, CurveFit, Named, Unknown } from "../../analysis/curve-fit.js";
import { envelope } from "../../analysis/decay.js";
import { strongestFrequencies } from "../../analysis/periodogram.js";
import { groupOf, selectPoints, windowOf } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import type { Estimate } from "../../analysis/statistics.js";
import { CYCLES_PER_HZ_NS } from "../../base/units.js";

/** One sweep of the delay: a fringe cos(phase - lag), with the neighbour in 0 or in 1. */
export interface Trace {
  readonly table: string;
  readonly excited: boolean;
  readonly lag: number;
}

/** `base` is the fringe with the neighbour in 0. Frequencies are in cycles per ns. */
type Name =
  | "offset"
  | "amplitude"
  | "phase"
  | "excitedPhase"
  | "base"
  | "zz"
  | "rate"
  | "exponent"
  | "relaxation";

export interface ZzFit extends CurveFit<Name> {
  /** Hz */
  readonly zz: Estimate;
  /** Another ZZ that fits about as well. */
  readonly rival?: number;
}

export interface ZzProblem {
  /** Group n is trace n. Even groups are the user's sweep, and odd ones its quadratures. */
  readonly points: Points;
  readonly traces: readonly Trace[];
  /** Hz; what the sequence adds to the drive's frequency. */
  readonly detuning: number;
  /** ns; of the neighbour. */
  readonly t1: number | undefined;
  /** An echo has no fringe but the ZZ. */
  readonly echo: boolean;
}

/** Aliases that the quadratures off the grid choose among, in multiples of the step's rate. */
const ALIAS_ORDERS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6];
/** Cycles per ns. A qubit further off than this would not follow its pulses. */
const WIDEST_ALIAS = 0.02;
/** Cycles in the window that a periodogram cannot tell from none, as for a small ZZ. */
const SLOW_CYCLES = [0, 0.25, 0.5, 0.75, 1];
/** A second frequency that matches by this share of the best is fitted too. */
const CLOSE_MATCH = 0.7;
/** Chi-squared within which a second solution is a rival. */
const RIVAL_MARGIN = 20;
/** ns: the pulses gather phase like a delay of about this length. */
const PULSE_TIME = 50;
/** rad; what pulses with no DRAG add to that. */
const PULSE_PHASE = 0.05;

/**
 * The neighbour's share of the coherence, as real and imaginary parts. It shifts the qubit only
 * until it relaxes: e^(st) + relaxation (e^(st) - 1) / s, where s = i shift - relaxation.
 */
function neighbourFactor(time: number, shift: number, relaxation: number): [number, number] {
  const left = Math.exp(-relaxation * time);
  const [real, imaginary] = [left * Math.cos(shift * time), left * Math.sin(shift * time)];
  const weight = relaxation / (relaxation ** 2 + shift ** 2) || 0;
  return [
    real + weight * (imaginary * shift - (real - 1) * relaxation),
    imaginary - weight * ((real - 1) * shift + imaginary * relaxation),
  ];
}

function model(traces: readonly Trace[]): (p: Named<Name>) => Curve {
  return (p) => (time, group) => {
    const { excited, lag } = traces[group]!;
    const [real, imaginary] = excited
      ? neighbourFactor(time, 2 * Math.PI * p.zz, p.relaxation)
      : [1, 0];
    const angle = 2 * Math.PI * p.base * time + (excited ? p.excitedPhase : p.phase) - lag;
    const size = p.amplitude * envelope(time, p.rate, p.exponent);
    return p.offset + size * (real * Math.cos(angle) - imaginary * Math.sin(angle));
  };
}

/** How well a fringe of this frequency, which starts at its top, matches the points. */
function match({ x, y, group }: Points, traces: readonly Trace[], frequency: number): number {
  const span = x.at(-1)!;
  let [overlap, norm] = [0, 0];
  x.forEach((time, row) => {
    const angle = 2 * Math.PI * frequency * time - traces[group![row]!]!.lag;
    const wave = Math.exp(-time / span) * Math.cos(angle);
    overlap += wave * (y[row]! - 0.5);
    norm += wave ** 2;
  });
  return overlap / Math.sqrt(norm) || 0;
}

/** The likeliest fringe frequencies, for the neighbour in one state. */
function fringes({ points, traces, detuning, echo }: ZzProblem, excited: boolean): number[] {
  const first = traces.findIndex((trace) => trace.excited === excited);
  if (first < 0) return [0];
  const own = selectPoints(points, (row) => traces[points.group![row]!]!.excited === excited);
  const sweep = { ...groupOf(own, first), group: undefined };
  const { step, span } = windowOf(sweep);
  const folded = [...strongestFrequencies(sweep, 2), ...SLOW_CYCLES.map((cycles) => cycles / span)];
  const hasQuadrature = own.x.length > sweep.x.length;
  // An echo's first swing gives the sign. A lone cosine has none: the drive is taken to be above.
  const signs = hasQuadrature || echo ? [1, -1] : [detuning < 0 ? 1 : -1];
  const nearest = Math.round(-detuning * CYCLES_PER_HZ_NS * step);
  const plausible = ALIAS_ORDERS.filter((order) => Math.abs(order) <= WIDEST_ALIAS * step);
  const orders = hasQuadrature ? plausible.map((order) => nearest + order) : [0];
  const ranked = folded
    .flatMap((frequency) =>
      signs.flatMap((sign) => orders.map((order) => sign * frequency + order / step)),
    )
    .map((frequency) => ({ frequency, score: match(own, traces, frequency) }))
    .sort((a, b) => b.score - a.score);
  const { frequency: best, score: top } = ranked[0]!;
  const second = ranked.find(
    ({ frequency, score }) => Math.abs(frequency - best) > 1 / span && score > CLOSE_MATCH * top,
  );
  return second ? [best, second.frequency] : [best];
}

function refine(
  problem: ZzProblem,
  { base, zz }: Named<"base" | "zz">,
  keepOutliers: boolean,
): CurveFit<Name> {
  const { points, traces, t1, echo } = problem;
  const { span } = windowOf(points);
  const scale = 1 / span;
  const relaxation = t1 ? { value: 1 / t1, error: 0.3 / t1 } : { value: scale, error: scale };
  const hasQuadrature = points.group!.includes(1);
  // One quadrature of an echo hardly tells a phase from a frequency, so there it is taken as 0.
  const phaseOf = (fringe: number): Unknown => {
    const error =
      echo && !hasQuadrature ? 1e-3 : 2 * Math.PI * PULSE_TIME * Math.abs(fringe) + PULSE_PHASE;
    return { start: 0, scale: 1, prior: { value: 0, error } };
  };
  return fitCurve<Name>(
    points,
    model(traces),
    {
      offset: { start: 0.5, scale: 1, prior: { value: 0.5, error: 0.05 } },
      amplitude: { start: 0.4, scale: 1, min: 0 },
      phase: phaseOf(base),
      excitedPhase: phaseOf(base + zz),
      base: { start: base, scale, prior: echo ? { value: 0, error: 1e-6 * scale } : undefined },
      zz: { start: zz, scale },
      rate: { start: scale, scale, min: 0 },
      exponent: { start: 1.2, scale: 1, min: 1, max: 2, prior: { value: 1, error: 1 } },
      relaxation: { start: relaxation.value, scale, min: 0, prior: relaxation },
    },
    { keepOutliers },
  );
}

/** Fits all the traces at once, so that they share their contrast and their decay. */
export function fitZz(problem: ZzProblem): ZzFit {
  const shifted = fringes(problem, true);
  const [first, ...others] = fringes(problem, false)
    .flatMap((base) => shifted.map((fringe) => refine(problem, { base, zz: fringe - base }, true)))
    .sort((a, b) => a.chiSquared - b.chiSquared) as [CurveFit<Name>, ...CurveFit<Name>[]];
  const rival = others.find(
    (other) =>
      Math.abs(other.values.zz - first.values.zz) > 4 * first.errors.zz &&
      other.chiSquared - first.chiSquared < RIVAL_MARGIN * first.variance,
  );
  const best = refine(problem, first.values, false);
  return { ...best, zz: best.derive(({ zz }) => zz / CYCLES_PER_HZ_NS), rival: rival?.values.zz };
}
