import type { Protocol } from "../protocol.js";

export const READOUT_PROTOCOLS: readonly Protocol[] = [];
