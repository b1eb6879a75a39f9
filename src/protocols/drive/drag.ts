import type { Points } from "../../analysis/points.js";
import { windowOf } from "../../analysis/points.js";
import { fitPolynomial, rootOf } from "../../analysis/polynomial.js";
import type { CurveFit } from "../../analysis/curve-fit.js";
import type { Estimate } from "../../analysis/statistics.js";
import { InputError } from "../../base/errors.js";
import type { Qubit } from "../../platform/qubit.js";
import type { Context } from "../context.js";
import type { Axis, Plot } from "../figures.js";
import type { ValuesOf } from "../parameters.js";
import { copied } from "../protocol.js";
import type { Criterion, ProposedUpdate, Results } from "../protocol.js";
import {
  bad,
  errorBelow,
  firstOf,
  followsModel,
  insideWindow,
  remedy,
  standsOut,
} from "../shared/criteria.js";
import { curvePlot, markerAt } from "../shared/plots.js";
import { prefixedRange } from "../shared/ranges.js";
import { atLeast } from "../shared/response.js";

export const BETAS = prefixedRange("beta", "", "DRAG coefficient (ns)");
export const BETA: Axis = { label: "DRAG coefficient (ns)", unit: "" };

export interface BetaFit extends CurveFit {
  readonly beta: Estimate;
}

/** ns. The right value is about 0.35 for a transmon, so a larger error leaves its sign open. */
const MAX_BETA_ERROR = 0.2;
export const MIN_BETAS = 7;

export function betasOf({
  qubit,
  parameters,
}: Context<ValuesOf<typeof BETAS.parameters>>): Float64Array {
  refuseSquarePulses(qubit);
  return BETAS.values(parameters);
}

function refuseSquarePulses({ id, parameters }: Qubit): void {
  if (parameters.drive_shape !== "square") return;
  throw new InputError(
    `qubit ${id} has square pulses, which have no DRAG term. Set its drive_shape to "drag".`,
  );
}

/** Two sequences err in opposite ways with a wrong beta, so their difference is zero at the right one. */
export function fitCrossing(first: Points, second: Points): BetaFit {
  const line = fitPolynomial(atLeast(MIN_BETAS, difference(first, second)), 1);
  return { ...line, beta: rootOf(line) };
}

function difference(first: Points, second: Points): Points {
  const rows = new Map(Array.from(second.x, (beta, row) => [beta, row]));
  const shared = [...first.x.keys()].filter((row) => rows.has(first.x[row]!));
  const each = (combine: (row: number, other: number) => number): Float64Array =>
    Float64Array.from(shared, (row) => combine(row, rows.get(first.x[row]!)!));
  return {
    x: each((row) => first.x[row]!),
    y: each((row, other) => first.y[row]! - second.y[other]!),
    error:
      first.error &&
      second.error &&
      each((row, other) => Math.hypot(first.error![row]!, second.error![other]!)),
  };
}

export function crossingPlot(fit: BetaFit): Plot {
  const data = {
    ...fit.points,
    axis: { label: "Difference of the two sequences", unit: "" },
  } as const;
  return curvePlot(data, fit, { x: BETA, markers: markerAt("beta", fit.beta.value) });
}

const dependsOnBeta: Criterion<BetaFit> = (fit) =>
  standsOut(fit, fit.points.x.length)
    ? undefined
    : bad(
        "beta makes no difference over this sweep: widen it, or take more shots",
        remedy("widen", 4),
      );

export const BETA_CRITERIA: readonly Criterion<BetaFit>[] = [
  dependsOnBeta,
  followsModel,
  firstOf<BetaFit, unknown>(
    ({ beta, points }) => insideWindow("the best beta", beta.value, windowOf(points)),
    errorBelow("beta", MAX_BETA_ERROR, "", (fit) => fit.beta),
  ),
];

export function betaResults({ beta }: BetaFit): Results {
  return { beta: { ...beta, unit: "ns" } };
}

export function betaUpdates(results: Results): ProposedUpdate[] {
  return copied(results, { drag_beta: "beta" });
}
