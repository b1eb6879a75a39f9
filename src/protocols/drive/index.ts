import type { Protocol } from "../protocol.js";
import { flipping } from "./flipping.js";
import { qubitSpectroscopy } from "./qubit-spectroscopy.js";
import { rabiAmplitude } from "./rabi-amplitude.js";
import { rabiLength } from "./rabi-length.js";

export const DRIVE_PROTOCOLS: readonly Protocol[] = [
  qubitSpectroscopy,
  rabiAmplitude,
  rabiLength,
  flipping,
];
