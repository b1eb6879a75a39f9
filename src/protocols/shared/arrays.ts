import { UnusableData, table } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";

/**
 * A table with a row a point, however it was stored. Newer Qibocal versions store a plain array whose
 * last dimension is I and Q, and list its axes in data.json. `axes` maps the column that each should
 * become to its entry there, slowest first. Dimensions before those, such as shots, get no column.
 */
export function longTable(
  dataset: Pick<Dataset, "tables"> & { readonly parameters?: object },
  name = "main",
  axes: Readonly<Record<string, string>> = {},
): Table {
  const stored = table(dataset, name);
  const pairs = stored.value;
  if (!pairs) return stored;
  const entries = (dataset.parameters ?? {}) as Record<string, unknown>;
  const shape = (entries.shapes as Record<string, number[]> | undefined)?.[name];
  const i = pairs.filter((_, index) => index % 2 === 0);
  const columns: Record<string, Float64Array> = {
    i,
    q: pairs.filter((_, index) => index % 2 === 1),
  };
  let run = 1;
  Object.entries(axes)
    .reverse()
    .forEach(([columnName, entry], depth) => {
      const values = entries[entry];
      if (!Array.isArray(values) || shape?.at(-1) !== 2 || shape.at(-2 - depth) !== values.length) {
        throw new UnusableData(
          `the array does not match the list "${entry}" in data.json: check the operation`,
        );
      }
      columns[columnName] = i.map((_, row) =>
        Number(values[Math.floor(row / run) % values.length]),
      );
      run *= values.length;
    });
  return columns;
}
