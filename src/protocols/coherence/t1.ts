import { fitDecay } from "../../analysis/decay.js";
import { wait } from "../../pulses/instructions.js";
import { copied, defineProtocol } from "../protocol.js";
import { curvePlot } from "../shared/plots.js";
import { prefixedRange } from "../shared/ranges.js";
import { atLeast, response } from "../shared/response.js";
import {
  MIN_DECAY_POINTS,
  SINGLE_SHOT,
  WAIT,
  WAIT_COLUMN,
  decayCriteria,
  readOf,
} from "./decay.js";

const delays = prefixedRange(
  "delay_before_readout",
  "ns",
  "delay between the pi pulse and the readout",
);

export const t1 = defineProtocol({
  name: "t1",
  description: "Energy relaxation: excite, wait, measure.",
  variants: ["signal", "sequences"],
  parameters: { ...delays.parameters, ...SINGLE_SHOT },
  axis: WAIT_COLUMN,
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const main = await context.sweep({
      axes: { wait: context.onGrid(delays.values(parameters)) },
      schedule: (point) => [qubit.rx(), wait(point.wait), qubit.measure()],
      read: readOf(context),
    });
    return { main };
  },
  fit: (dataset) => fitDecay(atLeast(MIN_DECAY_POINTS, response(dataset, "wait"))),
  results: (fit) => ({ t1: { ...fit.decayTime, unit: "ns" } }),
  criteria: decayCriteria("T1"),
  updates: (results) => copied(results, { t1: "t1" }),
  figures: (dataset, fit) => [curvePlot(response(dataset, "wait"), fit, { x: WAIT })],
  retry: delays.retry,
});
