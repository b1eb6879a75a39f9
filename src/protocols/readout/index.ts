import type { Protocol } from "../protocol.js";
import { classification } from "./classification.js";
import { resonatorSpectroscopy } from "./resonator-spectroscopy.js";

export const READOUT_PROTOCOLS: readonly Protocol[] = [resonatorSpectroscopy, classification];
