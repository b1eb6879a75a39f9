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
const AMPLE_REST = 6;

function leftBehind({ parameters }: Rested, t1: number | undefined): number {
  return Math.exp(-parameters.relaxation_time! / t1!) || 0;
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

export function relaxationTime(fit: Decaying, dataset: Rested): Result {
  return withBias(fit, BIAS.relaxation * leftBehind(dataset, fit.decayTime.value));
}

export function dephasingTime(fit: Decaying, dataset: Rested): Result {
  return withBias(fit, BIAS.dephasing * leftBehind(dataset, believed(dataset).t1));
}

export const restsBeforeRelaxation: Criterion<Decaying, Rested["parameters"]> = (
  { decayTime },
  dataset,
) => judgeRest(BIAS.relaxation * leftBehind(dataset, decayTime.value), decayTime.value);

export const restsBeforeDephasing: Criterion<Decaying, Rested["parameters"]> = (_, dataset) =>
  judgeRest(BIAS.dephasing * leftBehind(dataset, believed(dataset).t1), believed(dataset).t1);
