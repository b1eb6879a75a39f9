import type { Context } from "../context.js";
import { believed } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { ValuesOf } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import type { ProposedUpdate, Results } from "../protocol.js";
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
import type { RabiFit, RabiSweep } from "./rabi-oscillation.js";

export const AMPLITUDE_PARAMETERS = { ...AMPLITUDES.parameters, ...PULSE_LENGTH, ...RX90 };
type Parameters = ValuesOf<typeof AMPLITUDE_PARAMETERS>;

export function amplitudeSweep({
  qubit,
  parameters,
}: Context<Parameters>): RabiSweep & { played: Table } {
  const wanted = { amplitude: 0, duration: parameters.pulse_length };
  const { duration } = (parameters.rx90 ? qubit.rx90(wanted) : qubit.rx(wanted)).pulse;
  return {
    swept: "amp",
    values: AMPLITUDES.values(parameters),
    schedule: (amplitude) => [
      piRotation(qubit, parameters.rx90, { amplitude, duration }),
      qubit.measure(),
    ],
    played: playedTable({ duration }),
  };
}

export function amplitudeResults(
  fit: RabiFit,
  dataset: Dataset<Pick<Parameters, "pulse_length">>,
): Results {
  const duration = played(dataset, "duration") ?? dataset.parameters.pulse_length;
  return {
    amplitude: { ...fit.pi, unit: "" },
    ...(duration !== undefined && { length: { value: duration, error: 0, unit: "ns" } }),
  };
}

export function amplitudeUpdates(
  { amplitude, length }: Results,
  dataset: Dataset<Parameters>,
): ProposedUpdate[] {
  const { rx90 } = dataset.parameters;
  return pulseUpdates(believed(dataset), {
    amplitude: amplitude?.value,
    duration: length?.value,
    rx90,
    result: "amplitude",
  });
}

export const rabiAmplitude = defineProtocol({
  name: "rabi_amplitude",
  description: "Amplitude of the pi pulse, from the oscillation against drive amplitude.",
  variants: ["signal"],
  parameters: AMPLITUDE_PARAMETERS,
  axis: { column: "amp", unit: "" },
  acquire: async (context) => {
    const sweep = amplitudeSweep(context);
    return { ...(await acquireRabi(context, sweep)), played: sweep.played };
  },
  fit: (dataset) => fitRabi(rabiResponse(dataset, "amp")),
  results: amplitudeResults,
  criteria: [...RABI_CRITERIA, invertsTheQubit],
  updates: amplitudeUpdates,
  figures: (dataset, fit) => [rabiPlot(rabiResponse(dataset, "amp"), fit, AMPLITUDE)],
  retry: AMPLITUDES.retry,
  check: checkAmplitude,
});
