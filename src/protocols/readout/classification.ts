import { fitDiscriminator } from "../../analysis/discriminator.js";
import type { Discriminator } from "../../analysis/discriminator.js";
import type { Estimate } from "../../analysis/statistics.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion, Results } from "../protocol.js";
import { bad, doubtful, errorBelow, firstOf, isSeen, percent, remedy } from "../shared/criteria.js";
import { checkReadout } from "./check-readout.js";
import {
  acquireStates,
  boundaryLine,
  cloudOf,
  cloudPlot,
  enoughShots,
  histogramPlot,
} from "./clouds.js";

/** Below this, a threshold gives probabilities that are mostly noise. */
const MIN_FIDELITY = 0.6;
const MAX_FIDELITY_ERROR = 0.02;
/** rad; it costs half a percent of the clouds' separation. */
const MAX_ANGLE_ERROR = 0.1;

type Assigned = Pick<Discriminator, "assignmentFidelity">;

export const cloudsAreApart: Criterion<Assigned> = ({ assignmentFidelity: { value, error } }) => {
  if (!isSeen({ value: value - 0.5, error })) {
    return bad(
      "the two states give the same cloud: check the pi pulse and the readout frequency",
      remedy("shots", 4),
    );
  }
  if (value >= MIN_FIDELITY) return undefined;
  return doubtful(
    `only ${percent(value)} of the shots are assigned rightly: tune the pi pulse and the readout`,
  );
};

export const fidelityIsKnown = errorBelow<Assigned>(
  "the fidelity",
  MAX_FIDELITY_ERROR,
  "",
  (fit) => fit.assignmentFidelity,
);
export const assignsWell = firstOf<Assigned, unknown>(cloudsAreApart, fidelityIsKnown);
export const angleIsKnown = errorBelow<Pick<Discriminator, "angle">>(
  "the angle",
  MAX_ANGLE_ERROR,
  "rad",
  (fit) => fit.angle,
);

export function fidelityResults({ value, error }: Estimate): Results {
  return {
    assignment_fidelity: { value, error, unit: "" },
    readout_fidelity: { value: 2 * value - 1, error: 2 * error, unit: "" },
  };
}

/** For `copied`. */
export const FIDELITIES = {
  assignment_fidelity: "assignment_fidelity",
  readout_fidelity: "readout_fidelity",
} as const;

export const classification = defineProtocol({
  name: "single_shot_classification",
  description: "The angle and threshold that tell 0 from 1 in a single shot.",
  parameters: {},
  acquire: (context) => acquireStates(context, "shots"),
  fit: (dataset) =>
    fitDiscriminator(enoughShots(cloudOf(dataset, 0)), enoughShots(cloudOf(dataset, 1))),
  results: ({ assignmentFidelity, angle, threshold }) => ({
    ...fidelityResults(assignmentFidelity),
    iq_angle: { ...angle, unit: "rad" },
    threshold: { ...threshold, unit: "a.u." },
  }),
  criteria: [cloudsAreApart, firstOf<Discriminator, unknown>(fidelityIsKnown, angleIsKnown)],
  updates: (results, _, { means }) => [
    ...copied(results, {
      iq_angle: "iq_angle",
      threshold: "threshold",
      ...FIDELITIES,
    }),
    { parameter: "mean_gnd_states", to: means[0], result: "threshold" },
    { parameter: "mean_exc_states", to: means[1], result: "threshold" },
  ],
  figures: (dataset, fit) => {
    const clouds = [cloudOf(dataset, 0), cloudOf(dataset, 1)];
    return fit ? [cloudPlot(clouds, [boundaryLine(fit)]), histogramPlot(fit)] : [cloudPlot(clouds)];
  },
  check: checkReadout,
});
