import type { Protocol } from "../protocol.js";

export const BENCHMARKING_PROTOCOLS: readonly Protocol[] = [];
