import type { CurveFit } from "../../analysis/curve-fit.js";
import type { Heatmap } from "../figures.js";
import { heatmap } from "../shared/grid.js";
import type { Grid } from "../shared/grid.js";
import { curveSeries, pointSeries } from "../shared/plots.js";
import { centredRange, FREQUENCY_RANGE } from "../shared/ranges.js";
import { onMap } from "../shared/ridge.js";

export const BIASES = centredRange("bias", "V", "bias");

/** A spectroscopy, repeated at each of a line's biases. */
export const MAP_PARAMETERS = { ...FREQUENCY_RANGE.parameters, ...BIASES.parameters };

export function biasMap(grid: Grid, label: string, fit: CurveFit | undefined, markers: Heatmap["markers"]): Heatmap {
  return heatmap(grid, {
    x: { label: "Frequency", unit: "Hz" },
    y: { label, unit: "V" },
    series: fit && [pointSeries("line", fit.points), curveSeries(fit)].map(onMap),
    markers,
  });
}
