import { range } from "./ranges.js";
import { ampFactors, consumed, ignored, renamed } from "./rules.js";
import type { Dialect } from "./rules.js";

const CLASSIFIERS = [
  ignored("classifiers_list", "qcal always fits a rotation and a threshold"),
  ignored("savedir", "the classifier is stored in the platform"),
];

const PUMP_FREQUENCY = [
  renamed("frequency_width", "twpa_freq_width"),
  renamed("frequency_step", "twpa_freq_step"),
];
const PUMP_POWER = [
  renamed("power_width", "twpa_pow_width"),
  renamed("power_step", "twpa_pow_step"),
];
const POWER_LEVEL = ignored(
  "power_level",
  "the scan sets the pump alone, at the platform's readout amplitude",
);

export const READOUT_DIALECT: Dialect = {
  resonator_spectroscopy: [
    range(
      "frequency",
      { centre: "freq_center", width: "freq_width", step: "freq_step" },
      "readout_frequency",
    ),
    ignored("fit_function", "one line shape serves for symmetric and asymmetric resonances"),
    ignored("phase_sign", "the fit uses the magnitude alone"),
  ],
  single_shot_classification: CLASSIFIERS,
  qutrit_classification: CLASSIFIERS,
  time_of_flight_readout: [
    ignored("window_size", "the edge is fitted, with no moving average"),
    ignored("detuning", "the tone is played at the readout frequency"),
  ],
  resonator_punchout: [
    ...ampFactors("readout_amplitude", "amplitude"),
    consumed("amplitude", "The amplitude that the factors multiply"),
  ],
  resonator_punchout_attenuation: [
    renamed("min_att", "min_attenuation"),
    renamed("max_att", "max_attenuation"),
    renamed("step_att", "step_attenuation"),
  ],
  resonator_amplitude: [
    ignored("error_threshold", "the whole range is swept, and its best amplitude is taken"),
  ],
  resonator_optimization: [
    renamed("amplitude_min", "amplitude_start"),
    renamed("amplitude_max", "amplitude_stop"),
  ],
  twpa_frequency: PUMP_FREQUENCY,
  twpa_power: PUMP_POWER,
  twpa_frequency_power: [...PUMP_FREQUENCY, ...PUMP_POWER],
  twpa_frequency_snr: [POWER_LEVEL],
  twpa_power_snr: [POWER_LEVEL],
};
