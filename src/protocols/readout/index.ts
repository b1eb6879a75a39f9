import type { Protocol } from "../protocol.js";
import { readoutCharacterization } from "./characterization.js";
import { classification } from "./classification.js";
import { dispersiveShift, dispersiveShiftQutrit } from "./dispersive-shift.js";
import { stateDiscrimination } from "./kernel.js";
import { resonatorPunchout, resonatorPunchoutAttenuation } from "./punchout.js";
import { qutritClassification } from "./qutrit-classification.js";
import { rawTraces } from "./raw-traces.js";
import { resonatorSpectroscopy } from "./resonator-spectroscopy.js";
import { timeOfFlight } from "./time-of-flight.js";
import { resonatorAmplitude, resonatorFrequency, resonatorOptimization } from "./tone.js";
import { TWPA_PROTOCOLS } from "./twpa.js";

export const READOUT_PROTOCOLS: readonly Protocol[] = [
  rawTraces,
  timeOfFlight,
  resonatorSpectroscopy,
  resonatorPunchout,
  resonatorPunchoutAttenuation,
  classification,
  qutritClassification,
  readoutCharacterization,
  dispersiveShift,
  dispersiveShiftQutrit,
  resonatorFrequency,
  resonatorAmplitude,
  resonatorOptimization,
  stateDiscrimination,
  ...TWPA_PROTOCOLS,
];
