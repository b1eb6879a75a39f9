// Figures as Plotly's JSON. What all charts share (fonts, margins, grid) is in templates/charts.js.
import type { Axis, Heatmap, Numbers, Plot, Series } from "../../protocols/figures.js";
import { extent, scaleOf } from "./scale.js";
import type { Scale } from "./scale.js";
import { thinHeatmap, thinSeries } from "./thin.js";
import type { Thinned } from "./thin.js";
import { GREY, mapped, markersOf, plain, tracesOf } from "./traces.js";
import type { Scales, Spec } from "./traces.js";

/** A plot whose x is ms since 1970, and whose points each lead to a page. */
export interface Timeline extends Plot {
  readonly links: readonly string[];
  /** The times that all charts of the page span. */
  readonly period: readonly [number, number];
}

export interface Chart {
  readonly data: readonly Spec[];
  readonly layout: Spec;
  readonly links?: readonly string[];
}

const LEAST_MARGIN_MS = 5000;

export function chartOf(figure: Plot | Timeline | Heatmap): Thinned<Chart> {
  const series = (figure.series ?? []).map(thinSeries);
  const drawn = series.map(({ data }) => data);
  const map = figure.kind === "heatmap" ? thinHeatmap(figure) : undefined;
  const notes = [map, ...series].flatMap((thinned) => thinned?.note ?? []);
  const chart = figure.kind === "plot" ? plotChart(figure, drawn) : mapChart(map!.data, drawn);
  return { data: "links" in figure ? overTime(chart, figure) : chart, note: notes.join(" ") };
}

function plotChart(plot: Plot, series: readonly Series[]): Chart {
  const scales = {
    x: scaleOf(
      plot.x,
      series.map(({ x }) => x),
    ),
    y: scaleOf(plot.y, series.flatMap(ends)),
  };
  const markers = markersOf(plot.markers ?? [], scales);
  const data = [...tracesOf(series, scales), ...markers.traces];
  const xaxis = axisOf(plot.x, scales.x);
  const yaxis = { ...axisOf(plot.y, scales.y), ...(plot.equalAxes && { scaleanchor: "x" }) };
  const showlegend = data.length + markers.shapes.length > 1;
  // Histograms overlap; bars over named positions stand side by side.
  const bars = plot.x.ticks ? {} : { barmode: "overlay", bargap: 0.05 };
  const layout = { xaxis, yaxis, shapes: markers.shapes, showlegend, ...bars };
  if (!plot.residuals?.length) return { data, layout };

  const residuals = plot.residuals.map((one) => thinSeries(one).data);
  const y = scaleOf({ label: "Residual", unit: plot.y.unit }, residuals.flatMap(ends));
  const below = tracesOf(residuals, { x: scales.x, y }, { like: series });
  return {
    data: [...data, ...below.map((trace) => ({ ...trace, yaxis: "y2", showlegend: false }))],
    layout: {
      ...layout,
      xaxis: { ...xaxis, anchor: "y2" },
      yaxis: { ...yaxis, domain: [0.28, 1] },
      yaxis2: {
        title: { text: plain(y.title) },
        domain: [0, 0.22],
        zeroline: true,
        ...centred(residuals, y),
      },
    },
  };
}

/** Zero in the middle, and one round tick on each side of it. */
function centred(residuals: readonly Series[], scale: Scale): Spec {
  const [low, high] = extent(residuals.flatMap(ends));
  const reach = scale.length(Math.max(-low, high));
  if (!reach) return {};
  const decade = 10 ** Math.floor(Math.log10(reach));
  const tick = decade * ([5, 2].find((step) => step * decade <= reach) ?? 1);
  return { range: [-1.15 * reach, 1.15 * reach], tickvals: [-tick, 0, tick] };
}

function overTime({ data, layout }: Chart, { series, links, period }: Timeline): Chart {
  // Plotly would read a number as a time in the browser's own zone.
  const date = (time: number): string => new Date(time).toISOString().slice(0, -1);
  const [first, last] = period;
  const margin = Math.max(0.05 * (last - first), LEAST_MARGIN_MS);
  const range = [first - margin, last + margin].map(date);
  const joined = { mode: "lines+markers", line: { width: 1, color: `${GREY}80` } };
  return {
    data: [{ ...data[0], ...joined, x: Array.from(series[0]!.x, date) }],
    layout: { ...layout, xaxis: { type: "date", range, nticks: 4, hoverformat: "%Y-%m-%d %H:%M" } },
    links,
  };
}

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
  const over = [...tracesOf(series, scales, { overMap: true }), ...markers.traces];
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

/** Where the points, or their error bars, end. */
function ends({ y, error }: Series): Numbers[] {
  if (!error) return [y];
  return [-1, 1].map((side) => y.map((value, index) => value + side * (error[index]! || 0)));
}
