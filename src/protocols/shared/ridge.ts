import { fitLine } from "../../analysis/lines.js";
import type { LineFit, LineShape } from "../../analysis/lines.js";
import type { Points } from "../../analysis/points.js";
import { UnusableData } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import type { Series } from "../figures.js";
import { firstOf, hasLine, lineInWindow, remedy } from "./criteria.js";
import { rowOf } from "./grid.js";
import type { Grid } from "./grid.js";
import { MIN_LINE_POINTS } from "./lines.js";

/** Three unknowns of an arch, and as many points again to judge it. */
export const MIN_RIDGE_POINTS = 7;

/**
 * A spectral line followed through a map whose x is the frequency: its centre, against the map's y.
 * Rows that show no whole line are left out.
 */
export function traceRidge(grid: Grid, shape: LineShape, dataset: Dataset<unknown>): Points {
  if (grid.xs.length < MIN_LINE_POINTS || grid.ys.length < MIN_RIDGE_POINTS) {
    throw new UnusableData(
      `${grid.xs.length} frequencies by ${grid.ys.length} rows are too few to follow a line: ` +
        `use smaller steps, for ${MIN_LINE_POINTS} by ${MIN_RIDGE_POINTS} or more`,
    );
  }
  const objection = firstOf<LineFit, unknown>(hasLine, lineInWindow);
  const found = [...grid.ys].flatMap((at, row) => {
    const points = rowOf(grid, row);
    const line = points.x.length < MIN_LINE_POINTS ? undefined : fitLine(points, shape);
    return line && line.centre.error > 0 && !objection(line, dataset) ? { at, ...line.centre } : [];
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
  };
}

/** A series along the ridge, as it lies on that map. */
export function onMap({ name, style, x, y }: Series): Series {
  return { name, style, x: y, y: x };
}
