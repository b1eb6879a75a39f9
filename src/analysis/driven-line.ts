import { fitCurve } from "./curve-fit.js";
import type { CurveFit } from "./curve-fit.js";
import { fitLinear, ones } from "./linear.js";
import { LORENTZIAN, lineUnknowns } from "./lines.js";
import type { LineShape } from "./lines.js";
import { selectPoints, whiteNoise, windowOf } from "./points.js";
import type { Points } from "./points.js";
import { argMax, argMin, median, standardDeviation } from "./statistics.js";

/** Fringes are fitted where a Lorentzian leaves this many times the noise. */
const FRINGED_SCATTER = 1.5;
/** Fringes are 1 / duration apart far from the line. A step past this share of that loses them. */
export const MAX_STEP_IN_FRINGES = 0.6;
const TRIALS_PER_CYCLE = 10;
const MAX_CYCLES = 20;
/** The search for a first guess looks at this many points around the line. */
const SEARCH_POINTS = 200;

/**
 * The line of a qubit under a square tone of `duration` (in 1 / the unit of x). It is a Lorentzian
 * twice the Rabi frequency wide, carved by Rabi fringes if the tone is shorter than the coherence.
 */
export function drivenLine(duration: number): LineShape {
  return {
    ...LORENTZIAN,
    fit: (points, guess) => {
      const smooth = LORENTZIAN.fit(points, guess);
      const isFringed =
        standardDeviation(smooth.residuals) > FRINGED_SCATTER * whiteNoise(points.y) ||
        smooth.correlation > 0;
      if (!isFringed || !(duration > 0) || windowOf(points).step * duration > MAX_STEP_IN_FRINGES)
        return smooth;
      const fringed = fitFringed(points, smooth, duration);
      return fringed.chiSquared < smooth.chiSquared / 2 ? fringed : smooth;
    },
  };
}

/** The Lorentzian, and the same times the cosine of the generalised Rabi angle. */
function shapes(detuning: number, width: number, duration: number): [number, number] {
  const squared = detuning ** 2 + width ** 2 / 4;
  const lorentzian = width ** 2 / 4 / squared;
  return [lorentzian, lorentzian * Math.cos(2 * Math.PI * Math.sqrt(squared) * duration)];
}

function fitFringed(
  points: Points,
  smooth: CurveFit<"centre" | "width">,
  duration: number,
): CurveFit<"centre" | "width"> {
  const { step } = windowOf(points);
  const near = selectPoints(
    points,
    (row) => Math.abs(points.x[row]! - smooth.values.centre) < (SEARCH_POINTS / 2) * step,
  );
  const axis = mirrorAxis(near);
  const cycles = Math.min(MAX_CYCLES, 2 * smooth.values.width * duration + 3);
  const widths = Array.from(
    { length: TRIALS_PER_CYCLE * cycles },
    (_, index) => (2 * (index + 1)) / (TRIALS_PER_CYCLE * duration),
  );
  const trials = [axis - step / 4, axis + step / 4].flatMap((centre) =>
    widths.map((width) => {
      const values = Array.from(near.x, (x) => shapes(x - centre, width, duration));
      const columns = [0, 1].map((part) => Float64Array.from(values, (pair) => pair[part]!));
      return { centre, width, ...fitLinear([ones(values.length), ...columns], near.y) };
    }),
  );
  const { centre, width, coefficients } = trials[argMin(trials.map(({ squares }) => squares))]!;
  const [offset = 0, height = 0, fringes = 0] = coefficients;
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

/** Where evenly spaced data best match their mirror image, to half a step. */
function mirrorAxis({ x, y }: Points): number {
  const background = median(y);
  const overlaps = new Float64Array(2 * y.length - 1);
  for (let left = 0; left < y.length; left++) {
    for (let right = 0; right < y.length; right++)
      overlaps[left + right]! += (y[left]! - background) * (y[right]! - background);
  }
  const twice = argMax(overlaps);
  return (x[Math.floor(twice / 2)]! + x[Math.ceil(twice / 2)]!) / 2;
}
