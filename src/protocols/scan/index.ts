import type { Protocol } from "../protocol.js";
import { scan } from "./scan.js";

export const SCAN_PROTOCOLS: readonly Protocol[] = [scan];
