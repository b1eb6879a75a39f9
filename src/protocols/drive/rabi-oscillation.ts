import { redundancyOf } from "../../analysis/covariance.js";
import { fitOscillation, whereAngleIs } from "../../analysis/oscillation.js";
import type { OscillationFit, OscillationOptions } from "../../analysis/oscillation.js";
import { windowOf } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import { misfitOf } from "../../analysis/significance.js";
import type { Estimate } from "../../analysis/statistics.js";
import type { Schedule } from "../../pulses/schedule.js";
import type { Context, Read } from "../context.js";
import { believed } from "../dataset.js";
import type { Dataset, Table, Tables } from "../dataset.js";
import type { Axis, Plot } from "../figures.js";
import { POSITIVE, optional, quantity } from "../parameters.js";
import type { Criterion } from "../protocol.js";
import {
  doubtful,
  firstOf,
  followsModel,
  hasContrast,
  hasNoRival,
  percent,
  periodsAtLeast,
  relativeErrorBelow,
  remedy,
  resolvedByStep,
} from "../shared/criteria.js";
import { curvePlot, markerAt } from "../shared/plots.js";
import { prefixedRange, range, staggered } from "../shared/ranges.js";
import { atLeast, response } from "../shared/response.js";
import type { Response } from "../shared/response.js";

export const AMPLITUDES = range(["min_amp", "max_amp", "step_amp"], "", "amplitude", 1);
export const DURATIONS = prefixedRange("pulse_duration", "ns", "pulse length");
export const PULSE_LENGTH = {
  pulse_length: optional(
    quantity("ns", "Length of the pulse; the platform's by default", POSITIVE),
  ),
};
export const PULSE_AMPLITUDE = {
  pulse_amplitude: optional(quantity("", "Amplitude of the pulse; the platform's by default")),
};
export const AMPLITUDE: Axis = { label: "Drive amplitude", unit: "" };
export const LENGTH: Axis = { label: "Pulse length", unit: "ns" };

export interface RabiFit extends OscillationFit {
  /** The first extremum after zero drive. With a phase offset it is not half the period. */
  readonly pi: Estimate;
  /** Where the curve's extremum nearest to zero drive is, in half periods. */
  readonly origin: number;
}

/** Points off the sweep's grid, which expose an oscillation that the step undersamples. */
const STAGGERED_POINTS = 6;
const ALIAS_ORDERS = 4;
/** Four unknowns, and enough points beside them to judge the fit. */
const MIN_POINTS = 8;

export interface RabiSweep {
  readonly swept: "amp" | "length";
  readonly values: Float64Array;
  readonly schedule: (value: number) => Schedule;
  readonly read?: Read;
}

export async function acquireRabi(
  context: Context<unknown>,
  { swept, values, schedule, read }: RabiSweep,
): Promise<Tables> {
  const sweep = (wanted: Float64Array): Promise<Table> =>
    context.sweep({
      axes: { [swept]: swept === "length" ? context.onGrid(wanted) : wanted },
      schedule: (point) => schedule(point[swept]!),
      read,
    });
  return { main: await sweep(values), staggered: await sweep(staggered(values, STAGGERED_POINTS)) };
}

type Rabi = Pick<Dataset<{ nshots?: number }>, "tables" | "parameters">;

export function rabiResponse(dataset: Rabi, swept: string): Response {
  return response(dataset, swept, { tables: ["main", "staggered"] });
}

/** A steady wave that misses by this share of the signal is tried again with an envelope. */
const STEADY_MISFIT = 0.05;
/** Over fewer periods, an envelope and a lower frequency look alike. */
const MIN_FADING_PERIODS = 1;

/** Amplitude noise and leakage make the contrast fade as the drive grows. */
function withFading(
  steady: OscillationFit,
  fitFading: () => OscillationFit | undefined,
): OscillationFit {
  const fading = misfitOf(steady) > STEADY_MISFIT ? fitFading() : undefined;
  if (!fading || fading.frequency.value * windowOf(fading.points).span < MIN_FADING_PERIODS)
    return steady;
  return misfitOf(fading) < misfitOf(steady) / 2 ? fading : steady;
}

export function fitRabi(
  points: Points,
  envelope: OscillationOptions["envelope"] = "none",
): RabiFit {
  const { step, end } = windowOf(atLeast(MIN_POINTS, points));
  const aliasesUpTo = ALIAS_ORDERS / step;
  const fit = withFading(fitOscillation(points, { envelope, aliasesUpTo }), () =>
    envelope === "none"
      ? fitOscillation(points, { envelope: "exponential", aliasesUpTo })
      : undefined,
  );
  const halfTurns = Math.round(fit.phase.value / Math.PI);
  // A sweep of negative amplitudes has its first extremum below zero.
  const direction = end > 0 ? 1 : -1;
  const pi = whereAngleIs(fit, (halfTurns + direction) * Math.PI);
  return { ...fit, pi, origin: halfTurns - fit.phase.value / Math.PI };
}

export function rabiPlot(data: Response, fit: RabiFit | undefined, x: Axis): Plot {
  return curvePlot(data, fit, {
    x,
    names: ["data", "between the steps"],
    onFirstCurve: [1],
    markers: markerAt("π", fit?.pi.value),
  });
}

/** Mixer leakage and pulse edges shift real curves by up to about 0.15 of a half period. */
const MAX_ORIGIN = 0.3;

const startsAtRest: Criterion<RabiFit> = ({ origin }) =>
  Math.abs(origin) <= MAX_ORIGIN
    ? undefined
    : doubtful(
        "the oscillation does not start at an extremum at zero drive: start the sweep nearer to zero, with a smaller step",
        remedy("narrow", 2),
      );

/** An extremum this many half periods before the sweep's start may still be extrapolated. */
const MAX_EXTRAPOLATION = 0.5;

const piInWindow: Criterion<RabiFit> = ({ pi, points, frequency }) => {
  const { start, end } = windowOf(points);
  const margin = MAX_EXTRAPOLATION / (2 * frequency.value);
  if (pi.value >= start - margin && pi.value <= end) return undefined;
  return doubtful("the first extremum is outside the sweep: make the sweep cover it", {
    action: "recentre",
    centre: pi.value,
  });
};

/** A detuned drive inverts less than this share, and its first extremum is then over 10% early. */
const MIN_INVERSION = 0.8;

export const invertsTheQubit: Criterion<RabiFit> = (fit, dataset) => {
  const promised = believed(dataset).readout_fidelity;
  if (!dataset.tables.main?.prob || !promised) return undefined;
  const inversion = (2 * fit.amplitude) / promised;
  if (inversion >= MIN_INVERSION) return undefined;
  return doubtful(
    `the pulse moves only ${percent(inversion)} of the population: recalibrate the drive frequency and the threshold`,
  );
};

/** The extremum itself needs the curve on both of its sides, but not a whole period. */
const MIN_PERIODS = 0.6;
const MAX_PI_ERROR = 0.03;

/** The part of the error that more shots would lower. The rest is misfit, judged on its own. */
function noiseOfPi({ pi, correlation }: RabiFit): Estimate {
  return { ...pi, error: pi.error / Math.sqrt(redundancyOf(correlation)) };
}

export const RABI_CRITERIA: readonly Criterion<RabiFit>[] = [
  hasContrast,
  firstOf<RabiFit, unknown>(resolvedByStep, followsModel),
  firstOf(
    periodsAtLeast(MIN_PERIODS),
    hasNoRival,
    startsAtRest,
    piInWindow,
    relativeErrorBelow("the pi pulse", MAX_PI_ERROR, noiseOfPi),
  ),
];
