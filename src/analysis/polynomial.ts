import { fitCurve } from "./curve-fit.js";
import type { CurveFit, Named, Unknown } from "./curve-fit.js";
import { fitLinear } from "./linear.js";
import { selectPoints } from "./points.js";
import type { Points } from "./points.js";
import { extent, standardDeviation } from "./statistics.js";
import type { Estimate } from "./statistics.js";

/** `c0`, `c1`, ... multiply the powers of (x - centre). */
export interface PolynomialFit extends CurveFit<`c${number}`> {
  readonly centre: number;
}

export function fitPolynomial(points: Points, degree: number): PolynomialFit {
  const [low, high] = extent(points.x);
  const [centre, reach] = [(low + high) / 2, (high - low) / 2 || 1];
  const names = Array.from({ length: degree + 1 }, (_, power) => `c${power}` as const);
  const columns = names.map((_, power) => points.x.map((x) => ((x - centre) / reach) ** power));
  const { coefficients } = fitLinear(columns, points.y);
  const spread = standardDeviation(points.y);
  const unknowns: Record<`c${number}`, Unknown> = Object.fromEntries(
    names.map((name, power) => [
      name,
      { start: coefficients[power]! / reach ** power, scale: spread / reach ** power },
    ]),
  );
  const model = (values: Named<`c${number}`>) => (x: number) =>
    names.reduceRight((total, name) => total * (x - centre) + values[name]!, 0);
  return { ...fitCurve(points, model, unknowns), centre };
}

/** Where a fitted straight line crosses zero. */
export function rootOf(line: PolynomialFit): Estimate {
  return line.derive(({ c0, c1 }) => line.centre - c0! / c1!);
}

/** Where a fitted parabola turns. */
export function vertexOf(parabola: PolynomialFit): Estimate {
  return parabola.derive(({ c1, c2 }) => parabola.centre - c1! / (2 * c2!));
}

/** Three unknowns, and enough points beside them to show their error. */
const MIN_TOP_POINTS = 7;

/** A parabola through the upper half of a symmetric peak of any shape. */
export function fitTop(points: Points): PolynomialFit {
  const [low, high] = extent(points.y);
  const isHigh = (y: number): boolean => y >= (low + high) / 2;
  const [first, last] = [points.y.findIndex(isHigh), points.y.findLastIndex(isHigh)];
  const extra = Math.max(0, Math.ceil((MIN_TOP_POINTS - (last - first + 1)) / 2));
  return fitPolynomial(
    selectPoints(points, (row) => row >= first - extra && row <= last + extra),
    2,
  );
}
