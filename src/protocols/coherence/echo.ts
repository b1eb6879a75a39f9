import { fitDecay } from "../../analysis/decay.js";
import type { DecayFit } from "../../analysis/decay.js";
import { wait } from "../../pulses/instructions.js";
import type { Context } from "../context.js";
import type { Dataset, Tables } from "../dataset.js";
import type { Figure } from "../figures.js";
import { count, withDefault } from "../parameters.js";
import type { ValuesOf } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import { curvePlot } from "../shared/plots.js";
import { atLeast, response } from "../shared/response.js";
import {
  DELAY_BETWEEN_PULSES,
  MIN_DECAY_POINTS,
  SINGLE_SHOT,
  WAIT,
  WAIT_COLUMN,
  decayCriteria,
  readOf,
} from "./decay.js";

const PARAMETERS = { ...DELAY_BETWEEN_PULSES.parameters, ...SINGLE_SHOT };
type Echoes = Dataset<{ nshots?: number }>;

/** `flips` pi pulses about y share the delay evenly, so that their own errors do not add up. */
async function acquireEchoes(
  context: Context<ValuesOf<typeof PARAMETERS>>,
  flips: number,
): Promise<Tables> {
  const { qubit, parameters } = context;
  const main = await context.sweep({
    axes: { wait: context.onGrid(DELAY_BETWEEN_PULSES.values(parameters), 2 * flips) },
    schedule: (point) => {
      const half = wait(point.wait / (2 * flips));
      const echo = [half, qubit.rx({ phase: Math.PI / 2 }), half];
      return [
        qubit.rx90(),
        ...Array.from({ length: flips }, () => echo),
        qubit.rx90(),
        qubit.measure(),
      ];
    },
    read: readOf(context),
  });
  return { main };
}

const SHARED = {
  axis: WAIT_COLUMN,
  fit: (dataset: Echoes): DecayFit =>
    fitDecay(atLeast(MIN_DECAY_POINTS, response(dataset, "wait")), { stretch: true }),
  criteria: decayCriteria("the decay time"),
  figures: (dataset: Echoes, fit?: DecayFit): Figure[] => [
    curvePlot(response(dataset, "wait"), fit, { x: WAIT }),
  ],
  retry: DELAY_BETWEEN_PULSES.retry,
};

export const spinEcho = defineProtocol({
  ...SHARED,
  name: "spin_echo",
  description: "Hahn echo: a pi pulse halfway through a Ramsey experiment undoes slow dephasing.",
  variants: ["signal"],
  parameters: PARAMETERS,
  acquire: (context) => acquireEchoes(context, 1),
  results: (fit) => ({ t2_spin_echo: { ...fit.decayTime, unit: "ns" } }),
  updates: (results) => copied(results, { t2_spin_echo: "t2_spin_echo" }),
});

export const cpmg = defineProtocol({
  ...SHARED,
  name: "cpmg",
  description: "Coherence under a train of n evenly spaced pi pulses.",
  parameters: { ...PARAMETERS, n: withDefault(count("Number of pi pulses"), 1) },
  acquire: (context) => acquireEchoes(context, context.parameters.n),
  results: (fit) => ({ t2: { ...fit.decayTime, unit: "ns" } }),
  // The time depends on n, so it is neither the platform's T2 nor its echo time.
  updates: () => [],
});
