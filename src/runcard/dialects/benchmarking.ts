import { ignored } from "./rules.js";
import type { Dialect } from "./rules.js";

const BENCHMARKING = [ignored("n_bootstrap", "qcal chooses the number of resamplings")];

export const BENCHMARKING_DIALECT: Dialect = {
  standard_rb: BENCHMARKING,
  filtered_rb: BENCHMARKING,
  standard_rb_2q: BENCHMARKING,
  standard_rb_2q_inter: BENCHMARKING,
};
