import FFT from "fft.js";
import { windowOf } from "./points.js";
import type { Points } from "./points.js";
import { mean } from "./statistics.js";

/** Frequencies tried for each one that the window can resolve. */
const OVERSAMPLING = 4;
/** Uneven points are moved to a grid this much finer than their step. */
const UNEVEN_REFINEMENT = 4;
const MAX_SIZE = 2 ** 22;

/** The `count` strongest frequencies below the step's Nyquist frequency, in cycles per unit of x. */
export function strongestFrequencies(points: Points, count: number, decayRate = 0): number[] {
  const { start, span, step } = windowOf(points);
  const isEven = points.x.every(
    (x) => Math.abs((x - start) / step - Math.round((x - start) / step)) < 0.05,
  );
  const spacing = Math.max(
    isEven ? step : step / UNEVEN_REFINEMENT,
    (OVERSAMPLING * span) / MAX_SIZE,
  );
  const size = 2 ** Math.ceil(Math.log2(OVERSAMPLING * (span / spacing + 1)));
  const samples = new Float64Array(size);
  const centre = mean(points.y);
  points.x.forEach((x, row) => {
    samples[Math.round((x - start) / spacing)]! +=
      (points.y[row]! - centre) * Math.exp((start - x) * decayRate);
  });
  const spectrum = new Float64Array(2 * size);
  new FFT(size).realTransform(spectrum, samples);

  const bins = Math.min(size / 2, Math.round((size * spacing) / (2 * step)));
  const power = Float64Array.from(
    { length: bins + 1 },
    (_, bin) => spectrum[2 * bin]! ** 2 + spectrum[2 * bin + 1]! ** 2,
  );
  return [...power.keys()]
    .filter(
      (bin) => bin > 0 && power[bin]! >= power[bin - 1]! && power[bin]! >= (power[bin + 1] ?? 0),
    )
    .sort((a, b) => power[b]! - power[a]!)
    .slice(0, count)
    .map((bin) => bin / (size * spacing));
}
