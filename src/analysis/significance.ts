import { redundancyOf } from "./covariance.js";
import type { CurveFit } from "./curve-fit.js";
import { fitLinear } from "./linear.js";
import { windowOf } from "./points.js";
import { extent } from "./statistics.js";

/** The chi-squared of the best polynomial of this degree through the fit's points. */
function featurelessChiSquared({ points }: CurveFit, degree: number): number {
  const { start, span } = windowOf(points);
  const weighted = (value: number, row: number): number => value / (points.error?.[row] ?? 1);
  const columns = Array.from({ length: degree + 1 }, (_, power) =>
    points.x.map((x, row) => weighted(((x - start) / span) ** power, row)),
  );
  return fitLinear(columns, points.y.map(weighted)).squares;
}

/** Variation below this share of the data's size is rounding, not signal. */
const ROUNDING = 1e-9;

/**
 * The logarithm of the chance that noise on a featureless background would be fitted this well,
 * where the fit could try `trials` independent frequencies or positions.
 */
export function logChanceOfNoise(fit: CurveFit, trials: number, backgroundDegree = 0): number {
  const [low, high] = extent(fit.points.y);
  const featureless = featurelessChiSquared(fit, backgroundDegree);
  const floor = (ROUNDING * Math.max(-low, high)) ** 2 * fit.points.y.length;
  if (!(featureless > Math.max(fit.chiSquared, floor))) return 0;
  // With unknown errors this is the tail of the F distribution; with known ones, of chi-squared.
  const effectiveFreedom = fit.freedom / redundancyOf(fit.correlation);
  const single =
    fit.points.error && fit.chiSquared < 2 * fit.freedom
      ? -(featureless - fit.chiSquared) / (2 * fit.variance)
      : (Math.max(effectiveFreedom, Math.min(fit.freedom, MIN_FREEDOM)) / 2) *
        Math.log(fit.chiSquared / featureless);
  return Math.min(0, single + Math.log(trials));
}

/** A smooth misfit of precise data is strongly correlated, and still leaves this much evidence. */
const MIN_FREEDOM = 30;

/** The curve's peak-to-peak size over the fitted points. */
export function contrastOf({ points, residuals }: CurveFit): number {
  const [low, high] = extent(points.y.map((y, row) => y - residuals[row]!));
  return high - low;
}

/** How far chi-squared must lie above its mean, in its own standard deviations, to count. */
const EXCESS_SIGMAS = 5;

/** The root mean square of what noise does not explain in the residuals, over the contrast. */
export function misfitOf(fit: CurveFit): number {
  const { residuals, chiSquared, freedom, correlation, points } = fit;
  const meanSquare =
    residuals.reduce((total, residual) => total + residual ** 2, 0) / residuals.length;
  const isExcessive = points.error && chiSquared > freedom + EXCESS_SIGMAS * Math.sqrt(2 * freedom);
  // Scatter with no pattern is already in the errors, so it counts for half as much.
  const scatterShare = isExcessive ? (1 - freedom / chiSquared) / 4 : 0;
  return Math.sqrt(meanSquare * Math.max(correlation, scatterShare)) / contrastOf(fit);
}
