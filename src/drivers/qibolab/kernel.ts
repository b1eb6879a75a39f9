// qcal multiplies the signal by the conjugate of its kernel, stretched over the window. Qibolab
// multiplies by its own as it is, and has one weight a sample. Both lists are I, Q, I, Q, ...
import { decodeArray } from "./arrays.js";

export function kernelFromLab(stored: unknown): number[] | undefined {
  const kernel = decodeArray(stored);
  return kernel?.real.flatMap((real, k) => [real, 0 - kernel.imaginary[k]!]);
}

/** Its peak is 1, because instruments keep weights in fixed point. */
export function kernelForLab(kernel: readonly number[], samples: number): number[] {
  const weights = Array.from({ length: Math.round(samples) }, (_, sample) => {
    const at = 2 * Math.floor((sample * Math.floor(kernel.length / 2)) / Math.round(samples));
    return [kernel[at] ?? 1, 0 - (kernel[at + 1] ?? 0)] as const;
  });
  const peak = weights.reduce((most, [i, q]) => Math.max(most, Math.hypot(i, q)), 0) || 1;
  return weights.flatMap(([i, q]) => [i / peak, q / peak]);
}
