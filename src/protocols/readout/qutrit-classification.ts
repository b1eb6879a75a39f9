import { blobOf, fitDiscriminator } from "../../analysis/discriminator.js";
import type { Blob, Cloud } from "../../analysis/discriminator.js";
import { argMin, binomialError, mean } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import type { Dataset } from "../dataset.js";
import { POSITIVE, optional, quantity } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import { firstOf } from "../shared/criteria.js";
import { cloudsAreApart, fidelityIsKnown } from "./classification.js";
import { acquireStates, assignmentMatrix, cloudOf, cloudPlot, enoughShots } from "./clouds.js";

const STATES = [0, 1, 2];

interface Qutrit {
  readonly clouds: readonly Cloud[];
  readonly blobs: readonly Blob[];
  /** `shares[prepared][assigned]`, each shot being assigned to the nearest centre. */
  readonly shares: readonly (readonly number[])[];
  readonly recalls: readonly Estimate[];
  readonly assignmentFidelity: Estimate;
}

function sharesOf({ i, q }: Cloud, blobs: readonly Blob[]): number[] {
  const counts = blobs.map(() => 0);
  i.forEach((value, shot) => {
    counts[
      argMin(blobs.map(({ centre }) => (value - centre[0]) ** 2 + (q[shot]! - centre[1]) ** 2))
    ]!++;
  });
  return counts.map((count) => count / i.length);
}

function fitQutrit(dataset: Pick<Dataset, "tables">): Qutrit {
  const clouds = STATES.map((state) => enoughShots(cloudOf(dataset, state)));
  const blobs = clouds.map(blobOf);
  const shares = clouds.map((cloud) => sharesOf(cloud, blobs));
  const recalls = shares.map((row, state) => ({
    value: row[state]!,
    error: binomialError(row[state]!, clouds[state]!.i.length),
  }));
  const assignmentFidelity = {
    value: mean(recalls.map(({ value }) => value)),
    error: Math.hypot(...recalls.map(({ error }) => error)) / STATES.length,
  };
  return { clouds, blobs, shares, recalls, assignmentFidelity };
}

function tellsApart(low: number, high: number): Criterion<Qutrit> {
  return ({ clouds }, dataset) => {
    const finding = cloudsAreApart(fitDiscriminator(clouds[low]!, clouds[high]!), dataset);
    const advice = high === 2 ? "; level 2 needs a calibrated 1-2 pulse" : "";
    return (
      finding && { ...finding, reason: `levels ${low} and ${high}: ${finding.reason}${advice}` }
    );
  };
}

export const qutritClassification = defineProtocol({
  name: "qutrit_classification",
  description: "How well single shots tell levels 0, 1 and 2 apart. It changes nothing.",
  parameters: {
    frequency: optional(
      quantity("Hz", "Frequency of the readout tone; the platform's by default", POSITIVE),
    ),
  },
  acquire: (context) => {
    const { frequency } = context.parameters;
    const setUp = frequency === undefined ? [] : [context.qubit.tune("readout", frequency)];
    return acquireStates(context, "shots", STATES, setUp);
  },
  fit: fitQutrit,
  results: ({ assignmentFidelity, recalls }) => ({
    assignment_fidelity: { ...assignmentFidelity, unit: "" },
    ...Object.fromEntries(
      recalls.map((recall, state) => [`fidelity_${state}`, { ...recall, unit: "" } as const]),
    ),
  }),
  criteria: [
    firstOf<Qutrit, unknown>(tellsApart(0, 1), tellsApart(1, 2), tellsApart(0, 2), fidelityIsKnown),
  ],
  updates: () => [],
  figures: (dataset, fit) => {
    const plot = cloudPlot(STATES.map((state) => cloudOf(dataset, state)));
    if (!fit) return [plot];
    const markers = fit.blobs.map(({ centre: [x, y] }, state) => ({ label: String(state), x, y }));
    return [{ ...plot, markers }, assignmentMatrix(fit.shares)];
  },
});
