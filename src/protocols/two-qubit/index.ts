import type { Protocol } from "../protocol.js";
import { chsh } from "../tomography/chsh.js";
import { readoutMitigationMatrix } from "../tomography/readout-mitigation-matrix.js";
import { stateTomography, twoQubitStateTomography } from "../tomography/state-tomography.js";
import { avoidedCrossing } from "./avoided-crossing.js";
import { chevron } from "./chevron.js";
import { couplerChevron } from "./coupler-chevron.js";
import { couplerQubitSpectroscopy, couplerResonatorSpectroscopy } from "./coupler-spectroscopy.js";
import {
  optimizeTwoQubitGate,
  snzOptimize,
  snzOptimizeIdle,
  snzOptimizeLength,
} from "./optimize.js";
import { correctVirtualZPhases } from "./virtual-z.js";
import { jazz, ramseyZz } from "./zz.js";

export const TWO_QUBIT_PROTOCOLS: readonly Protocol[] = [
  ramseyZz,
  jazz,
  couplerResonatorSpectroscopy,
  couplerQubitSpectroscopy,
  avoidedCrossing,
  couplerChevron,
  chevron,
  optimizeTwoQubitGate,
  snzOptimize,
  snzOptimizeIdle,
  snzOptimizeLength,
  correctVirtualZPhases,
  readoutMitigationMatrix,
  stateTomography,
  twoQubitStateTomography,
  chsh,
  ...["chsh_circuits", "chsh_pulses"].map((name) => ({
    ...chsh,
    name,
    description: "An older name of chsh.",
  })),
];
