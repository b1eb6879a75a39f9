import type { Declaration } from "../declaration.js";

/** Commands that help to write a runcard. */
export const RUNCARD_COMMANDS: readonly Declaration[] = [];
