import { wait } from "../../pulses/instructions.js";
import type { Table } from "../dataset.js";
import { copied, defineProtocol } from "../protocol.js";
import { prefixedRange } from "../shared/ranges.js";
import {
  DECAY_PARAMETERS,
  WAIT_COLUMN,
  decayCriteria,
  decayFigures,
  fitRelaxation,
  readOf,
} from "./decay.js";
import { toPrecision } from "./precision.js";
import { relaxationTime, restsBeforeRelaxation } from "./rest.js";

const delays = prefixedRange(
  "delay_before_readout",
  "ns",
  "delay between the pi pulse and the readout",
);

export const t1 = defineProtocol({
  name: "t1",
  description: "Energy relaxation: excite, wait, measure.",
  variants: ["signal", "sequences"],
  parameters: { ...delays.parameters, ...DECAY_PARAMETERS },
  axis: WAIT_COLUMN,
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const sweep = (waits: Float64Array): Promise<Table> =>
      context.sweep({
        axes: { wait: waits },
        schedule: (point) => [qubit.rx(), wait(point.wait), qubit.measure()],
        read: readOf(context),
      });
    const main = await sweep(context.onGrid(delays.values(parameters)));
    return toPrecision(context, { tables: { main }, fit: fitRelaxation, sweep });
  },
  fit: fitRelaxation,
  results: (fit, dataset) => ({ t1: relaxationTime(fit, dataset) }),
  criteria: [...decayCriteria("T1"), restsBeforeRelaxation],
  updates: (results) => copied(results, { t1: "t1" }),
  figures: decayFigures,
  retry: delays.retry,
});
