import { triple } from "./ranges.js";
import { ampFactors, consumed, ignored, renamed } from "./rules.js";
import type { Dialect } from "./rules.js";

const INTERPOLATED = ignored("interpolated_sweeper", "each length is played as a pulse of its own");
const BETA = [triple("beta", "beta")];

export const DRIVE_DIALECT: Dialect = {
  qubit_power_spectroscopy: [
    ...ampFactors("drive_amplitude", "amplitude"),
    consumed("amplitude", "The amplitude that the factors multiply"),
  ],
  rabi_amplitude: ampFactors("drive_amplitude"),
  rabi_amplitude_ef: ampFactors("drive_12_amplitude"),
  rabi_amplitude_frequency: ampFactors("drive_amplitude"),
  rabi_length: [INTERPOLATED],
  rabi_length_frequency: [INTERPOLATED],
  flipping: [renamed("detuning", "delta_amplitude")],
  drag_tuning: BETA,
  drag_simple: BETA,
};
