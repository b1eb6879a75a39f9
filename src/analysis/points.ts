import { extent, median } from "./statistics.js";

/** Data to fit. Within a group, x ascends. */
export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** One standard deviation of each y, all above 0. Without it the scatter sets the errors. */
  readonly error?: Float64Array;
  /** Each y is a share of this many shots, so the model's own prediction gives its error. */
  readonly shots?: number;
  /** Which of several jointly fitted series each point belongs to; 0 if absent. */
  readonly group?: Float64Array;
}

export function rowsWhere(length: number, keep: (row: number) => boolean): number[] {
  const rows: number[] = [];
  for (let row = 0; row < length; row++) if (keep(row)) rows.push(row);
  return rows;
}

export function atRows(values: Float64Array, rows: readonly number[]): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = values[rows[index]!]!;
  return picked;
}

export function selectPoints(points: Points, keep: (row: number) => boolean): Points {
  const rows = rowsWhere(points.x.length, keep);
  const select = (values: Float64Array): Float64Array => atRows(values, rows);
  return {
    x: select(points.x),
    y: select(points.y),
    error: points.error && select(points.error),
    shots: points.shots,
    group: points.group && select(points.group),
  };
}

export function groupOf(points: Points, group: number): Points {
  return selectPoints(points, (row) => (points.group?.[row] ?? 0) === group);
}

export interface Window {
  readonly start: number;
  readonly end: number;
  readonly span: number;
  /** The median distance between neighbours. */
  readonly step: number;
}

/** The extent of group 0, which is the sweep that the user asked for. */
export function windowOf(points: Points): Window {
  const { group } = points;
  const x = group ? points.x.filter((_, row) => group[row] === 0) : points.x;
  const [start, end] = extent(x);
  const gaps = x.subarray(1).map((value, row) => value - x[row]!);
  return { start, end, span: end - start, step: median(gaps.filter((gap) => gap > 0)) };
}

/** The median of |N(0, 1)|. */
export const MEDIAN_ABSOLUTE_NORMAL = 0.6745;

/** The noise of a smooth series, from its second differences. A narrow feature does not raise it. */
export function whiteNoise(y: Float64Array): number {
  const bends = y.subarray(2).map((value, row) => Math.abs(value - 2 * y[row + 1]! + y[row]!));
  return median(bends) / (MEDIAN_ABSOLUTE_NORMAL * Math.sqrt(6));
}
