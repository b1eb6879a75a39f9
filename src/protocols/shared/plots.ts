import type { CurveFit } from "../../analysis/curve-fit.js";
import { groupOf } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import { clamp, extent, standardDeviation } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { linspace } from "../../pulses/sweep.js";
import type { Axis, Marker, Plot, Series } from "../figures.js";
import type { Response } from "./response.js";

export interface CurvePlot {
  readonly x: Axis;
  readonly title?: string;
  /** A name for each group of points; "data" by default. */
  readonly names?: readonly string[];
  /** Groups that get no curve of their own, because they lie on the first one's. */
  readonly onFirstCurve?: readonly number[];
  readonly markers?: readonly Marker[];
}

const CURVE_SAMPLES = { min: 200, perPeriod: 16, max: 4000 };

/** Data with error bars, the fitted curve and its residuals. */
export function curvePlot(measured: Response, fit: CurveFit | undefined, options: CurvePlot): Plot {
  const data = withErrorBars(measured, fit);
  const { x, title, markers, names = ["data"] } = options;
  const groups = names
    .map((name, group) => ({ name, group, points: groupOf(data, group) }))
    .filter(({ points }) => points.x.length > 0);
  const series = groups.flatMap(({ name, group, points }) => {
    const hasCurve = fit && !options.onFirstCurve?.includes(group);
    return [pointSeries(name, points), ...(hasCurve ? [curveSeries(fit, group)] : [])];
  });
  const residuals =
    fit &&
    groups.map(({ name, group }) =>
      pointSeries(name, groupOf({ ...fit.points, y: fit.residuals }, group)),
    );
  return { kind: "plot", title, x, y: data.axis, series, residuals, markers };
}

/** An averaged signal comes with no errors, so its bars are the scatter about the fit. */
function withErrorBars(data: Response, fit: CurveFit | undefined): Response {
  if (data.error || !fit) return data;
  const scatter = standardDeviation(fit.residuals);
  return { ...data, error: data.y.map(() => scatter) };
}

export function pointSeries(name: string, { x, y, error }: Points): Series {
  return { name, style: "points", x, y, error };
}

export function curveSeries(fit: CurveFit & { frequency?: Estimate }, group = 0): Series {
  const { min, perPeriod, max } = CURVE_SAMPLES;
  const [start, end] = extent(fit.points.x);
  const periods = Math.abs(fit.frequency?.value ?? 0) * (end - start);
  const x = linspace(start, end, Math.ceil(clamp(perPeriod * periods, min, max)));
  return { name: "fit", style: "fit", x, y: x.map((at) => fit.predict(at, group)) };
}

/** A vertical line, where there is a value to mark. */
export function markerAt(label: string, x: number | undefined): Marker[] {
  return x !== undefined && Number.isFinite(x) ? [{ label, x }] : [];
}
