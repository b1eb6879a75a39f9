import type { Context } from "../context.js";
import { believed } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import { defineProtocol } from "../protocol.js";
import type { ProposedUpdate } from "../protocol.js";
import { played, playedTable } from "../shared/played.js";
import { RX90, piRotation, pulseUpdates } from "./pi-pulse.js";
import {
  DURATIONS,
  LENGTH,
  PULSE_AMPLITUDE,
  RABI_CRITERIA,
  acquireRabi,
  fitRabi,
  invertsTheQubit,
  rabiPlot,
  rabiResponse,
} from "./rabi-oscillation.js";

interface FixedAmplitude {
  pulse_amplitude: number | undefined;
  rx90: boolean;
}

/** The amplitude of a sweep over lengths, and the table that tells the fit what was played. */
export function fixedAmplitude({ qubit, parameters, platform }: Context<FixedAmplitude>): {
  amplitude: number;
  played: Table;
} {
  const wanted = { amplitude: parameters.pulse_amplitude };
  const { amplitude } = (parameters.rx90 ? qubit.rx90(wanted) : qubit.rx(wanted)).pulse;
  return {
    amplitude,
    played: playedTable({ amplitude, clock_grid: platform.layout.limits.clock_grid }),
  };
}

export function amplitudeOf(
  dataset: Dataset<FixedAmplitude & { amplitude?: number }>,
): number | undefined {
  return (
    played(dataset, "amplitude") ??
    dataset.parameters.pulse_amplitude ??
    dataset.parameters.amplitude
  );
}

/** The length goes on the clock grid, and the amplitude makes up for the rounding. */
export function lengthUpdates(length: number, dataset: Dataset<FixedAmplitude>): ProposedUpdate[] {
  const grid = played(dataset, "clock_grid") ?? 1;
  const used = amplitudeOf(dataset);
  const nearest = Math.max(grid, grid * Math.round(length / grid));
  const duration = Math.abs((used ?? 0) * length) > nearest ? nearest + grid : nearest;
  const amplitude = used === undefined ? undefined : (used * length) / duration;
  return pulseUpdates(believed(dataset), {
    amplitude,
    duration,
    rx90: dataset.parameters.rx90,
    result: "length",
  });
}

export const rabiLength = defineProtocol({
  name: "rabi_length",
  description: "Length of the pi pulse, from the oscillation against pulse length.",
  variants: ["signal", "sequences"],
  parameters: { ...DURATIONS.parameters, ...PULSE_AMPLITUDE, ...RX90 },
  axis: { column: "length", unit: "ns" },
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const { amplitude, played } = fixedAmplitude(context);
    const tables = await acquireRabi(
      context,
      "length",
      DURATIONS.values(parameters),
      (duration) => [piRotation(qubit, parameters.rx90, { amplitude, duration }), qubit.measure()],
    );
    return { ...tables, played };
  },
  fit: (dataset) => fitRabi(rabiResponse(dataset, "length"), "exponential"),
  results: (fit, dataset) => {
    const amplitude = amplitudeOf(dataset);
    return {
      length: { ...fit.pi, unit: "ns" },
      ...(amplitude !== undefined && { amplitude: { value: amplitude, error: 0, unit: "" } }),
    };
  },
  criteria: [...RABI_CRITERIA, invertsTheQubit],
  updates: (_, dataset, fit) => lengthUpdates(fit.pi.value, dataset),
  figures: (dataset, fit) => [rabiPlot(rabiResponse(dataset, "length"), fit, LENGTH)],
  retry: DURATIONS.retry,
});
