import type { CurveFit } from "../../analysis/curve-fit.js";
import type { Decaying } from "../../analysis/decay.js";
import type { OscillationFit } from "../../analysis/oscillation.js";
import { windowOf } from "../../analysis/points.js";
import type { Window } from "../../analysis/points.js";
import { logChanceOfNoise, misfitOf } from "../../analysis/significance.js";
import { clamp, extent } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { formatValue } from "../../base/units.js";
import type { Unit } from "../../base/units.js";
import { believed } from "../dataset.js";
import type { Criterion, Finding, Remedy } from "../protocol.js";

export const bad = (reason: string, remedy?: Remedy): Finding => ({
  verdict: "bad",
  reason,
  remedy,
});
export const doubtful = (reason: string, remedy?: Remedy): Finding => ({
  verdict: "doubtful",
  reason,
  remedy,
});
export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

/** A retry changes a sweep by at least the first factor and at most the second. */
const REMEDY_FACTORS = [2, 8] as const;

export function remedy(action: "widen" | "narrow" | "refine" | "shots", factor: number): Remedy {
  return { action, factor: clamp(factor || 0, ...REMEDY_FACTORS) };
}

/** The criterion withholds only the updates from these results, and leaves the verdict alone. */
export function onlyFor<Fit, Parameters>(
  results: readonly string[],
  ...criteria: readonly Criterion<Fit, Parameters>[]
): Criterion<Fit, Parameters> {
  return (fit, dataset) => {
    const finding = firstOf(...criteria)(fit, dataset);
    return (
      finding && {
        ...finding,
        reason: `${results[0]} is not updated: ${finding.reason}`,
        only: results,
      }
    );
  };
}

/** The first finding among criteria that would say the same thing in other words. */
export function firstOf<Fit, Parameters>(
  ...criteria: readonly Criterion<Fit, Parameters>[]
): Criterion<Fit, Parameters> {
  return (fit, dataset) =>
    criteria.reduce<Finding | undefined>(
      (found, criterion) => found ?? criterion(fit, dataset),
      undefined,
    );
}

/** Noise alone may pass for a signal once in this many datasets. */
const FALSE_ALARM = 1e-6;

export function standsOut(fit: CurveFit, trials: number, backgroundDegree = 0): boolean {
  return logChanceOfNoise(fit, trials, backgroundDegree) < Math.log(FALSE_ALARM);
}

/** Residuals this correlated with their neighbours are a pattern, which more shots will not remove. */
const PATTERNED = 0.6;
/** Where the scatter alone gives the noise, fewer points beyond the unknowns hide even a clean curve. */
const FEW_SPARE_POINTS = 8;

/** The curve stands out from noise, allowing for a search over as many values as there are points. */
export const hasContrast: Criterion<CurveFit> = (fit, dataset) => {
  if (standsOut(fit, 4 * fit.points.x.length)) return undefined;
  if (fit.correlation > PATTERNED)
    return bad("the data vary, but do not follow the model: look at the plot");
  if (!fit.points.error && fit.freedom < FEW_SPARE_POINTS) {
    const reason = "no signal that so few points can tell from noise: use a smaller step";
    return bad(reason, remedy("refine", 3));
  }
  const qubit = believed(dataset);
  const lacksThreshold =
    fit.points.shots && qubit.readout_frequency !== undefined && qubit.threshold === undefined;
  const advice = lacksThreshold
    ? "the qubit has no threshold yet, so run single_shot_classification first"
    : "check the drive and the readout, or take more shots";
  return bad(`no signal above the noise: ${advice}`, remedy("shots", 4));
};

/** Structure in the residuals, as a share of the contrast. Clean real data show up to half of it. */
const MAX_MISFIT = 0.08;

export function misfitBelow(
  limit: number,
  advice = "look at the plot",
  cure?: Remedy,
): Criterion<CurveFit> {
  return (fit) => {
    const misfit = misfitOf(fit);
    if (misfit <= limit) return undefined;
    return bad(
      `the data do not follow the model, by ${percent(misfit)} of the signal: ${advice}`,
      cure,
    );
  };
}

export const followsModel: Criterion<CurveFit> = misfitBelow(MAX_MISFIT);

export function relativeErrorBelow<Fit>(
  name: string,
  limit: number,
  estimate: (fit: Fit) => Estimate,
): Criterion<Fit> {
  return (fit) => {
    const { value, error } = estimate(fit);
    const share = Math.abs(error / value);
    if (share <= limit) return undefined;
    const size =
      share < 1 ? `uncertain by ${percent(share)}, over ${percent(limit)}` : "not determined";
    return doubtful(
      `${name} is ${size}: take more shots`,
      remedy("shots", 2 * (share / limit) ** 2),
    );
  };
}

export function errorBelow<Fit>(
  name: string,
  limit: number,
  unit: Unit,
  estimate: (fit: Fit) => Estimate,
): Criterion<Fit> {
  return (fit) => {
    const { error } = estimate(fit);
    if (error <= limit) return undefined;
    return doubtful(
      `${name} is uncertain by ${formatValue(error, unit, 2)}, over ${formatValue(limit, unit, 2)}: take more shots`,
      remedy("shots", 2 * (error / limit) ** 2),
    );
  };
}

/** A value on a bound of its fit is where the solver stopped, not a measurement. */
export function offBounds(...names: readonly string[]): Criterion<CurveFit> {
  return ({ atBound }) => {
    const name = atBound.find((bound) => names.length === 0 || names.includes(bound));
    return name === undefined
      ? undefined
      : doubtful(`the fit's ${name} sits on its bound: widen the sweep`, remedy("widen", 2));
  };
}

/** The value lies inside the sweep, at least `margin` from both ends. */
export function insideWindow(
  name: string,
  value: number,
  window: Pick<Window, "start" | "end">,
  margin = 0,
): Finding | undefined {
  if (value - margin >= window.start && value + margin <= window.end) return undefined;
  const cure: Remedy = Number.isFinite(value)
    ? { action: "recentre", centre: value }
    : remedy("widen", 2);
  return doubtful(`${name} is at or past the edge of the sweep: move or widen the sweep`, cure);
}

/** A fitted coefficient differs from zero by this many errors before it counts as seen. */
const SEEN_SIGMAS = 6;

export function isSeen({ value, error }: Estimate): boolean {
  return Math.abs(value) > SEEN_SIGMAS * error;
}

/** A decay is well measured in a window of about this many decay times. */
const IDEAL_DECAYS = 3.5;
const MIN_POINTS_IN_DECAY = 3;

/** The decay time is at most `windows` times the sweep, and the step resolves it. */
export function decaysInWindow(windows: number): Criterion<CurveFit & Decaying> {
  return ({ decayTime: { value: time }, points }) => {
    const [start, end] = extent(points.x);
    const span = end - start;
    if (!(time <= windows * span)) {
      const reason = `the decay is slow beside the window of ${formatValue(span, "ns")}: lengthen it`;
      return doubtful(reason, remedy("widen", (IDEAL_DECAYS * time) / span));
    }
    if (
      points.x.filter((x) => x <= 2 * time).length >= MIN_POINTS_IN_DECAY &&
      start < time &&
      windowOf(points).step < time
    )
      return undefined;
    const reason = `the decay, about ${formatValue(time, "ns", 2)}, is over within the first points: start earlier, with a smaller step`;
    return doubtful(reason, remedy("narrow", span / (IDEAL_DECAYS * time)));
  };
}

export function periodsAtLeast(minimum: number, name = "period"): Criterion<OscillationFit> {
  return ({ frequency, points }) => {
    const periods = Math.abs(frequency.value) * windowOf(points).span;
    if (periods >= minimum) return undefined;
    const reason = `${Math.floor(10 * periods) / 10} of a ${name} in the window: lengthen it`;
    return doubtful(reason, remedy("widen", (2 * minimum) / periods));
  };
}

/** Near two points a period, a frequency and its alias merge and the amplitude is lost. */
const MIN_POINTS_PER_PERIOD = 2.5;

export const resolvedByStep: Criterion<OscillationFit> = ({ frequency, points }) => {
  const perPeriod = 1 / (Math.abs(frequency.value) * windowOf(points).step);
  if (perPeriod >= MIN_POINTS_PER_PERIOD) return undefined;
  const reason = `${perPeriod.toFixed(1)} points a period undersample the oscillation: use a smaller step`;
  return doubtful(reason, remedy("narrow", 8 / perPeriod));
};

export const hasNoRival: Criterion<Pick<OscillationFit, "rival" | "isContradicted">> = (fit) => {
  if (fit.isContradicted) {
    return doubtful(
      "the points between the steps disagree with the rest, as after a glitch or a drift: measure again",
    );
  }
  return fit.rival === undefined
    ? undefined
    : doubtful("a second frequency fits as well: take more points", remedy("refine", 2));
};
