import { sum } from "../../analysis/statistics.js";
import { InputError } from "../../base/errors.js";
import type { Random } from "../../base/random.js";
import type { Qubit } from "../../platform/qubit.js";
import { FLIP } from "../circuits/cliffords.js";
import type { Layer } from "../circuits/pair-cliffords.js";
import type { Gate } from "../circuits/register.js";
import type { RbValues } from "./parameters.js";

type Probabilities = readonly [x: number, y: number, z: number];

/** Adds the gates of one Clifford to a circuit. */
export type Append = (circuit: Gate[], clifford: readonly Layer[]) => void;

const LARGEST_DRAWN = 0.25;

/** Plays Cliffords with the Pauli errors that the action asks for, if any. */
export function appender(parameters: RbValues, qubits: readonly Qubit[], random: Random): Append {
  const model = parameters.noise_model;
  const probabilities = probabilitiesOf(parameters, random);
  const errors = qubits.map((qubit, wire): Gate => ({
    wire,
    instruction: { kind: "pauli_error", channel: qubit.channel("drive"), probabilities },
  }));
  return (circuit, clifford) => {
    for (const layer of clifford) {
      if (typeof layer === "string") {
        circuit.push({ wires: [0, 1], native: layer });
        continue;
      }
      for (let wire = 0; wire < layer.length; wire++) {
        const rotation = layer[wire]!;
        circuit.push({ wire, rotation });
        if (model === "PauliErrorOnX" && rotation === FLIP) circuit.push(errors[wire]!);
      }
    }
    if (model === "PauliErrorOnAll") circuit.push(...errors);
  };
}

function probabilitiesOf({ noise_model, noise_params }: RbValues, random: Random): Probabilities {
  const draw = (): number => random.uniform(0, LARGEST_DRAWN);
  if (!noise_params?.length) return [draw(), draw(), draw()];
  const refuse = (message: string): InputError =>
    new InputError({ message, path: ["noise_params"] });
  if (!noise_model) throw refuse("noise_params does nothing without a noise_model. Name one.");
  if (noise_params.length === 3 && sum(noise_params) <= 1) return noise_params as Probabilities;
  throw refuse("noise_params must be the three probabilities of X, Y and Z, and sum to at most 1.");
}
