import type { Protocol } from "../protocol.js";

export const COHERENCE_PROTOCOLS: readonly Protocol[] = [];
