import { InputError } from "../base/errors.js";
import type { InstrumentLimits } from "./limits.js";
import type { Pulse, SampledPulse, SquarePulse } from "./pulse.js";
import { distinctSamples } from "./waveform.js";

/** A pulse of amplitude 1 from functions of the time (ns) since its start. */
export function pulseFromFunction(
  duration: number,
  rate: number,
  i: (time: number) => number,
  q?: (time: number) => number,
): SampledPulse {
  const times = Array.from({ length: Math.round(duration * rate) }, (_, k) => k / rate);
  return {
    shape: "samples",
    duration,
    amplitude: 1,
    samples: times.map((time) => i(time)),
    ...(q && { samples_q: times.map((time) => q(time)) }),
  };
}

/**
 * A long square as pieces of at most `longest` ns, for instruments with little waveform memory.
 * With `equal` the last piece is as long as the others, so the whole may come out longer.
 */
export function splitSquare(pulse: SquarePulse, longest: number, equal = false): SquarePulse[] {
  if (!(longest > 0)) throw new InputError(`pieces of ${longest} ns make no pulse. Lengthen them.`);
  const piece = { ...pulse, duration: longest };
  const rest = pulse.duration % longest;
  const pieces = new Array<SquarePulse>(Math.round((pulse.duration - rest) / longest)).fill(piece);
  if (rest > 0) pieces.push(equal ? piece : { ...pulse, duration: rest });
  return pieces;
}

/** The integral of the in-phase envelope, in ns. */
export function areaOf(pulse: Pulse, rate: number): number {
  const { i } = distinctSamples(pulse, rate);
  return (i.reduce((sum, value) => sum + value, 0) / (i.length || 1)) * pulse.duration;
}

/**
 * The square that cancels an area, so that a bias tee does not charge. Given an amplitude, whose
 * sign is ignored, its length is rounded up to one that can be played and the amplitude is lowered
 * to keep the area.
 */
export function dcCompensation(
  area: number,
  size: { readonly duration: number } | { readonly amplitude: number },
  { clock_grid, min_pulse_duration }: InstrumentLimits,
): SquarePulse {
  if ("duration" in size) return { shape: "square", ...size, amplitude: -area / size.duration };
  if (area === 0) return { shape: "square", duration: 0, amplitude: 0 };
  const needed = Math.max(Math.abs(area / size.amplitude), min_pulse_duration);
  // In single precision, so that rounding in the area does not add a tick.
  const duration = clock_grid * Math.ceil(Math.fround(needed / clock_grid));
  return { shape: "square", duration, amplitude: -area / duration };
}

export const MAGNITUDE_UNITS = ["V", "dBm", "A", "W"] as const;

/** The level that an amplitude of 1 stands for, in place of the instruments' full scale. */
export interface ReferenceMagnitude {
  readonly value: number;
  readonly unit: (typeof MAGNITUDE_UNITS)[number];
}

/** Ohm. Powers and currents are those of a matched line. */
const LINE_IMPEDANCE = 50;

function peakVoltage({ value, unit }: ReferenceMagnitude): number {
  if (unit === "V") return value;
  if (unit === "A") return value * LINE_IMPEDANCE;
  const watts = unit === "W" ? value : 10 ** (value / 10) / 1000;
  return Math.sqrt(2 * LINE_IMPEDANCE * watts);
}

/** The share of full scale (V) that a reference magnitude is. */
export function shareOfFullScale(reference: ReferenceMagnitude, fullScale: number): number {
  return peakVoltage(reference) / fullScale;
}

/** The pulse with every sample multiplied by `factor`. */
export function scaled(pulse: Pulse, factor: number): Pulse {
  const amplitude = factor * pulse.amplitude;
  if (pulse.shape === "ramp") return { ...pulse, amplitude, offset: factor * (pulse.offset ?? 0) };
  if (pulse.shape !== "staircase") return { ...pulse, amplitude };
  return { ...pulse, amplitude, start_amplitude: factor * (pulse.start_amplitude ?? 0) };
}
