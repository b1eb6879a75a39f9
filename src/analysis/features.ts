import { whiteNoise } from "./points.js";
import type { Points } from "./points.js";
import { runningSums } from "./statistics.js";

/** A peak or dip, roughly. */
export interface Feature {
  readonly centre: number;
  readonly width: number;
  /** Above the background on either side; negative for a dip. */
  readonly height: number;
  /** The height in standard deviations of its own noise. */
  readonly sigmas: number;
}

export interface FeatureSearch {
  /** Features are ranked by height x width^this: 0.5 is best on a flat background. */
  readonly widthPower: number;
  /** Stretches of x to leave out, flanks included. */
  readonly excluded?: readonly (readonly [low: number, high: number])[];
}

const WIDTH_RATIO = 1.35;

/** The strongest feature: a box against its two flanks, at every position and width. */
export function strongestFeature(
  { x, y }: Points,
  { widthPower, excluded = [] }: FeatureSearch,
): Feature | undefined {
  const count = y.length;
  const sums = runningSums(y);
  const average = (from: number, to: number): number => (sums[to]! - sums[from]!) / (to - from);
  let best: { from: number; size: number; height: number; score: number } | undefined;
  for (let size = 1; size <= count / 2; size = Math.ceil(size * WIDTH_RATIO)) {
    const flank = Math.max(2, size);
    const weight = size ** widthPower;
    for (let from = 1; from + size < count; from++) {
      const left = Math.max(0, from - flank);
      const right = Math.min(count, from + size + flank);
      const inside = average(from, from + size);
      const overLeft = inside - average(left, from);
      const overRight = inside - average(from + size, right);
      // A slope rises over one flank only. A feature stands out from both.
      if (overLeft * overRight <= 0) continue;
      const height = Math.sign(overLeft) * Math.sqrt(overLeft * overRight);
      const score = Math.abs(height) * weight;
      if (score <= (best?.score ?? 0)) continue;
      if (excluded.some(([low, high]) => x[right - 1]! >= low && x[left]! <= high)) continue;
      best = { from, size, height, score };
    }
  }
  if (!best) return undefined;
  const { from, size, height } = best;
  const [low, high] = [(x[from - 1]! + x[from]!) / 2, (x[from + size - 1]! + x[from + size]!) / 2];
  const sigmas = Math.abs(height) / (whiteNoise(y) * Math.sqrt(1.5 / size));
  return { centre: (low + high) / 2, width: high - low, height, sigmas };
}

/** Each point as the median of itself and its neighbours, which removes lone spikes. */
export function despiked(points: Points): Points {
  const { y } = points;
  const smooth = y.map((value, row) => {
    const [before, after] = [y[row - 1] ?? y[row + 2]!, y[row + 1] ?? y[row - 2]!];
    return Math.max(Math.min(before, after), Math.min(Math.max(before, after), value));
  });
  return { ...points, y: smooth };
}
