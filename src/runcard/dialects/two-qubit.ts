import type { Dialect } from "./rules.js";

export const TWO_QUBIT_DIALECT: Dialect = {};
