import { believed } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import type { Criterion, Finding } from "../protocol.js";

/** A reason that leaves the verdict alone, and says why this result is not written. */
export function notice(result: string, reason: string): Finding {
  return { verdict: "doubtful", reason, only: [result] };
}

export const STALE_THRESHOLD = notice(
  "threshold",
  "this update leaves iq_angle and threshold stale: run single_shot_classification next",
);

/**
 * For a protocol that moves the clouds and cannot tell where to. Put it last in a `firstOf`, as it
 * speaks of an update that another finding would withhold.
 */
export function staleThreshold<Fit, Parameters>(
  movesClouds: (fit: Fit, dataset: Dataset<Parameters>) => boolean = () => true,
): Criterion<Fit, Parameters> {
  return (fit, dataset) =>
    believed(dataset).threshold !== undefined && movesClouds(fit, dataset)
      ? STALE_THRESHOLD
      : undefined;
}
