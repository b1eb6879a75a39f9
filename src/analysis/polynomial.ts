import { fitCurve } from "./curve-fit.js";
import type { CurveFit, Named, Unknown } from "./curve-fit.js";
import { fitLinear } from "./linear.js";
import type { Points } from "./points.js";
import { extent, standardDeviation } from "./statistics.js";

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
