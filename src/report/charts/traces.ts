import type { Marker, Numbers, Series } from "../../protocols/figures.js";
import type { Scale } from "./scale.js";

/** A piece of Plotly's JSON. */
export type Spec = Record<string, unknown>;

export interface Scales {
  readonly x: Scale;
  readonly y: Scale;
}

/** Told apart with the common kinds of colour blindness, and legible on white and on black. */
const COLOURS = ["#3b82d6", "#e8762c", "#1fa584", "#c65fa8", "#c9a100", "#8470e0", "#4aa8c0"];
const SYMBOLS = ["circle", "diamond", "square", "triangle-up", "cross", "triangle-down", "x"];
const OVER_HEATMAP = ["#ff5a5a", "#ffffff", "#ffb000"];
export const GREY = "#7d8896";
const MARKER_COLOUR = "#d6477f";
/** Above this many points, smaller dots keep the curve visible. */
const CROWDED = 150;

/** Plotly reads a subset of HTML in every label, links included. */
export function plain(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export function mapped(values: Numbers, convert: Scale["position"]): (number | null)[] {
  const result = new Array<number | null>(values.length);
  for (let index = 0; index < values.length; index++) result[index] = convert(values[index]!);
  return result;
}

/** Each series' place in the palette. A fit shares that of the series before it. */
function groupsOf(series: readonly Series[]): number[] {
  let group = -1;
  return series.map(({ style }) => (style !== "fit" || group < 0 ? ++group : group));
}

/** One trace for each series. One that has a namesake in `like` takes its colour. */
export function tracesOf(
  series: readonly Series[],
  scales: Scales,
  { overMap = false, like = [] }: { overMap?: boolean; like?: readonly Series[] } = {},
): Spec[] {
  const colours = overMap ? OVER_HEATMAP : COLOURS;
  const [own, theirs] = [groupsOf(series), groupsOf(like)];
  return series.map((one, index) => {
    const group = theirs[like.findIndex(({ name }) => name === one.name)] ?? own[index]!;
    const color = colours[group % colours.length]!;
    return {
      name: plain(one.name),
      x: mapped(one.x, scales.x.position),
      y: mapped(one.y, scales.y.position),
      ...styleOf(one, color, SYMBOLS[group % SYMBOLS.length]!),
      error_y: one.error && {
        array: mapped(one.error, scales.y.length),
        thickness: 1,
        ...(one.style === "bars" ? { color: GREY, width: 4 } : { color: `${color}a0`, width: 0 }),
      },
    };
  });
}

function styleOf({ style, x, y }: Series, color: string, symbol: string): Spec {
  switch (style) {
    case "points": {
      const size = x.length > CROWDED ? 3.5 : 5.5;
      return { mode: "markers", marker: { color, symbol, size, opacity: 0.75 } };
    }
    case "cloud":
      return { mode: "markers", marker: { color, symbol, size: 3.5, opacity: 0.45 } };
    case "line": {
      // A curve from zero to zero is a waveform, whose edges may hide behind the axes.
      const area = y[0] === 0 && y.at(-1) === 0 && { fill: "tozeroy", fillcolor: `${color}26` };
      return { mode: "lines", line: { color, width: 1.5 }, ...area };
    }
    case "fit":
      return { mode: "lines", line: { color, width: 2 }, hoverinfo: "skip" };
    case "bars":
      return { type: "bar", marker: { color, opacity: 0.7 } };
  }
}

const DASHES = ["dash", "dot", "dashdot"];

/** A marker with both coordinates is a trace; with one, a line. The legend names both. */
export function markersOf(
  markers: readonly Marker[],
  scales: Scales,
): { traces: Spec[]; shapes: Spec[] } {
  const traces: Spec[] = [];
  const shapes: Spec[] = [];
  for (const marker of markers) {
    const name = plain(marker.label);
    const x = scales.x.position(marker.x ?? NaN);
    const y = scales.y.position(marker.y ?? NaN);
    if (x !== null && y !== null) {
      const symbol = ["x", "cross", "star"][traces.length % 3];
      const style = { color: MARKER_COLOUR, symbol, size: 11, line: { color: "#fff", width: 1 } };
      traces.push({ name, x: [x], y: [y], mode: "markers", marker: style });
    } else if (x !== null || y !== null) {
      const ends =
        x === null
          ? { xref: "x domain", x0: 0, x1: 1, y0: y, y1: y }
          : { yref: "y domain", y0: 0, y1: 1, x0: x, x1: x };
      const line = { color: MARKER_COLOUR, width: 1.25, dash: DASHES[shapes.length % 3] };
      shapes.push({ type: "line", name, showlegend: name !== "", line, ...ends });
    }
  }
  return { traces, shapes };
}
