import type { Protocol } from "../protocol.js";

export const SCAN_PROTOCOLS: readonly Protocol[] = [];
