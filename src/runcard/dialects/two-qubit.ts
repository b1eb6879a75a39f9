import { triple } from "./ranges.js";
import { ignored, renamed } from "./rules.js";
import type { Dialect, Rule } from "./rules.js";

const PARKING = [ignored("parking", "qcal's gates play no pulse on other qubits")];
const NATIVE = [ignored("native", "every circuit is played as native gates")];
const DELAYS = triple("delay_range", "delay");

const TARGET_QUBIT: Rule = {
  key: "target_qubit",
  meaning: "The neighbour of each of the action's qubits, in place of pairs as targets",
  apply: (qubit, { pairWith }) => pairWith(String(qubit)),
};

export const TWO_QUBIT_DIALECT: Dialect = {
  chevron: PARKING,
  coupler_chevron: PARKING,
  correct_virtual_z_phases: PARKING,
  optimize_two_qubit_gate: PARKING,
  chsh: NATIVE,
  chsh_circuits: NATIVE,
  chsh_pulses: NATIVE,
  jazz: [DELAYS],
  ramsey_zz: [
    DELAYS,
    ...["start", "end", "step"].map((end) =>
      renamed(`delay_between_pulses_${end}`, `delay_${end}`),
    ),
    TARGET_QUBIT,
  ],
};
