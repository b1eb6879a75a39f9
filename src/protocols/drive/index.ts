import type { Protocol } from "../protocol.js";
import { allxy, allxyDrag } from "./allxy.js";
import { dragSimple } from "./drag-simple.js";
import { dragTuning } from "./drag-tuning.js";
import { flipping } from "./flipping.js";
import { qubitPowerSpectroscopy } from "./power-spectroscopy.js";
import { qubitSpectroscopy } from "./qubit-spectroscopy.js";
import { rabiAmplitude } from "./rabi-amplitude.js";
import { rabiAmplitudeEf } from "./rabi-ef.js";
import { rabiAmplitudeFrequency, rabiLengthFrequency } from "./rabi-frequency.js";
import { rabiLength } from "./rabi-length.js";
import { qubitSpectroscopyEf } from "./spectroscopy-ef.js";

export const DRIVE_PROTOCOLS: readonly Protocol[] = [
  qubitSpectroscopy,
  qubitPowerSpectroscopy,
  qubitSpectroscopyEf,
  rabiAmplitude,
  rabiLength,
  rabiAmplitudeFrequency,
  rabiLengthFrequency,
  rabiAmplitudeEf,
  flipping,
  dragTuning,
  dragSimple,
  allxy,
  allxyDrag,
];
