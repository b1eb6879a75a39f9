import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { arange } from "../../pulses/sweep.js";
import {
  choice,
  count,
  listOf,
  objectSchema,
  optional,
  quantity,
  structured,
  withDefault,
} from "../parameters.js";
import type { CommonParameters, ValuesOf } from "../parameters.js";

type Depths = readonly number[] | { start: number; stop: number; step: number };

const depth = structured<number>({
  ...count("Cliffords", 0).schema,
  maximum: LIMITS.cliffordDepth,
});

export const RB_PARAMETERS = {
  depths: structured<Depths>({
    description: "Random Cliffords in a sequence: a list, or {start, stop, step} without its stop",
    anyOf: [
      listOf(depth, "Depths").schema,
      objectSchema({ start: depth, stop: depth, step: withDefault(count("Step"), 1) }),
    ],
  }),
  niter: count("Random sequences at each depth"),
  uncertainties: optional(
    quantity("", "A confidence level in percent, to report the fidelity's interval too", {
      exclusiveMinimum: 0,
      maximum: 100,
    }),
  ),
  seed: optional(count("Fixes the sequences; the run's seed does by default", 0)),
  noise_model: optional(
    choice(
      ["PauliErrorOnAll", "PauliErrorOnX"],
      "Simulators only: Pauli errors on each qubit after every Clifford, or after every X gate",
    ),
  ),
  noise_params: optional(
    structured<readonly number[]>({
      type: "array",
      items: quantity("", "Probability", { minimum: 0, maximum: 1 }).schema,
      description: "Probabilities of X, Y and Z; each drawn from 0 to 0.25 by default",
    }),
  ),
  offset: withDefault(
    choice(
      ["fixed", "free"],
      "Whether the decay ends at the fully mixed state or where it fits best",
    ),
    "fixed",
  ),
  exponentials: withDefault(
    count("If above 1, also split the decay into this many by ESPRIT; needs equally spaced depths"),
    1,
  ),
};

export const PAIR_RB_PARAMETERS = {
  ...RB_PARAMETERS,
  cliffords: optional(
    structured<Readonly<Record<string, unknown>>>({
      type: ["string", "object"],
      format: "json-file",
      description: "Your own decompositions of the 11,520 Cliffords; qcal's by default",
    }),
  ),
};

export type RbValues = ValuesOf<typeof RB_PARAMETERS> & CommonParameters;

export function depthsOf(depths: Depths): number[] {
  const list = "start" in depths ? arange(depths.start, depths.stop, depths.step) : depths;
  return [...new Set(list)].sort((a, b) => a - b);
}

export function refuseHugeBenchmark(depths: readonly number[], niter: number): void {
  const cliffords = niter * depths.reduce((total, depth) => total + depth, 0);
  if (cliffords <= LIMITS.cliffords) return;
  throw new InputError(
    `the sequences hold ${cliffords.toPrecision(3)} Cliffords, and the limit is ${LIMITS.cliffords}. ` +
      "Lower niter or the depths.",
  );
}
