import { fitCurve } from "./curve-fit.js";
import type { CurveFit } from "./curve-fit.js";
import type { Feature } from "./features.js";
import { fitLinear, ones } from "./linear.js";
import { CLEAR_SIGMAS, LORENTZIAN, lineUnknowns } from "./lines.js";
import type { LineShape } from "./lines.js";
import { selectPoints, whiteNoise, windowOf } from "./points.js";
import type { Points } from "./points.js";
import { mean, median, sum } from "./statistics.js";

type Place = Pick<Feature, "centre" | "width">;

/** A fit that leaves this many times the noise has met fringes that it does not follow. */
export const FRINGED_SCATTER = 1.5;
/** Fringes are 1 / duration apart far from the line. A step past this share of that misses some. */
export const MAX_STEP_IN_FRINGES = 0.6;
const TRIALS_PER_CYCLE = 8;
/** A line with more fringes across it than this is too costly to search, and averages well. */
const MAX_FRINGES = 30;
/** The search for a first guess looks at this many points around the line. */
const SEARCH_POINTS = 80;
/** Points count towards the line's bulk above this many times the noise. */
const BULK_SIGMAS = 3;

/**
 * The line of a qubit under a square tone of `duration` (in 1 / the unit of x). It is a Lorentzian
 * twice the Rabi frequency wide, carved by Rabi fringes if the tone is shorter than the coherence.
 */
export function drivenLine(duration: number): LineShape {
  return {
    ...LORENTZIAN,
    fit: (points, guess) => {
      const smooth = LORENTZIAN.fit(points, guess);
      // The smooth fit may have taken fringes for stray points, so all the points are counted.
      const squares = squaresOver(points, smooth);
      const scatter = Math.sqrt(squares / points.x.length);
      const isFringed =
        scatter > FRINGED_SCATTER * whiteNoise(points.y) ||
        smooth.correlation > 0 ||
        smooth.outliers > 0;
      const start =
        isFringed && duration > 0 && guess.sigmas > CLEAR_SIGMAS
          ? searchFringes(points, duration)
          : undefined;
      const fringed = start && fitFringed(points, start, duration);
      return fringed && squaresOver(points, fringed) < squares / 2 ? fringed : smooth;
    },
  };
}

function squaresOver({ x, y }: Points, fit: CurveFit): number {
  return sum(y.map((value, row) => (value - fit.predict(x[row]!, 0)) ** 2));
}

/** The Lorentzian, and the same times the cosine of the generalised Rabi angle. */
function shapes(detuning: number, width: number, duration: number): [number, number] {
  const squared = detuning ** 2 + width ** 2 / 4;
  const lorentzian = width ** 2 / 4 / squared;
  return [lorentzian, lorentzian * Math.cos(2 * Math.PI * Math.sqrt(squared) * duration)];
}

/** Where this share of the area lies to the left. */
export function areaQuantile({ x, y }: Points, share: number): number {
  let rest = share * sum(y);
  return x.find((_, row) => (rest -= y[row]!) <= 0) ?? x.at(-1)!;
}

/** The median and interquartile range of the line's area: a Lorentzian's centre and width. */
function bulkOf(points: Points, sign: number): Place {
  const floor = median(points.y.map((y) => sign * y)) + BULK_SIGMAS * whiteNoise(points.y);
  const rise = { x: points.x, y: points.y.map((y) => Math.max(0, sign * y - floor)) };
  const at = (share: number): number => areaQuantile(rise, share);
  return { centre: at(0.5), width: at(0.75) - at(0.25) + windowOf(points).step };
}

/**
 * The centre and width whose fringes match the data best. The tone's length fixes the fringes, so
 * they need not be resolved by the step.
 */
function searchFringes(points: Points, duration: number): Place | undefined {
  const sign = mean(points.y) < median(points.y) ? -1 : 1;
  const bulk = bulkOf(points, sign);
  if (!(bulk.width * duration <= MAX_FRINGES)) return undefined;
  const reach = Math.max((SEARCH_POINTS / 2) * windowOf(points).step, bulk.width);
  const { x, y } = selectPoints(points, (row) => Math.abs(points.x[row]! - bulk.centre) < reach);
  const level = mean(y);
  const stride = 1 / (TRIALS_PER_CYCLE * duration);
  // The bulk may be one lobe of a line whose centre is empty.
  const spread = 0.7 * bulk.width + 1.5 / duration;
  let best = { ...bulk, match: 0 };
  for (let centre = bulk.centre - spread; centre <= bulk.centre + spread; centre += stride) {
    for (let width = stride; width <= 4 * spread; width += 2 * stride) {
      let [total, squares, overlap] = [0, 0, 0];
      for (let row = 0; row < x.length; row++) {
        const [lorentzian, carved] = shapes(x[row]! - centre, width, duration);
        total += lorentzian - carved;
        squares += (lorentzian - carved) ** 2;
        overlap += (lorentzian - carved) * (y[row]! - level);
      }
      const match = (sign * overlap) / Math.sqrt(squares - total ** 2 / x.length);
      if (match > best.match) best = { centre, width, match };
    }
  }
  return best;
}

function fitFringed(
  points: Points,
  { centre, width }: Place,
  duration: number,
): CurveFit<"centre" | "width"> {
  const columns = [0, 1].map((part) =>
    points.x.map((x) => shapes(x - centre, width, duration)[part]!),
  );
  const [offset = 0, height = 0, fringes = 0] = fitLinear(
    [ones(points.x.length), ...columns],
    points.y,
  ).coefficients;
  return fitCurve(
    points,
    (p) => (x) => {
      const [lorentzian, carved] = shapes(x - p.centre, p.width, duration);
      return p.offset + p.height * lorentzian + p.fringes * carved;
    },
    {
      ...lineUnknowns(points, centre, width),
      offset: { start: offset, scale: height },
      height: { start: height, scale: height },
      fringes: { start: fringes, scale: height },
    },
    { unevenNoise: true },
  );
}
