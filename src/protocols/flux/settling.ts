import { unwrapTurning } from "../../analysis/phases.js";
import { windowOf } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import { standardDeviation } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { fitStep } from "../../analysis/step-response.js";
import type { Sensitivity, StepFit } from "../../analysis/step-response.js";
import { formatValue } from "../../base/units.js";
import { UnusableData } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import type { Criterion } from "../protocol.js";
import {
  bad,
  doubtful,
  errorBelow,
  firstOf,
  offBounds,
  percent,
  relativeErrorBelow,
  remedy,
  standsOut,
} from "../shared/criteria.js";
import { played } from "../shared/played.js";
import { atLeast } from "../shared/response.js";
import { qubitTunes } from "./arches.js";
import { MIN_FOLLOWED, RADIANS_PER_HZ_NS, fitPulsedArch, turnsAreCounted } from "./detuning.js";
import type { PulsedArch } from "./detuning.js";
import { anglesOf, blochOf, mainBloch } from "./quadratures.js";

/** `flux_coefficients` (in GHz) and `filters` are in Qibocal's data only. */
type Cryoscope = Dataset<{
  nshots?: number;
  flux_pulse_amplitude: number;
  flux_coefficients?: unknown;
  filters?: unknown;
}>;

export interface Settling extends StepFit {
  readonly sensitivity: Sensitivity;
  /** Hz, once the pulse has settled. */
  readonly detuning: Estimate;
  /** Hz; what the pulse's amplitude should give. */
  readonly expected: number;
  /** The share of the lengths through which the phase could be followed. */
  readonly followed: number;
  /** If not, `overshoot` is that of a typical settling time. */
  readonly isDistorted: boolean;
}

/** Four unknowns, and enough points beside them to judge the fit. */
const MIN_POINTS = 10;
/** A flat line's overshoot is bounded at a settling time of this share of the window. */
const TYPICAL_SETTLING = 0.2;
/** Independent settling times that a fit tries. */
const TRIALS = 4;
/** The settled detuning may differ by this share from that of the sweep of the amplitude. */
const MAX_DETUNING_GAP = 0.25;
/** rad; and the share of the whole distortion, that one exponential may leave unexplained. */
const MAX_LEFT = { phase: 0.1, share: 0.5 };
const MAX_FILTER_ERROR = { overshoot: 0.3, settling: 0.5 };
/** A line counts as flat only where an overshoot of three times this would have shown. */
const MAX_FLAT_ERROR = 0.003;

/** Hz against amplitude, and the senses that the measured angle may have, the likelier first. */
function gaugeOf(dataset: Cryoscope): { detuning: (at: number) => number; senses: number[] } {
  const { nshots, flux_coefficients: stored } = dataset.parameters;
  if (dataset.tables.gauge) {
    const bloch = blochOf(dataset.tables.gauge, "amplitude", nshots);
    const arch = fitPulsedArch(bloch, played(dataset, "duration")!, dataset);
    const finding = firstOf<PulsedArch, unknown>(qubitTunes, turnsAreCounted)(arch, dataset);
    if (finding) throw new UnusableData(finding.reason);
    return {
      detuning: (at) => arch.predict(at, 0) - arch.predict(0, 0),
      senses: [arch.handedness],
    };
  }
  if (!Array.isArray(stored)) {
    throw new UnusableData("the data hold no flux_coefficients, so the detuning is not known");
  }
  const detuning = (at: number): number =>
    1e9 * (stored as number[]).reduce((total, coefficient) => total * at + coefficient, 0);
  return { detuning, senses: [1, -1] };
}

function sensitivityOf(
  detuning: (at: number) => number,
  amplitude: number,
  sample: number,
): Sensitivity {
  const nudge = 0.01;
  const rate = (size: number): number => RADIANS_PER_HZ_NS * detuning(size * amplitude);
  const slope = (size: number): number => (rate(size + nudge) - rate(size - nudge)) / (2 * nudge);
  // The tail after the pulse mirrors its start, and counts if the qubit idles on a slope.
  return {
    linear: slope(1) - slope(0),
    quadratic: (slope(1 + nudge) - slope(1)) / (2 * nudge),
    sample,
  };
}

function gapOf({ detuning, expected }: Settling): number {
  return Math.abs(detuning.value / expected - 1);
}

export function fitSettling(dataset: Cryoscope): Settling {
  const amplitude = dataset.parameters.flux_pulse_amplitude;
  if (!amplitude) throw new UnusableData("the data do not say how large the flux pulse was");
  const angles = atLeast(MIN_POINTS, anglesOf(mainBloch(dataset, "duration")));
  const { detuning, senses } = gaugeOf(dataset);
  const { step, end } = windowOf(angles);
  const sensitivity = sensitivityOf(detuning, amplitude, played(dataset, "sample") ?? 1);
  const expected = detuning(amplitude);
  const fits = senses.map((sense): Settling => {
    const turned = { ...angles, y: angles.y.map((angle) => sense * angle) };
    const phases = atLeast(MIN_POINTS, unwrapTurning(turned, RADIANS_PER_HZ_NS * expected, step));
    const free = fitStep(phases, sensitivity);
    const isDistorted = standsOut(free, TRIALS, 1);
    const fit = isDistorted ? free : fitStep(phases, sensitivity, TYPICAL_SETTLING * end);
    const settled = fit.derive(({ rate }) => rate / RADIANS_PER_HZ_NS);
    const followed = phases.x.length / angles.x.length;
    return { ...fit, sensitivity, expected, isDistorted, followed, detuning: settled };
  });
  return fits.find((fit) => gapOf(fit) <= MAX_DETUNING_GAP) ?? fits[0]!;
}

const phaseIsFollowed: Criterion<Settling> = (fit) => {
  if (fit.followed < MIN_FOLLOWED) {
    return bad("the phase jumps between lengths: use a smaller step", remedy("refine", 2));
  }
  if (gapOf(fit) <= MAX_DETUNING_GAP) return undefined;
  const [seen, expected] = [fit.detuning.value, fit.expected].map((each) =>
    formatValue(each, "Hz"),
  );
  return doubtful(
    `the pulse detunes by ${seen} and not ${expected}: lengthen the sweep`,
    remedy("widen", 2),
  );
};

/** The phase that the overshoot adds, beyond the settled detuning's. */
export function excessOf({ points, values }: Settling): Points {
  return {
    ...points,
    y: points.y.map((y, row) => y - values.offset - values.rate * points.x[row]!),
  };
}

const isOneExponential: Criterion<Settling> = (fit) => {
  const left = standardDeviation(fit.residuals) * Math.sqrt(Math.max(0, fit.correlation));
  const share = left / standardDeviation(excessOf(fit).y);
  if (left <= MAX_LEFT.phase || share <= MAX_LEFT.share) return undefined;
  return bad(`${percent(share)} of the distortion is no exponential: look for ringing in the plot`);
};

const settlesInWindow: Criterion<Settling> = ({ values, points }) =>
  values.settling < windowOf(points).span / 2
    ? undefined
    : doubtful("the pulse has not settled within the sweep: lengthen it", remedy("widen", 3));

const overshootOf = ({ values, errors }: Settling) => ({
  value: values.overshoot,
  error: errors.overshoot,
});

const filterIsDetermined = firstOf<Settling, unknown>(
  settlesInWindow,
  offBounds(),
  relativeErrorBelow("the overshoot", MAX_FILTER_ERROR.overshoot, overshootOf),
  relativeErrorBelow("the settling time", MAX_FILTER_ERROR.settling, (fit) =>
    fit.derive((p) => p.settling),
  ),
);

const flatnessIsShown = errorBelow("the overshoot", MAX_FLAT_ERROR, "", overshootOf);

const lineIsDetermined: Criterion<Settling> = (fit, dataset) =>
  (fit.isDistorted ? filterIsDetermined : flatnessIsShown)(fit, dataset);

const needsFilter: Criterion<Settling, Cryoscope["parameters"]> = (
  { isDistorted },
  { parameters },
) => {
  const hasUnknownFilters = Object.keys(parameters.filters ?? {}).length > 0;
  if (isDistorted && !hasUnknownFilters) return undefined;
  const cause = isDistorted
    ? "Qibocal measured through filters of its own"
    : "the step is flat within the noise";
  return { ...doubtful(`the filters are not updated: ${cause}`), only: ["filters"] };
};

export const SETTLING_CRITERIA: readonly Criterion<Settling, Cryoscope["parameters"]>[] = [
  phaseIsFollowed,
  isOneExponential,
  lineIsDetermined,
  needsFilter,
];
