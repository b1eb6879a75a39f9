import { column } from "../dataset.js";
import type { Table } from "../dataset.js";

/** The rows of a table that share one value of an axis. */
export interface Slice {
  readonly at: number;
  readonly rows: readonly number[];
  readonly table: Table;
}

/** In ascending order, without rows that have a gap. */
export function slicesAlong(source: Table, axis: string): Slice[] {
  const columns = Object.entries(source);
  const rowsAt = new Map<number, number[]>();
  column(source, axis).forEach((at, row) => {
    if (!columns.every(([, values]) => Number.isFinite(values[row]))) return;
    if (!rowsAt.has(at)) rowsAt.set(at, []);
    rowsAt.get(at)!.push(row);
  });
  const slices = [...rowsAt].map(([at, rows]) => {
    const parts = columns.map(
      ([name, values]) => [name, Float64Array.from(rows, (row) => values[row]!)] as const,
    );
    return { at, rows, table: Object.fromEntries(parts) };
  });
  return slices.sort((a, b) => a.at - b.at);
}
