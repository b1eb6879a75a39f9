import { range } from "./ranges.js";
import { ignored } from "./rules.js";
import type { Dialect } from "./rules.js";

const CLASSIFIERS = [
  ignored("classifiers_list", "qcal always fits a rotation and a threshold"),
  ignored("savedir", "the classifier is stored in the platform"),
];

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
};
