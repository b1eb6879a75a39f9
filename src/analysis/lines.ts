import { fitCurve } from "./curve-fit.js";
import type { CurveFit, Unknown } from "./curve-fit.js";
import { despiked, strongestFeature } from "./features.js";
import type { Feature } from "./features.js";
import { fitLinear, ones } from "./linear.js";
import { selectPoints, whiteNoise, windowOf } from "./points.js";
import type { Points, Window } from "./points.js";
import { argMin, extent, mean, median } from "./statistics.js";
import type { Estimate } from "./statistics.js";

/** One spectral line. Its `points` are those near it. */
export interface LineFit extends CurveFit {
  readonly centre: Estimate;
  /** Full width at half maximum. */
  readonly width: Estimate;
  /** Of the whole sweep. */
  readonly window: Window;
  /** The strongest feature elsewhere in the sweep, if it stands clear of the noise. */
  readonly other?: Feature;
  /** The line as the same search saw it, to compare with `other`. */
  readonly feature: Feature;
}

/** Noise reaches about 4.5 at some position and width in a sweep of thousands of points. */
export const CLEAR_SIGMAS = 7;
/** A line is fitted over this many widths on each side, where the background is nearly straight. */
const FIT_REACH = 6;
const MIN_FIT_STEPS = 15;
/** Other features count beyond this many widths from the line. */
const OWN_REACH = 1.5;

/** How lines of one kind are ranked and fitted. */
export interface LineShape {
  readonly widthPower: number;
  readonly fit: (points: Points, guess: Feature) => CurveFit<"centre" | "width">;
}

/** Finds the strongest line in a sweep and fits it. */
export function fitLine(points: Points, shape: LineShape): LineFit {
  const window = windowOf(points);
  const smooth = despiked(points);
  const noise = whiteNoise(points.y);
  const search = (source: Points, excluded?: [number, number][]): Feature | undefined => {
    const found = strongestFeature(source, { widthPower: shape.widthPower, excluded });
    return found && { ...found, sigmas: (found.sigmas * whiteNoise(source.y)) / noise || Infinity };
  };
  const resolved = search(smooth);
  const anywhere = {
    centre: window.start + window.span / 2,
    width: window.span / 4,
    height: 0,
    sigmas: 0,
  };
  const spike = resolved && resolved.sigmas > CLEAR_SIGMAS ? undefined : search(points);
  const feature = (spike && spike.sigmas > CLEAR_SIGMAS ? spike : resolved) ?? anywhere;

  const fitNear = (guess: Feature, other?: Feature): CurveFit<"centre" | "width"> => {
    const reach = Math.max(FIT_REACH * guess.width, MIN_FIT_STEPS * window.step);
    const isOthers = (x: number): boolean =>
      other !== undefined && Math.abs(x - other.centre) < OWN_REACH * other.width;
    const near = selectPoints(
      points,
      (row) => Math.abs(points.x[row]! - guess.centre) <= reach && !isOthers(points.x[row]!),
    );
    return shape.fit(near.x.length > MIN_FIT_STEPS / 2 ? near : points, guess);
  };
  const own = OWN_REACH * feature.width;
  const found = search(smooth, [[feature.centre - own, feature.centre + own]]);
  const other = found && found.sigmas > CLEAR_SIGMAS ? found : undefined;
  const isLine = other !== undefined && Math.abs(other.height) > 0.2 * Math.abs(feature.height);
  const fit = fitNear(feature, isLine ? other : undefined);
  return {
    ...fit,
    centre: { value: fit.values.centre, error: fit.errors.centre },
    width: { value: fit.values.width, error: fit.errors.width },
    window,
    other,
    feature,
  };
}

export function lineUnknowns(
  points: Points,
  centre: number,
  width: number,
): Record<"centre" | "width", Unknown> {
  const { start, end, span, step } = windowOf(points);
  return {
    centre: { start: centre, scale: width, min: start, max: end },
    width: { start: width, scale: width, min: step / 10, max: 4 * span },
  };
}

/** A Lorentzian peak or dip on a constant. */
export const LORENTZIAN: LineShape = {
  widthPower: 0.5,
  fit: (points, { centre, width, height }) =>
    fitCurve(
      points,
      (p) => (x) => p.offset + p.height / (1 + ((2 * (x - p.centre)) / p.width) ** 2),
      {
        ...lineUnknowns(points, centre, width),
        offset: { start: median(points.y), scale: height },
        height: { start: 1.4 * height, scale: height },
      },
      { unevenNoise: true },
    ),
};

/** Starting points around a feature, as its width's multiples. An asymmetric line is off centre. */
const TRIAL_SHIFTS = [-0.6, -0.3, 0, 0.3, 0.6];
const TRIAL_WIDTHS = [0.4, 0.7, 1.2, 2];

/**
 * The magnitude of any single resonance that interferes with a direct path, on a slope. With
 * u = 2 (f - centre) / width, its square is base + (even + odd u) / (1 + u^2). That covers a notch,
 * a cavity's peak and every asymmetric (Fano) line between them.
 */
export const RESONANCE: LineShape = {
  // Cables and filters give broad ripples, so height counts for more here than width does.
  widthPower: 0.25,
  fit: (points, feature) => {
    const power = despiked(points).y.map((magnitude) => magnitude ** 2);
    const trials = TRIAL_SHIFTS.flatMap((shift) =>
      TRIAL_WIDTHS.map((factor) => {
        const [centre, width] = [feature.centre + shift * feature.width, factor * feature.width];
        const u = points.x.map((x) => (2 * (x - centre)) / width);
        const columns = [
          ones(u.length),
          u.map((at) => 1 / (1 + at * at)),
          u.map((at) => at / (1 + at * at)),
        ];
        return { centre, width, ...fitLinear(columns, power) };
      }),
    );
    const { centre, width, coefficients } = trials[argMin(trials.map(({ squares }) => squares))]!;
    const [base = 0, even = 0, odd = 0] = coefficients;
    const scale = mean(power);
    // A cavity's tails are near zero. From a guess below it, the solver stays on the root's cusp.
    const lowestBase = extent(power)[0] / 2 + (Math.hypot(even, odd) - even) / 2;
    const fit = fitCurve(
      points,
      (p) => (x) => {
        const u = (2 * (x - p.centre)) / p.width;
        return (
          (1 + p.slope * (x - centre)) *
          Math.sqrt(Math.abs(p.base + (p.even + p.odd * u) / (1 + u * u)))
        );
      },
      {
        ...lineUnknowns(points, centre, width),
        base: { start: Math.max(base, lowestBase), scale },
        even: { start: even, scale },
        odd: { start: odd, scale },
        slope: { start: 0, scale: 1 / windowOf(points).span },
      },
      { unevenNoise: true },
    );
    return fit.correlation > 0 ? atExtremum(fit) : fit;
  },
};

/**
 * An asymmetric line's centre is off its extremum by as much as the asymmetry says. Where structure
 * is left in the residuals, that asymmetry may be the background's, and the extremum is surer.
 */
function atExtremum(
  fit: CurveFit<"centre" | "width" | "even" | "odd">,
): CurveFit<"centre" | "width"> {
  const { value, error } = fit.derive(
    ({ centre, width, even, odd }) => centre + (width / 2) * Math.tan(Math.atan(odd / even) / 2),
  );
  return {
    ...fit,
    values: { ...fit.values, centre: value },
    errors: { ...fit.errors, centre: Math.hypot(error, (value - fit.values.centre) / 2) },
  };
}
