import { fitCurve } from "./curve-fit.js";
import type { CurveFit } from "./curve-fit.js";
import { drivenLine } from "./driven-line.js";
import { lineUnknowns } from "./lines.js";
import type { LineShape } from "./lines.js";
import { whiteNoise, windowOf } from "./points.js";
import type { Points } from "./points.js";
import { standardDeviation, sum } from "./statistics.js";

/** A fit that leaves this many times the noise has met fringes that it cannot follow. */
const CARVED_SCATTER = 1.5;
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
      const free = driven.fit(points, guess);
      const isCarved =
        free.outliers > 0 ||
        standardDeviation(free.residuals) > CARVED_SCATTER * whiteNoise(points.y);
      return isCarved && sum(points.y) > 0 ? fitBlurred(points) : free;
    },
  };
}

/** Where this share of the area lies to the left. */
function areaQuantile({ x, y }: Points, share: number): number {
  let rest = share * sum(y);
  return x.find((_, row) => (rest -= y[row]!) <= 0) ?? x.at(-1)!;
}

/** A Lorentzian's quartiles are its full width apart, whatever is carved out of it. */
function fitBlurred(points: Points): CurveFit<"centre" | "width"> {
  const quartiles = areaQuantile(points, 0.75) - areaQuantile(points, 0.25);
  const width = BLUR * Math.max(quartiles, windowOf(points).step);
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
