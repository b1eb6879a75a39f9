import { fitCurve } from "./curve-fit.js";
import type { CurveFit } from "./curve-fit.js";
import { fitLinear, ones } from "./linear.js";
import { windowOf } from "./points.js";
import type { Points } from "./points.js";
import { argMin, extent } from "./statistics.js";
import type { Estimate } from "./statistics.js";

export interface Decaying {
  /** Where the envelope has fallen to 1/e. Infinite where no decay shows. */
  readonly decayTime: Estimate;
  /** n in exp(-(t / T)^n): 1 for white noise, up to 2 for slow noise. */
  readonly exponent: number;
}

export type DecayFit = CurveFit & Decaying;

export function envelope(time: number, rate: number, exponent: number): number {
  const decays = Math.abs(time * rate);
  return Math.exp(exponent === 1 ? -decays : -(decays ** exponent));
}

export const FREE_EXPONENT = { start: 1.5, scale: 1, min: 1, max: 2 };

/** A free exponent must lower chi-squared by this many variances: three standard deviations. */
const STRETCH_GAIN = 9;
/** The envelope's shape shows only in a window of this many decay times. */
const STRETCH_WINDOW = 1.3;

/** The stretched fit where the data call for it, and otherwise the plain exponential. */
export function preferredEnvelope<Fit extends DecayFit>(
  plain: Fit,
  stretched: Fit,
  minimumGain = STRETCH_GAIN,
): Fit {
  const dropped = plain.outliers - stretched.outliers;
  const gain =
    (plain.chiSquared - stretched.chiSquared) / stretched.variance + dropped * STRETCH_GAIN * 2;
  const isSeen = STRETCH_WINDOW * stretched.decayTime.value < extent(stretched.points.x)[1];
  return isSeen && gain > minimumGain ? stretched : plain;
}

export function decayTimeOf(fit: CurveFit<"rate">): Estimate {
  const { rate } = fit.values;
  return { value: 1 / rate, error: fit.errors.rate / rate ** 2 };
}

/** Decay times to try, as powers of sqrt(2) times the window. */
const TRIAL_TIMES = Array.from({ length: 26 }, (_, index) => Math.SQRT2 ** (index - 19));

/** offset + amplitude exp(-t / T). With `stretch`, the envelope may lean towards a Gaussian. */
export function fitDecay(points: Points, { stretch = false } = {}): DecayFit {
  const { start, span } = windowOf(points);
  const constant = ones(points.x.length);
  const rates = TRIAL_TIMES.map((share) => 1 / (share * span));
  const trials = rates.map((rate) =>
    fitLinear([constant, points.x.map((x) => envelope(x - start, rate, 1))], points.y),
  );
  const best = argMin(trials.map(({ squares }) => squares));
  const [offset = 0, amplitude = 0] = trials[best]!.coefficients;
  const unknowns = {
    offset: { start: offset, scale: amplitude },
    amplitude: { start: amplitude, scale: amplitude },
    rate: {
      start: rates[best]!,
      scale: rates[best]!,
      min: rates.at(-1)! / 10,
      max: 10 * rates[0]!,
    },
  };
  const plainCurve = fitCurve(
    points,
    (p) => (x) => p.offset + p.amplitude * Math.exp((start - x) * p.rate),
    unknowns,
  );
  const plain = { ...plainCurve, decayTime: decayTimeOf(plainCurve), exponent: 1 };
  if (!stretch) return plain;
  const curve = fitCurve(
    points,
    (p) => (x) => p.offset + p.amplitude * envelope(x, p.rate, p.exponent),
    {
      ...unknowns,
      exponent: FREE_EXPONENT,
    },
  );
  return preferredEnvelope<DecayFit>(plain, {
    ...curve,
    decayTime: decayTimeOf(curve),
    exponent: curve.values.exponent,
  });
}
