import type { LineFit } from "../../analysis/lines.js";
import type { Plot } from "../figures.js";
import type { Results } from "../protocol.js";
import { curvePlot, markerAt } from "./plots.js";
import type { Response } from "./response.js";

/** Up to six unknowns, and enough points beside them to judge the fit. */
export const MIN_LINE_POINTS = 12;

export function lineResults({ centre, width }: LineFit): Results {
  return { frequency: { ...centre, unit: "Hz" }, linewidth: { ...width, unit: "Hz" } };
}

export function linePlot(data: Response, fit: LineFit | undefined, label: string): Plot {
  const markers = [
    ...markerAt("line", fit?.centre.value),
    ...markerAt("another feature", fit?.other?.centre),
  ];
  return curvePlot(data, fit, { x: { label, unit: "Hz" }, markers });
}
