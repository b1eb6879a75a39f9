import { fitCurve } from "./curve-fit.js";
import type { CurveFit } from "./curve-fit.js";
import { areaQuantile, drivenLine, FRINGED_SCATTER, MAX_STEP_IN_FRINGES } from "./driven-line.js";
import { LORENTZIAN, lineUnknowns } from "./lines.js";
import type { LineFit, LineShape } from "./lines.js";
import { selectPoints, whiteNoise, windowOf } from "./points.js";
import type { Points } from "./points.js";
import { mean, median, standardDeviation, sum } from "./statistics.js";

/** The held width, over the line's own. A wider curve averages over more fringes. */
const BLUR = 1.5;

/**
 * A driven line that rises from 0, where the step may be too coarse for its Rabi fringes. They then
 * carve the line at random, and a free Lorentzian would cling to one spike of it.
 */
export function carvedLine(duration: number): LineShape {
  const driven = drivenLine(duration);
  return {
    ...driven,
    fit: (points, guess) => {
      // A map has too many rows to search each for fringes that its step misses.
      const isResolved = windowOf(points).step * duration <= MAX_STEP_IN_FRINGES;
      const free = (isResolved ? driven : LORENTZIAN).fit(points, guess);
      const isCarved =
        free.outliers > 0 ||
        standardDeviation(free.residuals) > FRINGED_SCATTER * whiteNoise(points.y);
      return isCarved && sum(points.y) > 0 ? fitBlurred(points) : free;
    },
  };
}

/** A Lorentzian's quartiles are its full width apart, whatever is carved out of it. */
function areaWidth(points: Points): number {
  const quartiles = areaQuantile(points, 0.75) - areaQuantile(points, 0.25);
  return Math.max(quartiles, windowOf(points).step);
}

/** The line is where the data leave their background by this share of their largest departure. */
const LINE_LEVEL = 0.15;
/** Fringes of full depth scatter the line's points by this share of its height. */
const FULL_CARVING = 0.2;

/**
 * What fringes that the step misses add to the error of a line's centre. They act as noise on the
 * width / step points of the line, and the fit's own error misses it, as the curve clings to a spike.
 */
export function carvingError(points: Points, fit: LineFit, duration: number): number {
  const { step } = fit.window;
  if (!(step * duration > MAX_STEP_IN_FRINGES)) return 0;
  const background = median(points.y);
  const near = selectPoints(
    points,
    (row) => points.x[row]! >= fit.points.x[0]! && points.x[row]! <= fit.points.x.at(-1)!,
  );
  const rise = near.y.map((y) => Math.abs(y - background));
  const height = Math.max(...rise);
  const line = rise.map((y) => (y > LINE_LEVEL * height ? y : 0));
  const misses = near.y
    .map((y, row) => y - fit.predict(near.x[row]!, 0))
    .filter((_, row) => line[row]! > 0);
  const excess =
    mean(misses.map((miss) => miss ** 2)) - (FRINGED_SCATTER * whiteNoise(points.y)) ** 2;
  if (!(excess > 0)) return 0;
  const depth = Math.min(1, Math.sqrt(excess) / (FULL_CARVING * height));
  return (depth * Math.sqrt(areaWidth({ x: near.x, y: line }) * step)) / 2;
}

function fitBlurred(points: Points): CurveFit<"centre" | "width"> {
  const width = BLUR * areaWidth(points);
  const height = Math.max(...points.y) / 2;
  return fitCurve(
    points,
    (p) => (x) => p.offset + p.height / (1 + ((2 * (x - p.centre)) / width) ** 2),
    {
      ...lineUnknowns(points, areaQuantile(points, 0.5), width / BLUR),
      offset: { start: 0, scale: height },
      height: { start: height, scale: height },
    },
    { keepOutliers: true },
  );
}
