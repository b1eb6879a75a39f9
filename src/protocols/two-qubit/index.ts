import type { Protocol } from "../protocol.js";

export const TWO_QUBIT_PROTOCOLS: readonly Protocol[] = [];
