import type { Points } from "../../analysis/points.js";
import { column } from "../dataset.js";
import type { Table } from "../dataset.js";
import type { Axis, Heatmap } from "../figures.js";
import { measuredValues, responseAxis } from "./response.js";

/** A two-axis sweep: values[row * xs.length + column], a row for each y. NaN where none was taken. */
export interface Grid {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  readonly values: Float64Array;
  readonly z: Axis;
}

/** A table in long form as a grid, in whichever order its rows are. Repeats are averaged. */
export function gridOf(
  source: Table,
  xName: string,
  yName: string,
  values = measuredValues(source),
): Grid {
  const [x, y] = [column(source, xName), column(source, yName)];
  const [xs, ys] = [x, y].map((all) =>
    Float64Array.from(new Set(all.filter(Number.isFinite))).sort(),
  ) as [Float64Array, Float64Array];
  const [columns, rows] = [xs, ys].map(
    (axis) => new Map(Array.from(axis, (value, index) => [value, index])),
  );
  const sums = new Float64Array(xs.length * ys.length);
  const counts = new Float64Array(sums.length);
  values.forEach((value, row) => {
    const cell = rows!.get(y[row]!)! * xs.length + columns!.get(x[row]!)!;
    if (!Number.isFinite(value + cell)) return;
    sums[cell]! += value;
    counts[cell]!++;
  });
  return {
    xs,
    ys,
    values: sums.map((total, cell) => total / counts[cell]!),
    z: responseAxis(source),
  };
}

function finitePoints(x: Float64Array, y: Float64Array): Points {
  return {
    x: x.filter((_, index) => !Number.isNaN(y[index])),
    y: y.filter((value) => !Number.isNaN(value)),
  };
}

/** The sweep along x at one y. */
export function rowOf({ xs, values }: Grid, row: number): Points {
  return finitePoints(xs, values.subarray(row * xs.length, (row + 1) * xs.length));
}

export function heatmap(
  grid: Grid,
  layout: Pick<Heatmap, "x" | "y" | "title" | "series" | "markers">,
): Heatmap {
  return { kind: "heatmap", ...grid, ...layout };
}
