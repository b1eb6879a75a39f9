import type { Dialect } from "./rules.js";

export const FLUX_DIALECT: Dialect = {};
