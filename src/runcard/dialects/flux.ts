import { ignored } from "./rules.js";
import type { Dialect } from "./rules.js";

export const FLUX_DIALECT: Dialect = {
  cryoscope: [
    ignored("fir", "each cryoscope adds one exponential stage, and fits no taps to noise"),
  ],
};
