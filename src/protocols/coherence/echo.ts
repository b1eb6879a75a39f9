import { wait } from "../../pulses/instructions.js";
import type { Context } from "../context.js";
import type { Table, Tables } from "../dataset.js";
import { count, withDefault } from "../parameters.js";
import type { ValuesOf } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import {
  DECAY_PARAMETERS,
  DELAY_BETWEEN_PULSES,
  WAIT_COLUMN,
  decayCriteria,
  decayFigures,
  fitDephasing,
  readOf,
} from "./decay.js";
import { toPrecision } from "./precision.js";
import { dephasingTime, restsBeforeDephasing } from "./rest.js";

const PARAMETERS = { ...DELAY_BETWEEN_PULSES.parameters, ...DECAY_PARAMETERS };

/**
 * `flips` pi pulses share the delay evenly. A train turns about y, where errors of amplitude do not
 * add up. One pulse turns about x, where a tilted axis does not mix relaxation into the echo.
 */
async function acquireEchoes(
  context: Context<ValuesOf<typeof PARAMETERS>>,
  flips: number,
): Promise<Tables> {
  const { qubit, parameters } = context;
  const ticks = 2 * flips;
  const sweep = (waits: Float64Array): Promise<Table> =>
    context.sweep({
      axes: { wait: waits },
      schedule: (point) => {
        const half = wait(point.wait / ticks);
        const echo = [half, qubit.rx({ phase: flips > 1 ? Math.PI / 2 : 0 }), half];
        return [
          qubit.rx90(),
          ...Array.from({ length: flips }, () => echo),
          qubit.rx90(),
          qubit.measure(),
        ];
      },
      read: readOf(context),
    });
  const main = await sweep(context.onGrid(DELAY_BETWEEN_PULSES.values(parameters), ticks));
  return toPrecision(context, { tables: { main }, fit: fitDephasing, sweep, ticks });
}

const SHARED = {
  axis: WAIT_COLUMN,
  fit: fitDephasing,
  criteria: [...decayCriteria("the decay time"), restsBeforeDephasing],
  figures: decayFigures,
  retry: DELAY_BETWEEN_PULSES.retry,
};

export const spinEcho = defineProtocol({
  ...SHARED,
  name: "spin_echo",
  description: "Hahn echo: a pi pulse halfway through a Ramsey experiment undoes slow dephasing.",
  variants: ["signal"],
  parameters: PARAMETERS,
  acquire: (context) => acquireEchoes(context, 1),
  results: (fit, dataset) => ({ t2_spin_echo: dephasingTime(fit, dataset) }),
  updates: (results) => copied(results, { t2_spin_echo: "t2_spin_echo" }),
});

export const cpmg = defineProtocol({
  ...SHARED,
  name: "cpmg",
  description: "Coherence under a train of n evenly spaced pi pulses.",
  parameters: { ...PARAMETERS, n: withDefault(count("Number of pi pulses"), 1) },
  acquire: (context) => acquireEchoes(context, context.parameters.n),
  results: (fit, dataset) => ({ t2: dephasingTime(fit, dataset) }),
  // The time depends on n, so it is neither the platform's T2 nor its echo time.
  updates: () => [],
});
