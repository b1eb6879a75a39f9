import { ignored } from "./rules.js";
import type { Dialect, Rule } from "./rules.js";

/** The table inside Qibocal's own package, whose group qcal generates. */
const QIBOCAL_TABLE = "2qubitCliffs.json";

const FILE: Rule = {
  key: "file",
  meaning: `Same as cliffords; ${QIBOCAL_TABLE} stands for qcal's own`,
  apply: (value, { put }) => value === QIBOCAL_TABLE || put("cliffords", value),
};

const ONE_QUBIT = [ignored("n_bootstrap", "qcal chooses the number of resamplings")];
const TWO_QUBITS = [...ONE_QUBIT, FILE, ignored("file_inv", "qcal computes each inverse")];

export const BENCHMARKING_DIALECT: Dialect = {
  standard_rb: ONE_QUBIT,
  filtered_rb: ONE_QUBIT,
  standard_rb_2q: TWO_QUBITS,
  standard_rb_2q_inter: TWO_QUBITS,
};
