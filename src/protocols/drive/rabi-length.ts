import type { Context } from "../context.js";
import { believed } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { ValuesOf } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import type { ProposedUpdate, Results } from "../protocol.js";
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
import type { RabiFit, RabiSweep } from "./rabi-oscillation.js";

export const LENGTH_PARAMETERS = { ...DURATIONS.parameters, ...PULSE_AMPLITUDE, ...RX90 };
type Parameters = ValuesOf<typeof LENGTH_PARAMETERS>;

export function lengthSweep(context: Context<Parameters>): RabiSweep & { played: Table } {
  const { qubit, parameters, platform } = context;
  const wanted = { amplitude: parameters.pulse_amplitude };
  const { amplitude } = (parameters.rx90 ? qubit.rx90(wanted) : qubit.rx(wanted)).pulse;
  return {
    swept: "length",
    values: context.onGrid(DURATIONS.values(parameters)),
    schedule: (duration) => [
      piRotation(qubit, parameters.rx90, { amplitude, duration }),
      qubit.measure(),
    ],
    played: playedTable({ amplitude, clock_grid: platform.layout.limits.clock_grid }),
  };
}

/** Qibocal stores the amplitude that it played as `amplitude`. */
export function lengthResults(
  fit: RabiFit,
  dataset: Dataset<Parameters & { amplitude?: number }>,
): Results {
  const { pulse_amplitude, amplitude: stored } = dataset.parameters;
  const amplitude = played(dataset, "amplitude") ?? pulse_amplitude ?? stored;
  return {
    length: { ...fit.pi, unit: "ns" },
    ...(amplitude !== undefined && { amplitude: { value: amplitude, error: 0, unit: "" } }),
  };
}

/** The length goes on the clock grid, and the amplitude makes up for the rounding. */
export function lengthUpdates(
  { length, amplitude }: Results,
  dataset: Dataset<Parameters>,
): ProposedUpdate[] {
  const grid = played(dataset, "clock_grid") ?? 1;
  const area = amplitude && amplitude.value * length!.value;
  const nearest = Math.max(grid, grid * Math.round(length!.value / grid));
  const passesFullScale = Math.abs(area ?? 0) > nearest;
  const duration = passesFullScale ? nearest + grid : nearest;
  const { rx90 } = dataset.parameters;
  return pulseUpdates(believed(dataset), {
    amplitude: area && area / duration,
    duration,
    rx90,
    result: "length",
  });
}

export const rabiLength = defineProtocol({
  name: "rabi_length",
  description: "Length of the pi pulse, from the oscillation against pulse length.",
  variants: ["signal", "sequences"],
  parameters: LENGTH_PARAMETERS,
  axis: { column: "length", unit: "ns" },
  acquire: async (context) => {
    const sweep = lengthSweep(context);
    return { ...(await acquireRabi(context, sweep)), played: sweep.played };
  },
  fit: (dataset) => fitRabi(rabiResponse(dataset, "length"), "exponential"),
  results: lengthResults,
  criteria: [...RABI_CRITERIA, invertsTheQubit],
  updates: lengthUpdates,
  figures: (dataset, fit) => [rabiPlot(rabiResponse(dataset, "length"), fit, LENGTH)],
  retry: DURATIONS.retry,
});
