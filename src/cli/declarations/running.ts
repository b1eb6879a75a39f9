import type { Declaration } from "../declaration.js";

/** Commands that measure. */
export const RUNNING_COMMANDS: readonly Declaration[] = [];
