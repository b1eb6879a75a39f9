import type { Declaration } from "../declaration.js";

/** Commands that work on stored runs and on a platform's history. */
export const STORED_COMMANDS: readonly Declaration[] = [];
