import { LIMITS } from "../base/limits.js";
import { CYCLES_PER_HZ_NS } from "../base/units.js";
import { fewestPoints } from "./interpolate.js";
import type { Fault } from "./unplayable.js";
import type { NumericalPulse, Pulse, SampledPulse } from "./pulse.js";
import { drawShape, netZeroParts, sigmaOf } from "./shapes.js";

/** A complex envelope. Sample k is held from k / rate to (k + 1) / rate. */
export interface Waveform {
  i: Float64Array;
  q: Float64Array;
}

/** The envelope at `rate` samples per ns, with the pulse's amplitude and phase applied. */
export function samplePulse(pulse: Pulse, rate: number): Waveform {
  const count = Math.round(pulse.duration * rate);
  const waveform = { i: new Float64Array(count), q: new Float64Array(count) };
  if (count > 0) drawShape(pulse, rate, waveform);
  if (pulse.phase) rotate(waveform, pulse.phase);
  return waveform;
}

function rotate({ i, q }: Waveform, phase: number): void {
  const cos = Math.cos(phase);
  const sin = Math.sin(phase);
  for (let k = 0; k < i.length; k++) {
    const real = i[k]!;
    i[k] = cos * real - sin * q[k]!;
    q[k] = sin * real + cos * q[k]!;
  }
}

/** As `samplePulse`, but one sample stands for all of a square pulse, however long it is. */
export function distinctSamples(pulse: Pulse, rate: number): Waveform {
  if (pulse.shape !== "square") return samplePulse(pulse, rate);
  return samplePulse({ ...pulse, duration: 1 }, 1);
}

/** The largest magnitude of the waveform on top of a constant. NaN if any sample is. */
export function peakOf(pulse: Pulse, rate: number, offset = { i: 0, q: 0 }): number {
  const { i, q } = distinctSamples(pulse, rate);
  let squared = 0;
  for (let k = 0; k < i.length; k++) {
    squared = Math.max(squared, (i[k]! + offset.i) ** 2 + (q[k]! + offset.q) ** 2);
  }
  return Math.sqrt(squared);
}

/** At least the peak, found without sampling; Infinity for the shapes that have no such bound. */
export function peakBound(pulse: Pulse): number {
  const size = Math.abs(pulse.amplitude);
  if (pulse.shape === "square") return size;
  if (pulse.shape !== "gaussian" && pulse.shape !== "drag") return Infinity;
  // |G + i beta G'| is largest at the centre while beta is within sigma.
  const steepness = Math.abs(pulse.beta ?? 0) / sigmaOf(pulse);
  return pulse.subtract_offset === "none"
    ? size * Math.max(1, steepness)
    : size * (1 + 2 * steepness);
}

/** Why the pulse's fields describe no waveform. */
export function shapeFault(pulse: Pulse, rate: number): Fault | undefined {
  if (pulse.shape === "square") return undefined;
  const tooLong = sampleCountFault(pulse.duration, rate);
  if (tooLong) return tooLong;
  switch (pulse.shape) {
    case "gaussian":
    case "drag":
      if (sigmaOf(pulse) > 0) return undefined;
      return { field: "sigma", message: `sigma is ${pulse.sigma} ns. Give a width above 0.` };
    case "staircase":
      if (Number.isInteger(pulse.num_steps) && pulse.num_steps >= 2) return undefined;
      return { field: "num_steps", message: "num_steps must be a whole number of 2 or more." };
    case "sudden_net_zero":
      if (Object.values(netZeroParts(pulse, rate)).every((count) => count >= 0)) return undefined;
      return {
        field: "duration",
        message: "t_phi and t_integral_correction must be 0 or more, and fit in the duration.",
      };
    case "chirp": {
      const highest = rate / 2 / CYCLES_PER_HZ_NS;
      const fields = ["start_frequency", "end_frequency"] as const;
      const field = fields.find((name) => Math.abs(pulse[name]) > highest);
      const message = `${field} is past half the sampling rate, ${highest} Hz. Give the distance from the channel's own frequency.`;
      return field && { field, message };
    }
    case "samples":
      return lengthsFault(pulse, 1);
    case "numerical":
      return (
        lengthsFault(pulse, fewestPoints(pulse.interpolation ?? "linear")) ?? timesFault(pulse)
      );
    default:
      return undefined;
  }
}

export function sampleCountFault(duration: number, rate: number): Fault | undefined {
  if (duration * rate <= LIMITS.pulseSamples) return undefined;
  return {
    field: "duration",
    message: `${duration} ns is past the limit of ${LIMITS.pulseSamples} samples in a shaped pulse. Shorten it, or use a square.`,
  };
}

function lengthsFault(pulse: SampledPulse | NumericalPulse, fewest: number): Fault | undefined {
  const { length } = pulse.samples;
  if (length < fewest) {
    return { field: "samples", message: `it has ${length} samples. Give at least ${fewest}.` };
  }
  const others = {
    samples_q: pulse.samples_q,
    t_samples: pulse.shape === "numerical" ? pulse.t_samples : undefined,
  };
  for (const [field, values] of Object.entries(others)) {
    if (!values || values.length === length) continue;
    const message = `${field} has ${values.length} values and samples has ${length}. Make them match.`;
    return { field, message };
  }
  return undefined;
}

function timesFault({ t_samples }: NumericalPulse): Fault | undefined {
  if (t_samples.every((time, index) => index === 0 || time > t_samples[index - 1]!)) return;
  return { field: "t_samples", message: "each of t_samples must be later than the one before it." };
}
