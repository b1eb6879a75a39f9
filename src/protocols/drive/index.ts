import type { Protocol } from "../protocol.js";

export const DRIVE_PROTOCOLS: readonly Protocol[] = [];
