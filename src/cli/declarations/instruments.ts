import type { Declaration } from "../declaration.js";

/** Commands for real instruments. */
export const INSTRUMENT_COMMANDS: readonly Declaration[] = [];
