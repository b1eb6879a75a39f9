import type { Qubit } from "../../platform/qubit.js";
import { wait } from "../../pulses/instructions.js";
import type { Schedule } from "../../pulses/schedule.js";

/** The AllXY pairs in their usual order, by the excitation that perfect gates leave. */
const BY_EXCITATION = [
  [0, ["I I", "Xp Xp", "Yp Yp", "Xp Yp", "Yp Xp"]],
  [0.5, ["X9 I", "Y9 I", "X9 Y9", "Y9 X9", "X9 Yp", "Y9 Xp"]],
  [0.5, ["Xp Y9", "Yp X9", "X9 Xp", "Xp X9", "Y9 Yp", "Yp Y9"]],
  [1, ["Xp I", "Yp I", "X9 X9", "Y9 Y9"]],
] as const;

export const GATE_PAIRS: readonly string[] = BY_EXCITATION.flatMap(([, pairs]) => pairs);
export const IDEAL_EXCITATIONS: readonly number[] = BY_EXCITATION.flatMap(([excitation, pairs]) =>
  pairs.map(() => excitation),
);

/** Two gates and a measurement. `Xp` is pi about x, `Y9` is pi/2 about y, and `I` waits as long. */
export function gatePair(qubit: Qubit, pair: string, beta: number | undefined): Schedule {
  const gates = pair.split(" ").map((gate) => {
    if (gate === "I") return wait(qubit.rx().pulse.duration);
    const overrides = { beta, phase: gate.startsWith("Y") ? Math.PI / 2 : 0 };
    return gate.endsWith("p") ? qubit.rx(overrides) : qubit.rx90(overrides);
  });
  return [...gates, qubit.measure()];
}
