import { defineProtocol } from "../protocol.js";
import { checkParameters } from "../shared/checks.js";
import { acquireReferences, piPulseShows } from "../shared/references.js";
import { fitFlips, flipsPlot, sweepFlips } from "./flips.js";

/** The most flips turn a pulse at the tolerance by this much, in rad. */
const TURN_AT_TOLERANCE = 0.5;
const FLIPS = { min: 5, max: 40 };

export const checkAmplitude = defineProtocol({
  name: "check_amplitude",
  description: "Seven points that tell whether the pi pulse's amplitude still holds.",
  parameters: checkParameters("", "relative error of the amplitude", 0.005),
  watches: "drive_amplitude",
  acquire: async (context) => {
    const wanted = Math.round(TURN_AT_TOLERANCE / (2 * Math.PI * context.parameters.tolerance));
    const most = Math.min(FLIPS.max, Math.max(FLIPS.min, wanted));
    const flips = [0, 1, 2, Math.ceil(most / 2), most];
    return {
      main: await sweepFlips(context, flips, { rx90: false }),
      ...(await acquireReferences(context, "flips")),
    };
  },
  fit: (dataset) => fitFlips(dataset),
  results: (fit) => ({ deviation: { ...fit.overRotation, unit: "" } }),
  criteria: [piPulseShows],
  updates: () => [],
  figures: (dataset, fit) => [flipsPlot(dataset, fit)],
});
