import { fitConsensus, pointsNear } from "../../analysis/consensus.js";
import type { Consensus } from "../../analysis/consensus.js";
import type { CurveFit } from "../../analysis/curve-fit.js";
import { MEDIAN_ABSOLUTE_NORMAL, windowOf } from "../../analysis/points.js";
import { median, standardDeviation } from "../../analysis/statistics.js";
import type { Arch } from "../../analysis/transmon.js";
import { UnusableData, table } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { remedy } from "../shared/criteria.js";
import { gridOf, rowOf } from "../shared/grid.js";
import type { Grid } from "../shared/grid.js";
import { MIN_RIDGE_POINTS, followLine, sight } from "../shared/ridge.js";
import type { Ridge } from "../shared/ridge.js";
import type { Probe, ToneValues } from "./probes.js";

/** A curve through the line of a map. */
export type RidgeFit<Fit> = Fit & {
  /** Hz; of the line. */
  readonly width: number;
  /** The share of the sightings that lie on the curve. */
  readonly agreement: number;
};

/** A sighting lies on a curve within this share of the line's width, or this many steps. */
const TOLERANCE = { widths: 0.6, steps: 2 };
/** The line must show in this share of the rows where the curve passes through the window. */
const MIN_COVERAGE = 0.4;

export function mapOf(
  probe: Probe,
  dataset: Dataset<unknown>,
  name?: string,
  keepSpikes = false,
): Grid {
  const source = table(dataset, name);
  return gridOf(source, "freq", "bias", probe.values(source, keepSpikes));
}

function crossedRows(grid: Grid, { predict }: CurveFit): number {
  return grid.ys.filter((bias, row) => {
    const { x } = rowOf(grid, row);
    return predict(bias, 0) > x[0]! && predict(bias, 0) < x.at(-1)!;
  }).length;
}

/** Of the rows about a curve. A few poor rows within the tolerance do not raise it much. */
function scatterOf(ridge: Ridge, { predict }: CurveFit, tolerance: number): number {
  const { x, y } = pointsNear(ridge, (bias) => predict(bias, 0), tolerance);
  const residuals = y.map((frequency, row) => frequency - predict(x[row]!, 0));
  const robust = median(residuals.map(Math.abs)) / MEDIAN_ABSOLUTE_NORMAL;
  return Math.min(standardDeviation(residuals), 2 * robust);
}

type RidgeCurve<Fit> = (ridge: Ridge, tolerance: number) => Pick<Consensus<Fit>, "guess" | "fit">;

/** Fits a curve to the line in the named table. Rows that show some other line are left out. */
export function fitRidge<Fit extends CurveFit>(
  probe: Probe,
  dataset: Dataset<ToneValues>,
  name: string | undefined,
  curve: RidgeCurve<Fit>,
): RidgeFit<Fit> {
  try {
    return fitGrid(mapOf(probe, dataset, name), probe, dataset, curve);
  } catch (error) {
    if (!(error instanceof UnusableData)) throw error;
    // What looked like glitches may be a line narrower than the step.
    return fitGrid(mapOf(probe, dataset, name, true), probe, dataset, curve);
  }
}

function fitGrid<Fit extends CurveFit>(
  grid: Grid,
  probe: Probe,
  dataset: Dataset<ToneValues>,
  curve: RidgeCurve<Fit>,
): RidgeFit<Fit> {
  const shape = probe.shape(dataset.parameters);
  const ridge = followLine(grid, (row) => sight(row, shape));
  const { step } = windowOf(rowOf(grid, 0));
  const tolerance = Math.max(TOLERANCE.widths * ridge.width, TOLERANCE.steps * step || 0);
  const consensus = { ...curve(ridge, tolerance), tolerance, minimum: MIN_RIDGE_POINTS };
  // A row's own error is rough, and blind to what moves the line from one row to the next.
  const withErrors = (floor: number) => ({
    ...ridge,
    error: ridge.error!.map((error) => Math.max(error, floor)),
  });
  const typical = median(ridge.error!);
  const rough = fitConsensus(withErrors(typical), consensus);
  const scatter = rough ? Math.sqrt(probe.redundancy) * scatterOf(ridge, rough, tolerance) : 0;
  const fit = fitConsensus(withErrors(Math.max(typical, scatter)), consensus);
  if (!fit || fit.points.x.length < MIN_COVERAGE * crossedRows(grid, fit)) {
    throw new UnusableData(
      "the rows show no common line: check the window, the amplitude and the steps",
      remedy(fit ? "refine" : "widen", 2),
    );
  }
  return { ...fit, width: ridge.width, agreement: fit.points.x.length / ridge.x.length };
}

export function fitArch(probe: Probe, dataset: Dataset<ToneValues>, name?: string): RidgeFit<Arch> {
  return fitRidge(probe, dataset, name, (ridge, tolerance) =>
    probe.arch(ridge, tolerance, dataset),
  );
}
