import type { LineFit } from "../../analysis/lines.js";
import { formatValue } from "../../base/units.js";
import { frequency12 } from "../../platform/channel-settings.js";
import { believed } from "../dataset.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import { doubtful } from "../shared/criteria.js";
import { isOnlyLine } from "../shared/line-criteria.js";
import { linePlot } from "../shared/lines.js";
import { FREQUENCY_RANGE } from "../shared/ranges.js";
import { response } from "../shared/response.js";
import { LINE_CRITERIA, TONE, fitQubitLine, qubitLineResults } from "./qubit-spectroscopy.js";

/** Hz. A line nearer to the 0-1 line than this is that line itself, or the two-photon one. */
const ANHARMONICITY = { min: -500e6, max: -140e6 };

const isOneTwoLine: Criterion<LineFit> = ({ centre }, dataset) => {
  const gap = centre.value - (believed(dataset).drive_frequency ?? NaN);
  if (!(gap < ANHARMONICITY.min || gap > ANHARMONICITY.max)) return undefined;
  return doubtful(
    `an anharmonicity of ${formatValue(gap, "Hz")} is not a transmon's: sweep 140 to 500 MHz below the 0-1 line`,
  );
};

export const qubitSpectroscopyEf = defineProtocol({
  name: "qubit_spectroscopy_ef",
  description: "The 1-2 frequency and the anharmonicity, from a tone on the excited qubit.",
  parameters: { ...FREQUENCY_RANGE.parameters, ...TONE },
  axis: { column: "freq", unit: "Hz" },
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const tone = qubit.square(
      "drive12",
      parameters.drive_amplitude ?? qubit.need("drive_amplitude"),
      parameters.drive_duration,
    );
    const main = await context.sweep({
      axes: {
        freq: FREQUENCY_RANGE.values(
          parameters,
          () => frequency12(qubit.parameters) ?? qubit.need("drive_frequency"),
        ),
      },
      // The closing pi pulse returns what stayed in 1 to 0, which the readout tells from 2 best.
      schedule: ({ freq }) => [
        qubit.tune("drive12", freq),
        qubit.rx(),
        tone,
        qubit.rx(),
        qubit.measure(),
      ],
      read: "signal",
    });
    return { main };
  },
  fit: fitQubitLine,
  results: (fit, dataset) => {
    const { drive_frequency } = believed(dataset);
    const line = qubitLineResults(fit, dataset);
    const gap = { ...line.frequency!, value: fit.centre.value - drive_frequency! };
    return { ...(drive_frequency !== undefined && { anharmonicity: gap }), ...line };
  },
  criteria: [...LINE_CRITERIA, isOnlyLine, isOneTwoLine],
  updates: (results) =>
    copied(results, { anharmonicity: "anharmonicity", frequency_12: "frequency" }),
  figures: (dataset, fit) => [linePlot(response(dataset, "freq"), fit, "Drive frequency")],
  retry: FREQUENCY_RANGE.retry,
});
