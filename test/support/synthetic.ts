import type { Random } from "../../src/base/random.js";
import { linspace } from "../../src/pulses/sweep.js";

/** A curve at even steps with Gaussian noise. */
export function noisy(
  random: Random,
  [start, stop, count]: number[],
  curve: (x: number) => number,
  noise: number,
) {
  const x = linspace(start, stop, count);
  return { x, y: x.map((at) => curve(at) + noise * random.normal()) };
}

/** How many of its own errors an estimate is from the truth. */
export function pull({ value, error }: { value: number; error: number }, truth: number) {
  return Math.abs(value - truth) / error;
}
