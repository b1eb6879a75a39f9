import type { CurveFit } from "../../analysis/curve-fit.js";
import type { Heatmap } from "../figures.js";
import { heatmap } from "./grid.js";
import type { Grid } from "./grid.js";
import { curveSeries, pointSeries } from "./plots.js";
import { centredRange, FREQUENCY_RANGE } from "./ranges.js";
import { onMap } from "./ridge.js";

export const BIASES = centredRange("bias", "V", "bias");

/** A spectroscopy, repeated at each of a line's biases. */
export const MAP_PARAMETERS = { ...FREQUENCY_RANGE.parameters, ...BIASES.parameters };

export function biasMap(
  grid: Grid,
  label: string,
  fit: CurveFit | undefined,
  markers: Heatmap["markers"],
): Heatmap {
  return heatmap(grid, {
    x: { label: "Frequency", unit: "Hz" },
    y: { label, unit: "V" },
    series: fit && [pointSeries("line", fit.points), curveSeries(fit)].map(onMap),
    markers,
  });
}
