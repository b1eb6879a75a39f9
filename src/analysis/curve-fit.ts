import {
  influences,
  leverages,
  redundancyOf,
  serialCorrelation,
  unitCovariance,
} from "./covariance.js";
import type { Matrix } from "./covariance.js";
import { dot, gram } from "./linear.js";
import { MEDIAN_ABSOLUTE_NORMAL, selectPoints } from "./points.js";
import type { Points } from "./points.js";
import { minimise } from "./solver.js";
import type { Solution } from "./solver.js";
import { argMax, binomialError, median } from "./statistics.js";
import type { Estimate } from "./statistics.js";

export type Curve = (x: number, group: number) => number;
export type Named<Name extends string> = Readonly<Record<Name, number>>;
export type Model<Name extends string> = (values: Named<Name>) => Curve;

export interface Unknown {
  readonly start: number;
  /** A change of about this size alters the curve visibly. */
  readonly scale: number;
  readonly min?: number;
  readonly max?: number;
  /** What is known without these data. It counts as one more point. */
  readonly prior?: Estimate;
}

export interface FitOptions {
  /** Keep every point. By default a few isolated points far from the curve are left out. */
  readonly keepOutliers?: boolean;
  /** The scatter differs between points in a way that the errors do not tell. */
  readonly unevenNoise?: boolean;
  /** Of the solver, for a fit that only prepares another. */
  readonly maxSteps?: number;
}

export interface CurveFit<Name extends string = never> {
  /** Without the outliers, and with the errors that weighted the fit. */
  readonly points: Points;
  readonly outliers: number;
  readonly values: Named<Name>;
  readonly errors: Named<Name>;
  readonly atBound: readonly string[];
  readonly predict: Curve;
  /** Data minus curve. */
  readonly residuals: Float64Array;
  /** The sum of squared residuals, each divided by its error where the points have one. */
  readonly chiSquared: number;
  readonly freedom: number;
  /** What a change of chi-squared by one standard deviation is worth, given the scatter seen. */
  readonly variance: number;
  /** Of neighbouring residuals; 0 where noise explains it. */
  readonly correlation: number;
  /** A function of the values, with its error from the covariance. */
  derive(quantity: (values: Named<Name>) => number): Estimate;
}

/** Noise gives one point this far out in about two million. */
const OUTLIER_SIGMAS = 5;
/** With more than this share far from the curve, the curve is wrong and not the points. */
const MAX_OUTLIER_SHARE = 0.1;
const MAX_OUTLIERS = 30;
const MAX_CORRELATION = 0.95;

/** Weighted least squares from a good first guess, with honest errors. */
export function fitCurve<Name extends string>(
  points: Points,
  model: Model<Name>,
  unknowns: Readonly<Record<Name, Unknown>>,
  options: FitOptions = {},
): CurveFit<Name> {
  const fitter = new Fitter(model, unknowns, options.maxSteps);
  // Errors from measured shares would favour the points that happened to fall near 0 or 1.
  let used = points.shots
    ? { ...points, error: points.y.map(() => binomialError(0.5, points.shots!)) }
    : points;
  let solution = fitter.solve(used, fitter.starts);
  const spare = points.x.length - fitter.starts.length - 4;
  const allowed = options.keepOutliers
    ? 0
    : Math.min(MAX_OUTLIERS, spare, Math.ceil(MAX_OUTLIER_SHARE * points.x.length));
  for (let dropped = 0; ; dropped++) {
    if (used.shots) {
      used = withPredictedErrors(used, fitter.curve(solution.values));
      solution = fitter.solve(used, solution.values);
    }
    const outlier = dropped < allowed ? findOutlier(used, solution) : undefined;
    if (outlier === undefined) return fitter.describe(used, solution, dropped, options);
    used = selectPoints(used, (row) => row !== outlier);
    solution = fitter.solve(used, solution.values);
  }
}

function withPredictedErrors(points: Points, curve: Curve): Points {
  const error = points.x.map((x, row) => {
    // Leaning a little towards the data keeps a curve that touches 0 or 1 from trusting itself.
    const share = 0.9 * curve(x, points.group?.[row] ?? 0) + 0.1 * points.y[row]!;
    return binomialError(share, points.shots!);
  });
  return { ...points, error };
}

/** The worst point, if it is far out and its neighbours are not: a run of them is structure. */
function findOutlier(points: Points, { residuals, jacobian }: Solution): number | undefined {
  const leverage = leverages(jacobian, influences(jacobian, unitCovariance(jacobian)));
  const pulls = points.x.map(
    (_, row) => residuals[row]! / Math.sqrt(Math.max(0.01, 1 - leverage[row]!)),
  );
  const sizes = pulls.map(Math.abs);
  const noise = Math.max(median(sizes) / MEDIAN_ABSOLUTE_NORMAL, points.error ? 1 : 0);
  const worst = argMax(sizes);
  const hasCompany = [worst - 1, worst + 1].some((row) => (pulls[row] ?? 0) / pulls[worst]! > 0.5);
  // The scatter of a few points is itself uncertain, so the bar is higher for them.
  const bar = OUTLIER_SIGMAS * (points.error ? 1 : 1 + 10 / sizes.length);
  return sizes[worst]! > bar * noise && noise > 0 && !hasCompany ? worst : undefined;
}

class Fitter<Name extends string> {
  readonly starts: readonly number[];
  private readonly names: readonly Name[];
  private readonly unknowns: readonly Unknown[];

  constructor(
    private readonly model: Model<Name>,
    unknowns: Readonly<Record<Name, Unknown>>,
    private readonly maxSteps?: number,
  ) {
    this.names = Object.keys(unknowns) as Name[];
    this.unknowns = Object.values(unknowns);
    this.starts = this.unknowns.map(({ start }) => start);
  }

  curve(values: readonly number[]): Curve {
    return this.model(this.named(values));
  }

  solve({ x, y, error, group }: Points, start: readonly number[]): Solution {
    const priors = this.unknowns.flatMap(({ prior }, k) => (prior ? [{ ...prior, k }] : []));
    const residuals = (values: readonly number[]): Float64Array => {
      const curve = this.curve(values);
      const result = new Float64Array(x.length + priors.length);
      for (let row = 0; row < x.length; row++) {
        result[row] =
          (y[row]! - curve(x[row]!, group ? group[row]! : 0)) / (error ? error[row]! : 1);
      }
      priors.forEach(
        (prior, index) =>
          (result[x.length + index] = (prior.value - values[prior.k]!) / prior.error),
      );
      return result;
    };
    const scales = this.unknowns.map(({ scale }) => Math.abs(scale) || 1);
    const min = this.unknowns.map((unknown) => unknown.min ?? -Infinity);
    const max = this.unknowns.map((unknown) => unknown.max ?? Infinity);
    return minimise({ residuals, scales, min, max }, start, this.maxSteps);
  }

  describe(
    points: Points,
    solution: Solution,
    outliers: number,
    options: FitOptions,
  ): CurveFit<Name> {
    const { values, residuals } = solution;
    const chiSquared = dot(residuals, residuals);
    const freedom = residuals.length - values.length;
    const correlation = Math.min(MAX_CORRELATION, serialCorrelation(residuals));
    // Stated errors are a floor. An estimated scatter has Student's wider spread.
    const scatter = points.error
      ? Math.max(1, chiSquared / Math.max(1, freedom))
      : chiSquared / Math.max(0.1, freedom - 2);
    const redundancy = redundancyOf(correlation);
    const covariances = [scaled(unitCovariance(solution.jacobian), scatter * redundancy)];
    if (options.unevenNoise)
      covariances.push(scaled(sandwich(solution, points.x.length), redundancy));
    const derive = (quantity: (values: Named<Name>) => number): Estimate =>
      this.derive(quantity, values, covariances);
    return {
      points,
      outliers,
      values: this.named(values),
      errors: this.named(
        values.map((_, k) => Math.sqrt(Math.max(...covariances.map((matrix) => matrix[k]![k]!)))),
      ),
      atBound: this.names.filter(
        (_, k) => values[k] === this.unknowns[k]!.min || values[k] === this.unknowns[k]!.max,
      ),
      predict: this.curve(values),
      residuals: points.x.map((_, row) => residuals[row]! * (points.error?.[row] ?? 1)),
      chiSquared,
      freedom,
      variance: scatter * redundancy,
      correlation,
      derive,
    };
  }

  private derive(
    quantity: (values: Named<Name>) => number,
    values: readonly number[],
    covariances: readonly Matrix[],
  ): Estimate {
    const value = quantity(this.named(values));
    const gradient = values.map((at, k) => {
      const moved =
        at + Math.max(1e-6 * (Math.abs(this.unknowns[k]!.scale) || 1), 1e-12 * Math.abs(at));
      return (quantity(this.named(values.with(k, moved))) - value) / (moved - at);
    });
    const used = [...gradient.keys()].filter((k) => gradient[k] !== 0);
    const variances = covariances.map((matrix) => {
      let variance = 0;
      for (const j of used)
        for (const k of used) variance += gradient[j]! * matrix[j]![k]! * gradient[k]!;
      return Math.abs(variance);
    });
    return { value, error: Math.sqrt(Math.max(...variances)) };
  }

  private named(values: readonly number[]): Named<Name> {
    const named = {} as Record<Name, number>;
    this.names.forEach((name, k) => (named[name] = values[k]!));
    return named;
  }
}

function scaled(matrix: Matrix, factor: number): Matrix {
  return matrix.map((row) => row.map((entry) => entry * factor));
}

/** The covariance that takes each point's own residual as its noise (HC3), and priors as stated. */
function sandwich({ residuals, jacobian }: Solution, dataRows: number): Matrix {
  const influence = influences(jacobian, unitCovariance(jacobian));
  const leverage = leverages(jacobian, influence);
  const shifts = influence.map((column) =>
    column.map((pull, row) =>
      row < dataRows ? (pull * residuals[row]!) / Math.max(0.05, 1 - leverage[row]!) : pull,
    ),
  );
  const flat = gram(shifts);
  return shifts.map((_, k) => flat.slice(k * shifts.length, (k + 1) * shifts.length));
}
