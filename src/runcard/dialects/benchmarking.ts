import { ignored } from "./rules.js";
import type { Dialect } from "./rules.js";

const NO_NOISE_MODEL = "the sequences are played as pulses, and the device brings its own noise";

const BENCHMARKING = [
  ignored("n_bootstrap", "qcal chooses the number of resamplings"),
  ignored("noise_model", NO_NOISE_MODEL),
  ignored("noise_params", NO_NOISE_MODEL),
];

export const BENCHMARKING_DIALECT: Dialect = {
  standard_rb: BENCHMARKING,
  filtered_rb: BENCHMARKING,
  standard_rb_2q: BENCHMARKING,
  standard_rb_2q_inter: BENCHMARKING,
};
