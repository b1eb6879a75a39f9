import { believed } from "../dataset.js";
import { defineProtocol } from "../protocol.js";
import { played, playedTable } from "../shared/played.js";
import { checkAmplitude } from "./check-amplitude.js";
import { RX90, piRotation, pulseUpdates } from "./pi-pulse.js";
import {
  AMPLITUDE,
  AMPLITUDES,
  PULSE_LENGTH,
  RABI_CRITERIA,
  acquireRabi,
  fitRabi,
  invertsTheQubit,
  rabiPlot,
  rabiResponse,
} from "./rabi-oscillation.js";

export const rabiAmplitude = defineProtocol({
  name: "rabi_amplitude",
  description: "Amplitude of the pi pulse, from the oscillation against drive amplitude.",
  variants: ["signal"],
  parameters: { ...AMPLITUDES.parameters, ...PULSE_LENGTH, ...RX90 },
  axis: { column: "amp", unit: "" },
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const wanted = { amplitude: 0, duration: parameters.pulse_length };
    const { duration } = (parameters.rx90 ? qubit.rx90(wanted) : qubit.rx(wanted)).pulse;
    const tables = await acquireRabi(context, "amp", AMPLITUDES.values(parameters), (amplitude) => [
      piRotation(qubit, parameters.rx90, { amplitude, duration }),
      qubit.measure(),
    ]);
    return { ...tables, played: playedTable({ duration }) };
  },
  fit: (dataset) => fitRabi(rabiResponse(dataset, "amp")),
  results: (fit, dataset) => {
    const duration = played(dataset, "duration") ?? dataset.parameters.pulse_length;
    return {
      amplitude: { ...fit.pi, unit: "" },
      ...(duration !== undefined && { length: { value: duration, error: 0, unit: "ns" } }),
    };
  },
  criteria: [...RABI_CRITERIA, invertsTheQubit],
  updates: ({ amplitude, length }, dataset) =>
    pulseUpdates(believed(dataset), {
      amplitude: amplitude?.value,
      duration: length?.value,
      rx90: dataset.parameters.rx90,
      result: "amplitude",
    }),
  figures: (dataset, fit) => [rabiPlot(rabiResponse(dataset, "amp"), fit, AMPLITUDE)],
  retry: AMPLITUDES.retry,
  check: checkAmplitude,
});
