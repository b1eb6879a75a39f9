import type { Protocol } from "../protocol.js";
import { fluxAmplitudeFrequency } from "./amplitude-frequency.js";
import { t1Flux, t2Flux } from "./coherence.js";
import { qubitCrosstalk, resonatorCrosstalk } from "./crosstalk.js";
import { cryoscope } from "./cryoscope.js";
import { qubitFlux, qubitFluxTracking } from "./qubit-flux.js";
import { resonatorFlux } from "./resonator-flux.js";

export const FLUX_PROTOCOLS: readonly Protocol[] = [
  resonatorFlux,
  qubitFlux,
  qubitFluxTracking,
  resonatorCrosstalk,
  qubitCrosstalk,
  fluxAmplitudeFrequency,
  cryoscope,
  t1Flux,
  t2Flux,
];
