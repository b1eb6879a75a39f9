import type { Protocol } from "../protocol.js";
import { cpmg, spinEcho } from "./echo.js";
import { ramsey } from "./ramsey.js";
import { t1 } from "./t1.js";
import { t2 } from "./t2.js";

export const COHERENCE_PROTOCOLS: readonly Protocol[] = [ramsey, t1, t2, spinEcho, cpmg];
