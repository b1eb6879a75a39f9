import { fitDecay } from "../../analysis/decay.js";
import type { DecayFit } from "../../analysis/decay.js";
import { copied, defineProtocol } from "../protocol.js";
import { atLeast, response } from "../shared/response.js";
import {
  DELAY_BETWEEN_PULSES,
  MIN_DECAY_POINTS,
  SINGLE_SHOT,
  WAIT_COLUMN,
  decayCriteria,
  readOf,
} from "./decay.js";
import { acquireFringes, fitFringes, fringePlot } from "./fringes.js";

export const t2 = defineProtocol({
  name: "t2",
  description: "Dephasing: a Ramsey experiment with no detuning.",
  variants: ["signal", "sequences"],
  parameters: { ...DELAY_BETWEEN_PULSES.parameters, ...SINGLE_SHOT },
  axis: WAIT_COLUMN,
  acquire: (context) =>
    acquireFringes(context, DELAY_BETWEEN_PULSES.values(context.parameters), 0, readOf(context)),
  // A few kHz of detuning look like a faster decay. The shifted sweep tells them apart.
  fit: (dataset): DecayFit =>
    dataset.tables.shifted
      ? fitFringes(dataset)
      : fitDecay(atLeast(MIN_DECAY_POINTS, response(dataset, "wait")), { stretch: true }),
  results: (fit) => ({ t2: { ...fit.decayTime, unit: "ns" } }),
  criteria: decayCriteria("T2"),
  updates: (results) => copied(results, { t2: "t2" }),
  figures: (dataset, fit) => [fringePlot(dataset, fit)],
  retry: DELAY_BETWEEN_PULSES.retry,
});
