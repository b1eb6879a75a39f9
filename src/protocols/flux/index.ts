import type { Protocol } from "../protocol.js";

export const FLUX_PROTOCOLS: readonly Protocol[] = [];
