import type { Dataset, Table } from "../dataset.js";

/** The table `played`: one row of the fixed values that a sweep really used, after rounding. */
export function playedTable(values: Readonly<Record<string, number>>): Table {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, Float64Array.of(value)]),
  );
}

/** Undefined in data from other programs. */
export function played(dataset: Pick<Dataset, "tables">, name: string): number | undefined {
  return dataset.tables.played?.[name]?.[0];
}
