import type { Declaration } from "../declaration.js";

/** Commands that write HTML. */
export const REPORT_COMMANDS: readonly Declaration[] = [];
