import { fitCurve } from "../../analysis/curve-fit.js";
import type { Curve, CurveFit, Named } from "../../analysis/curve-fit.js";
import { envelope } from "../../analysis/decay.js";
import { fitOscillation } from "../../analysis/oscillation.js";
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
type Name = "offset" | "amplitude" | "phase" | "base" | "zz" | "rate" | "exponent" | "relaxation";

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

/** Quadratures off the grid tell a fringe from its aliases up to this many times the step's rate. */
const ALIAS_ORDERS = 4;
/** Chi-squared within which a second solution is a rival. */
const RIVAL_MARGIN = 20;
/** ns: the pulses gather phase like a delay of about this length. */
const PULSE_TIME = 50;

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
    const angle = 2 * Math.PI * p.base * time + p.phase - lag;
    const size = p.amplitude * envelope(time, p.rate, p.exponent);
    return p.offset + size * (real * Math.cos(angle) - imaginary * Math.sin(angle));
  };
}

/** Fringe frequencies to start from, for the neighbour in one state. */
function fringes({ points, traces, detuning, echo }: ZzProblem, excited: boolean): number[] {
  const first = traces.findIndex((trace) => trace.excited === excited);
  if (first < 0) return [0];
  const own = selectPoints(points, (row) => traces[points.group![row]!]!.excited === excited);
  const pair = { ...own, group: own.group!.map((group) => group - first) };
  const hasQuadrature = groupOf(pair, 1).x.length > 0;
  const { step } = windowOf(pair);
  const { frequency, rival } = fitOscillation(pair, {
    envelope: "exponential",
    ...(hasQuadrature && {
      lags: [0, traces[first + 1]!.lag - traces[first]!.lag],
      aliasesUpTo: ALIAS_ORDERS / step + Math.abs(detuning) * CYCLES_PER_HZ_NS,
    }),
  });
  if (hasQuadrature) {
    // A search by frequency is at its weakest where there is none, as for a small ZZ.
    return [frequency.value, -detuning * CYCLES_PER_HZ_NS, ...(rival === undefined ? [] : [rival])];
  }
  // An echo's first swing gives the sign. A lone cosine has none: the drive is taken to be above.
  return echo ? [frequency.value, -frequency.value] : [(detuning < 0 ? 1 : -1) * frequency.value];
}

function refine(problem: ZzProblem, base: number, zz: number): CurveFit<Name> {
  const { points, traces, t1, echo } = problem;
  const { span } = windowOf(points);
  const scale = 1 / span;
  const relaxation = t1 ? { value: 1 / t1, error: 0.3 / t1 } : { value: scale, error: scale };
  const hasQuadrature = points.group!.includes(1);
  const phaseError = 2 * Math.PI * PULSE_TIME * (Math.abs(zz) + Math.abs(base)) + 0.02;
  const pinned = (value: number): { start: number; scale: number; prior: Estimate } => ({
    start: value,
    scale,
    prior: { value, error: 1e-6 * scale },
  });
  return fitCurve<Name>(points, model(traces), {
    offset: { start: 0.5, scale: 1, prior: { value: 0.5, error: 0.05 } },
    amplitude: { start: 0.4, scale: 1, min: 0 },
    phase: {
      start: 0,
      scale: 1,
      prior: { value: 0, error: echo && !hasQuadrature ? 1e-3 : phaseError },
    },
    base: echo ? pinned(0) : { start: base, scale },
    zz: { start: zz, scale },
    rate: { start: scale, scale, min: 0 },
    exponent: { start: 1.2, scale: 1, min: 1, max: 2, prior: { value: 1, error: 1 } },
    relaxation: { start: relaxation.value, scale, min: 0, prior: relaxation },
  });
}

/** Fits all the traces at once, so that they share their contrast and their decay. */
export function fitZz(problem: ZzProblem): ZzFit {
  const shifted = fringes(problem, true);
  const badness = (fit: CurveFit): number => fit.chiSquared + RIVAL_MARGIN * fit.outliers;
  const [best, ...others] = fringes(problem, false)
    .flatMap((base) => shifted.map((fringe) => refine(problem, base, fringe - base)))
    .sort((a, b) => badness(a) - badness(b)) as [CurveFit<Name>, ...CurveFit<Name>[]];
  const rival = others.find(
    (other) =>
      Math.abs(other.values.zz - best.values.zz) > 4 * best.errors.zz &&
      badness(other) - badness(best) < RIVAL_MARGIN * best.variance,
  );
  return { ...best, zz: best.derive(({ zz }) => zz / CYCLES_PER_HZ_NS), rival: rival?.values.zz };
}
