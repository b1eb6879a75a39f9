// Figures as Plotly's JSON. What all charts share (fonts, margins, grid) is in templates/charts.js.
import type { Axis, Heatmap, Numbers, Plot, Series } from "../../protocols/figures.js";
import { scaleOf } from "./scale.js";
import type { Scale } from "./scale.js";
import { thinHeatmap, thinSeries } from "./thin.js";
import type { Thinned } from "./thin.js";
import { mapped, markersOf, plain, tracesOf } from "./traces.js";
import type { Scales, Spec } from "./traces.js";

/** A plot whose x is ms since 1970, and whose points each lead to a page. */
export interface Timeline extends Plot {
  readonly links: readonly string[];
}

export interface Chart {
  readonly data: readonly Spec[];
  readonly layout: Spec;
  readonly links?: readonly string[];
}

export function chartOf(figure: Plot | Timeline | Heatmap): Thinned<Chart> {
  const series = (figure.series ?? []).map(thinSeries);
  const drawn = series.map(({ data }) => data);
  const map = figure.kind === "heatmap" ? thinHeatmap(figure) : undefined;
  const notes = [map, ...series].flatMap((thinned) => thinned?.note ?? []);
  const data = figure.kind === "plot" ? plotChart(figure, drawn) : mapChart(map!.data, drawn);
  return { data, note: notes.join(" ") };
}

function plotChart(plot: Plot | Timeline, series: readonly Series[]): Chart {
  const links = "links" in plot ? plot.links : undefined;
  const scales = {
    x: links ? DATES : scaleOf(plot.x, column(series, "x")),
    y: scaleOf(plot.y, column(series, "y")),
  };
  const markers = markersOf(plot.markers ?? [], scales);
  const traces = tracesOf(series, scales).map((trace) => (links ? { ...trace, ...JOINED } : trace));
  const data = [...traces, ...markers.traces];
  const xaxis = { ...axisOf(plot.x, scales.x), ...(links && DATE_AXIS) };
  const yaxis = { ...axisOf(plot.y, scales.y), ...(plot.equalAxes && { scaleanchor: "x" }) };
  const showlegend = data.length + markers.shapes.length > 1;
  const layout = { xaxis, yaxis, shapes: markers.shapes, showlegend };
  if (!plot.residuals?.length) return { data, layout, links };

  const residuals = plot.residuals.map((one) => thinSeries(one).data);
  const y = scaleOf({ label: "Residual", unit: plot.y.unit }, column(residuals, "y"));
  const below = tracesOf(residuals, { x: scales.x, y });
  return {
    data: [...data, ...below.map((trace) => ({ ...trace, yaxis: "y2", showlegend: false }))],
    layout: {
      ...layout,
      xaxis: { ...xaxis, anchor: "y2" },
      yaxis: { ...yaxis, domain: [0.28, 1] },
      yaxis2: { title: { text: plain(y.title) }, domain: [0, 0.22], zeroline: true, nticks: 4 },
    },
  };
}

const DATES: Scale = { title: "", position: (time) => time, length: (time) => time };
const JOINED = { mode: "lines+markers", line: { width: 1, color: "#8a94a380" } };
const DATE_AXIS = { type: "date", hoverformat: "%Y-%m-%d %H:%M UTC", nticks: 5 };

function mapChart(map: Heatmap, series: readonly Series[]): Chart {
  const scales: Scales = { x: scaleOf(map.x, [map.xs]), y: scaleOf(map.y, [map.ys]) };
  const z = scaleOf(map.z, [map.values]);
  const cells = mapped(map.values, z.position);
  const width = map.xs.length;
  const image = {
    type: "heatmap",
    name: "",
    x: mapped(map.xs, scales.x.position),
    y: mapped(map.ys, scales.y.position),
    z: Array.from(map.ys, (_, row) => cells.slice(row * width, (row + 1) * width)),
    colorscale: "Viridis",
    colorbar: { title: { text: plain(z.title), side: "right" }, thickness: 12, outlinewidth: 0 },
    texttemplate: map.annotated ? "%{z:.3~f}" : undefined,
    hoverongaps: false,
  };
  const markers = markersOf(map.markers ?? [], scales);
  const over = [...tracesOf(series, scales, true), ...markers.traces];
  return {
    data: [image, ...over],
    layout: {
      xaxis: framed(map.x, scales.x, map.xs),
      yaxis: framed(map.y, scales.y, map.ys),
      shapes: markers.shapes,
      showlegend: over.length + markers.shapes.length > 0,
    },
  };
}

/** A fit that runs off the map must not shrink the map. */
function framed(axis: Axis, scale: Scale, centres: Numbers): Spec {
  const spec = { ...axisOf(axis, scale), showgrid: false };
  if (axis.log || centres.length < 2) return spec;
  const sorted = Float64Array.from(centres).sort();
  const edge = (outer: number, inner: number): number | null =>
    scale.position(1.5 * sorted.at(outer)! - 0.5 * sorted.at(inner)!);
  return { ...spec, range: [edge(0, 1), edge(-1, -2)] };
}

function axisOf({ log, ticks }: Axis, scale: Scale): Spec {
  return {
    title: { text: plain(scale.title) },
    type: log ? "log" : "linear",
    tickvals: ticks?.map((_, index) => index),
    ticktext: ticks?.map(plain),
  };
}

function column(series: readonly Series[], name: "x" | "y"): Numbers[] {
  return series.map((one) => one[name]);
}
