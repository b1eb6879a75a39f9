import { InputError } from "../base/errors.js";
import type { Timeline } from "./schedule.js";

/** What the instruments can play: `limits` in platform.yml. */
export interface InstrumentLimits {
  /** Samples per ns. */
  readonly sampling_rate: number;
  /** ns; starts and lengths are multiples of it. */
  readonly clock_grid: number;
  /** ns */
  readonly min_pulse_duration: number;
  /** Fraction of full scale. */
  readonly max_amplitude: number;
  /** V, either sign. */
  readonly max_bias: number;
  readonly max_shots: number;
}

export const DEFAULT_LIMITS: InstrumentLimits = {
  sampling_rate: 1,
  clock_grid: 1,
  min_pulse_duration: 1,
  max_amplitude: 1,
  max_bias: 2.5,
  max_shots: 1_000_000,
};

export function onGrid(time: number, { clock_grid }: InstrumentLimits): number {
  return Math.round(time / clock_grid) * clock_grid;
}

/** Throws an InputError for the first thing in the timeline that the instruments cannot play. */
export function checkTimeline(timeline: Timeline, limits: InstrumentLimits): void {
  for (const { instruction } of timeline.events) {
    if (instruction.kind !== "play" && instruction.kind !== "measure") continue;
    const { amplitude } = instruction.pulse;
    if (Math.abs(amplitude) <= limits.max_amplitude) continue;
    throw new InputError(
      `amplitude ${amplitude} on ${instruction.channel} is past full scale (${limits.max_amplitude}). Lower it.`,
    );
  }
}
