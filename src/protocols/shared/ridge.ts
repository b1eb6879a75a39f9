import { strongestFeature } from "../../analysis/features.js";
import { fitLine } from "../../analysis/lines.js";
import type { LineFit, LineShape } from "../../analysis/lines.js";
import type { Points } from "../../analysis/points.js";
import { median } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { UnusableData } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import type { Series } from "../figures.js";
import { firstOf, insideWindow, remedy, standsOut } from "./criteria.js";
import { hasLine, lineInWindow } from "./line-criteria.js";
import { rowOf } from "./grid.js";
import type { Grid } from "./grid.js";
import { MIN_LINE_POINTS } from "./lines.js";

/** Three unknowns of an arch, and as many points again to judge it. */
export const MIN_RIDGE_POINTS = 7;

/** A line in one row of a map, in Hz. */
export interface Sighting extends Estimate {
  readonly width: number;
}

/** A line's centre against the map's y. */
export interface Ridge extends Points {
  /** Hz; the typical full width of the line. */
  readonly width: number;
}

/** Noise passes this in a few rows of a hundred, which then do not line up. */
const FAINT_SIGMAS = 4.5;
/** Noise does not pass this, even where a short row understates it. */
const CLEAR_SIGMAS = 12;
/** Of the line's width, on each side of its centre. */
const EDGE_MARGIN = 0.25;

/**
 * The strongest line of a row, even a faint one or one narrower than the step. Such a sighting
 * counts only where other rows bear it out, unless it `isClear`.
 */
export function sight(
  points: Points,
  shape: LineShape,
): (Sighting & { isClear: boolean }) | undefined {
  if (!((strongestFeature(points, shape)?.sigmas ?? 0) > FAINT_SIGMAS)) return undefined;
  const fit = fitLine(points, shape);
  const { centre, width, feature, window } = fit;
  const isResolved =
    fit.atBound.length === 0 &&
    width.value >= window.step &&
    centre.error < width.value &&
    Math.abs(centre.value - feature.centre) < Math.max(feature.width, width.value) + window.step;
  if (!isResolved && !(feature.sigmas > FAINT_SIGMAS)) return undefined;
  const line = isResolved
    ? { ...centre, width: width.value }
    : { value: feature.centre, error: feature.width / Math.sqrt(12), width: feature.width };
  if (insideWindow("", line.value, window, EDGE_MARGIN * line.width)) return undefined;
  return { ...line, isClear: feature.sigmas > CLEAR_SIGMAS || standsOut(fit, points.x.length, 2) };
}

/** A spectral line followed through a map whose x is the frequency. Rows without it are left out. */
export function followLine(grid: Grid, locate: (row: Points) => Sighting | undefined): Ridge {
  if (grid.xs.length < MIN_LINE_POINTS || grid.ys.length < MIN_RIDGE_POINTS) {
    throw new UnusableData(
      `${grid.xs.length} frequencies by ${grid.ys.length} rows are too few to follow a line: ` +
        `use smaller steps, for ${MIN_LINE_POINTS} by ${MIN_RIDGE_POINTS} or more`,
      remedy("refine", 2),
    );
  }
  const found = [...grid.ys].flatMap((at, row) => {
    const points = rowOf(grid, row);
    const line = points.x.length < MIN_LINE_POINTS ? undefined : locate(points);
    return line && line.error > 0 ? { at, ...line } : [];
  });
  if (found.length < MIN_RIDGE_POINTS) {
    throw new UnusableData(
      `a line shows in only ${found.length} rows: check the frequencies and the amplitude`,
      remedy("widen", 2),
    );
  }
  return {
    x: Float64Array.from(found, ({ at }) => at),
    y: Float64Array.from(found, ({ value }) => value),
    error: Float64Array.from(found, ({ error }) => error),
    width: median(found.map(({ width }) => width)),
  };
}

/** The ridge through the rows that show a whole line, each convincing on its own. */
export function traceRidge(grid: Grid, shape: LineShape, dataset: Dataset<unknown>): Points {
  const objection = firstOf<LineFit, unknown>(hasLine, lineInWindow);
  return followLine(grid, (points) => {
    const line = fitLine(points, shape);
    return objection(line, dataset) ? undefined : { ...line.centre, width: line.width.value };
  });
}

/** A series along the ridge, as it lies on that map. */
export function onMap({ name, style, x, y }: Series): Series {
  return { name, style, x: y, y: x };
}
