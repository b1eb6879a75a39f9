import { copied, defineProtocol } from "../protocol.js";
import { playedTable } from "../shared/played.js";
import { amplitudeResults } from "./rabi-amplitude.js";
import {
  AMPLITUDE,
  AMPLITUDES,
  PULSE_LENGTH,
  RABI_CRITERIA,
  acquireRabi,
  fitRabi,
  rabiPlot,
  rabiResponse,
} from "./rabi-oscillation.js";

export const rabiAmplitudeEf = defineProtocol({
  name: "rabi_amplitude_ef",
  description: "Amplitude of the pi pulse between levels 1 and 2.",
  parameters: { ...AMPLITUDES.parameters, ...PULSE_LENGTH },
  axis: { column: "amp", unit: "" },
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const { duration } = qubit.rx12({ duration: parameters.pulse_length }).pulse;
    const tables = await acquireRabi(context, {
      swept: "amp",
      values: AMPLITUDES.values(parameters),
      schedule: (amplitude) => [
        qubit.rx(),
        qubit.rx12({ amplitude, duration }),
        qubit.rx(),
        qubit.measure(),
      ],
      read: "signal",
    });
    return { ...tables, played: playedTable({ duration }) };
  },
  fit: (dataset) => fitRabi(rabiResponse(dataset, "amp")),
  results: amplitudeResults,
  criteria: RABI_CRITERIA,
  updates: (results) =>
    copied(results, { drive_12_amplitude: "amplitude", drive_12_duration: "length" }),
  figures: (dataset, fit) => [rabiPlot(rabiResponse(dataset, "amp"), fit, AMPLITUDE)],
  retry: AMPLITUDES.retry,
});
