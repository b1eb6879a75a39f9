import type { Declaration } from "../declaration.js";

/** Commands that show what would be played. */
export const SCHEDULE_COMMANDS: readonly Declaration[] = [];
