import type { Unit } from "../../base/units.js";
import type { Dataset, Table } from "../../protocols/dataset.js";
import type { Axis, Figure, Heatmap, Plot } from "../../protocols/figures.js";

/** The columns that Qibocal's protocols sweep. */
const SWEPT = new Map<string, Unit>([
  ["freq", "Hz"],
  ["frequency", "Hz"],
  ["wait", "ns"],
  ["length", "ns"],
  ["duration", "ns"],
  ["time", "ns"],
  ["bias", "V"],
  ["amp", ""],
  ["amplitude", ""],
  ["beta", ""],
  ["flips", ""],
  ["depth", ""],
]);
const MOST_FIGURES = 8;

/** The stored columns as they are, for data that no protocol of ours can draw. */
export function rawFigures({ tables }: Dataset): Figure[] {
  const figures = Object.entries(tables).flatMap(([name, table]) =>
    tableFigures(table).map((figure) => ({
      ...figure,
      title: name === "main" ? "Raw data" : `Raw data: ${name}`,
    })),
  );
  return figures.slice(0, MOST_FIGURES);
}

function tableFigures(table: Table): (Plot | Heatmap)[] {
  const names = Object.keys(table).filter((name) => !/^errors?(_|$)/.test(name));
  const [x, y] = names.filter((name) => SWEPT.has(name) && new Set(table[name]).size > 1);
  if (x === undefined && table.i && table.q) {
    const series = [{ name: "Shots", style: "cloud" as const, x: table.i, y: table.q }];
    return [{ kind: "plot", x: axis("i"), y: axis("q"), series, equalAxes: true }];
  }
  return names
    .filter((name) => !SWEPT.has(name))
    .map((name) => (x && y ? heatmap(table, x, y, name) : undefined) ?? plot(table, x, name));
}

function plot(table: Table, x: string | undefined, name: string): Plot {
  const y = table[name]!;
  const along = x ? table[x]! : y.map((_, row) => row);
  const error = name === "prob" ? table.error : undefined;
  const series = [{ name, style: "points" as const, x: along, y, error }];
  return { kind: "plot", x: axis(x ?? "row"), y: axis(name), series };
}

/** Nothing unless the two columns form a grid, with one row for each of its cells. */
function heatmap(table: Table, x: string, y: string, name: string): Heatmap | undefined {
  const [columns, rows] = [positions(table[x]!), positions(table[y]!)];
  if (columns.size * rows.size !== table[name]!.length) return undefined;
  const values = new Float64Array(columns.size * rows.size).fill(NaN);
  table[name]!.forEach((value, row) => {
    values[rows.get(table[y]![row]!)! * columns.size + columns.get(table[x]![row]!)!] = value;
  });
  const [xs, ys] = [[...columns.keys()], [...rows.keys()]];
  return { kind: "heatmap", x: axis(x), y: axis(y), z: axis(name), xs, ys, values };
}

function positions(values: Float64Array): Map<number, number> {
  const sorted = Float64Array.from(new Set(values)).sort();
  return new Map(Array.from(sorted, (value, index) => [value, index]));
}

function axis(label: string): Axis {
  return { label, unit: SWEPT.get(label) ?? "" };
}
