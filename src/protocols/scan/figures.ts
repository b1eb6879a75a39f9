import { magnitudes } from "../../analysis/iq.js";
import { formatValue } from "../../base/units.js";
import type { Table } from "../dataset.js";
import type { Axis, Figure, Plot, Series } from "../figures.js";
import { I_AXIS, Q_AXIS, cloudPlot } from "../readout/clouds.js";
import { gridOf, heatmap } from "../shared/grid.js";
import { curvePlot, markerAt } from "../shared/plots.js";
import { SIGNAL, measuredValues } from "../shared/response.js";
import { modelOf } from "./choose-model.js";
import { OTHER_MEASUREMENT } from "./measure.js";
import { axesOf, probesResonator, responseOf } from "./model.js";
import type { DataAxis, ModelFit, ScanData } from "./model.js";

/** Earlier measurements that get a figure. All are in the data. */
const MOST_OTHERS = 6;
/** More clouds than this hide each other. */
const MOST_CLOUDS = 4;
const SHOTS: Axis = { label: "Shots", unit: "" };

export function scanFigures(dataset: ScanData, fit: ModelFit | undefined): Figure[] {
  const { tables, parameters } = dataset;
  const axes = axesOf(parameters);
  const others = Object.keys(tables).filter((name) => name.startsWith(OTHER_MEASUREMENT));
  return [
    ...responseFigures(dataset, "main", fit),
    ...(parameters.read === "counts" && axes.length < 2
      ? [countsPlot(tables.counts ?? tables.main!, axes[0])]
      : []),
    ...(parameters.read === "shots" ? [cloudsPlot(tables.main!, axes, parameters.nshots!)] : []),
    ...others
      .slice(0, MOST_OTHERS)
      .flatMap((name) =>
        responseFigures(dataset, name).map((figure) => ({ ...figure, title: name })),
      ),
  ];
}

function responseFigures(dataset: ScanData, name: string, fit?: ModelFit): Figure[] {
  const { parameters } = dataset;
  const source = dataset.tables[name]!;
  const [x, y] = axesOf(parameters).map(({ label, unit }): Axis => ({ label, unit }));
  if (!x) return parameters.read === "shots" ? [] : [valuesTable(source)];
  if (y) {
    const magnitude = !parameters.model && probesResonator(parameters);
    const grid = gridOf(source, x.label, y.label, measuredValues(source, { magnitude }));
    const data = heatmap(grid, { x, y });
    if (!fit) return [data];
    const { xs } = grid;
    const values = grid.values.map((_, cell) =>
      fit.curve.predict(xs[cell % xs.length]!, Math.floor(cell / xs.length)),
    );
    return [data, heatmap({ ...grid, values }, { x, y, title: "Fit" })];
  }
  if (parameters.read === "trace" && !fit) return [tracePlot(source, x)];
  const data = responseOf(
    dataset,
    fit && modelOf(parameters),
    name === "main" ? undefined : [name],
  );
  const markers = fit?.marked ? markerAt(fit.marked, fit.estimates[fit.marked]!.value) : [];
  const names = ["data", "between the steps"];
  return [curvePlot(data, fit?.curve, { x, names, onFirstCurve: [1], markers })];
}

function valuesTable(source: Table): Figure {
  const row = Object.values(source).map((values) => formatValue(values[0]!, "", 5));
  return { kind: "table", header: Object.keys(source), rows: [row] };
}

function tracePlot({ time, i, q }: Table, x: Axis): Plot {
  const parts = { [I_AXIS.label]: i!, [Q_AXIS.label]: q!, magnitude: magnitudes(i!, q!) };
  const series = Object.entries(parts).map(([name, y]): Series => ({
    name,
    style: "line",
    x: time!,
    y,
  }));
  return { kind: "plot", x, y: SIGNAL, series };
}

function countsPlot(source: Table, axis: DataAxis | undefined): Plot {
  const outcomes = Object.entries(source).flatMap(([column, y]) => {
    const name = /^count_([01]+)$/.exec(column)?.[1];
    return name ? [{ name, y }] : [];
  });
  const plot = { kind: "plot", title: "Counts", y: SHOTS } as const;
  if (axis) {
    const series = outcomes.map((each): Series => ({
      ...each,
      style: "points",
      x: source[axis.label]!,
    }));
    return { ...plot, x: { label: axis.label, unit: axis.unit }, series };
  }
  const [x, y] = [[...outcomes.keys()], outcomes.map((outcome) => outcome.y[0]!)];
  const ticks = outcomes.map(({ name }) => name);
  return {
    ...plot,
    x: { label: "Outcome", unit: "", ticks },
    series: [{ name: "counts", style: "bars", x, y }],
  };
}

/** The shots of a few points, spread evenly over the sweep. */
function cloudsPlot(source: Table, axes: readonly DataAxis[], shots: number): Plot {
  const points = source.i!.length / shots;
  const count = Math.min(points, MOST_CLOUDS);
  const firsts = Array.from(
    { length: count },
    (_, k) => shots * Math.round((k * (points - 1)) / (count - 1 || 1)),
  );
  const part = (values: Float64Array, first: number): Float64Array =>
    values.subarray(first, first + shots);
  const plot = cloudPlot(
    firsts.map((first) => ({ i: part(source.i!, first), q: part(source.q!, first) })),
  );
  const nameOf = (row: number): string =>
    axes
      .map(({ label, unit }) => `${label} ${formatValue(source[label]![row]!, unit, 7)}`)
      .join(", ");
  const series = plot.series.map((cloud, k) => ({ ...cloud, name: nameOf(firsts[k]!) || "shots" }));
  return { ...plot, title: "IQ clouds", series };
}
