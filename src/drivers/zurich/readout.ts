// Integration weights on the way in, and qcal's units and signs on the way out.
import { InputError } from "../../base/errors.js";
import { CYCLES_PER_HZ_NS } from "../../base/units.js";
import type { ChannelSettings } from "../../platform/channel-settings.js";
import type { Family } from "./instruments.js";
import type { Samples } from "./upload.js";

export interface Integration {
  readonly weights: Samples;
  /** From the instrument's sum to the mean over the window, with a kernel of RMS 1. */
  readonly scale: number;
}

/** `count` values over the same span, on straight lines between the samples' centres. */
export function resampled(values: readonly number[], count: number): number[] {
  const last = values.length - 1;
  return Array.from({ length: count }, (_, index) => {
    const place = Math.min(last, Math.max(0, ((index + 0.5) * values.length) / count - 0.5));
    const below = Math.floor(place);
    const share = place - below;
    return share === 0 ? values[below]! : (1 - share) * values[below]! + share * values[below + 1]!;
  });
}

/**
 * The analysers sum weight x signal, and threshold the real part. So the weights are the kernel's
 * conjugate, turned by `angle`. The window has `samples`, of which `margin` at each end are unused.
 */
export function integrationOf(
  { kernel = [] }: ChannelSettings,
  angle: number,
  samples: number,
  margin: number,
): Integration {
  const shape = kernel.length > 0 ? kernel : [1, 0];
  const [i, q] = [0, 1].map((part) => {
    const values = shape.filter((_, index) => index % 2 === part);
    return resampled(values, samples).slice(margin, samples - margin);
  }) as [number[], number[]];
  const sizes = i.map((value, k) => Math.hypot(value, q[k]!));
  const peak = Math.max(...sizes);
  if (!(peak > 0)) throw new InputError("the kernel is 0 all through the window. Remove it.");
  const rms = Math.hypot(...sizes) / Math.sqrt(sizes.length);
  const [cos, sin] = [Math.cos(angle) / peak, Math.sin(angle) / peak];
  const weights = {
    i: i.map((value, k) => value * cos + q[k]! * sin),
    q: i.map((value, k) => value * sin - q[k]! * cos),
  };
  return { weights, scale: peak / rms / sizes.length };
}

/** A UHFQA's I + iQ turns backwards, as its outputs' does. An SHF's turns with the signal. */
const signOfQ = ({ analyser }: Family): number => (analyser === "UHFQA" ? -1 : 1);

export function integrated({ i, q }: Samples, scale: number, family: Family): Samples {
  return { i: i.map((sum) => sum * scale), q: q.map((sum) => sum * scale * signOfQ(family)) };
}

/** One trace with its intermediate frequency taken out, as `count` samples. */
export function demodulated(
  { i, q }: Samples,
  frequency: number,
  count: number,
  family: Family,
): Samples {
  const turn = (2 * Math.PI * frequency * CYCLES_PER_HZ_NS) / family.readoutRate;
  const sign = signOfQ(family);
  const inPhase = i.map((real, k) => real * Math.cos(turn * k) + sign * q[k]! * Math.sin(turn * k));
  const across = i.map((real, k) => sign * q[k]! * Math.cos(turn * k) - real * Math.sin(turn * k));
  return { i: resampled(inPhase, count), q: resampled(across, count) };
}
