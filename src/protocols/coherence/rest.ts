import type { CurveFit } from "../../analysis/curve-fit.js";
import type { Decaying } from "../../analysis/decay.js";
import { formatValue } from "../../base/units.js";
import { believed } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import type { Criterion, Finding, Result } from "../protocol.js";
import { doubtful } from "../shared/criteria.js";

type Rested = Dataset<{ relaxation_time: number | undefined }>;

/**
 * A short rest leaves population for the next shot, more at some delays than at others, which
 * stretches the decay. The relative bias is about these multiples of exp(-rest / T1).
 */
const BIAS = { relaxation: 0.8, dephasing: 2 };
const MAX_BIAS = 0.15;
/** The contrast cannot rule out this much. */
const UNSEEN = 0.04;
const AMPLE_REST = 6;

type Fit = CurveFit & Decaying;

/** A platform may reset its qubits by other means. A curve that starts at full contrast shows that. */
function leftBehind(fit: Fit, dataset: Rested, t1: number | undefined): number {
  const unaided = Math.exp(-dataset.parameters.relaxation_time! / t1!) || 0;
  if (!dataset.tables.main?.prob) return unaided;
  const contrast = Math.abs(2 * fit.predict(0, 0) - 1) / (believed(dataset).readout_fidelity || 1);
  const shown = Math.max(0, (1 - contrast) / 2);
  return Math.min(unaided, Math.max(shown, UNSEEN));
}

function withBias({ decayTime: { value, error } }: Decaying, bias: number): Result {
  return { value, error: Math.hypot(error, bias * value), unit: "ns" };
}

function judgeRest(bias: number, t1: number | undefined): Finding | undefined {
  if (bias <= MAX_BIAS) return undefined;
  return doubtful(
    `the qubit does not relax between shots: raise relaxation_time to ${formatValue(AMPLE_REST * t1!, "ns", 2)}`,
  );
}

export function relaxationTime(fit: Fit, dataset: Rested): Result {
  return withBias(fit, BIAS.relaxation * leftBehind(fit, dataset, fit.decayTime.value));
}

export function dephasingTime(fit: Fit, dataset: Rested): Result {
  return withBias(fit, BIAS.dephasing * leftBehind(fit, dataset, believed(dataset).t1));
}

export const restsBeforeRelaxation: Criterion<Fit, Rested["parameters"]> = (fit, dataset) =>
  judgeRest(BIAS.relaxation * leftBehind(fit, dataset, fit.decayTime.value), fit.decayTime.value);

export const restsBeforeDephasing: Criterion<Fit, Rested["parameters"]> = (fit, dataset) =>
  judgeRest(BIAS.dephasing * leftBehind(fit, dataset, believed(dataset).t1), believed(dataset).t1);
