import type { Axis, Plot } from "../figures.js";
import { curvePlot } from "../shared/plots.js";
import { excessOf } from "./settling.js";
import type { Settling } from "./settling.js";

export const DURATION: Axis = { label: "Flux pulse length", unit: "ns" };

/** The step response is drawn from the phase's slope over about this many parts of the sweep. */
const DRAWN_PARTS = 15;

export function settlingPlots(fit: Settling): Plot[] {
  const { values, sensitivity } = fit;
  const excess = excessOf(fit);
  const curve = (at: number): number => fit.predict(at, 0) - values.offset - values.rate * at;
  const lag = Math.max(1, Math.round(excess.x.length / DRAWN_PARTS));
  const pairs = (combine: (early: number, late: number) => number): Float64Array =>
    excess.x.slice(lag).map((_, row) => combine(row, row + lag));
  const { x, y, error } = excess;
  const perPhase = (a: number, b: number): number => 1 / (sensitivity.linear * (x[b]! - x[a]!));
  const step = {
    x: pairs((a, b) => (x[a]! + x[b]!) / 2),
    y: pairs((a, b) => 1 + (y[b]! - y[a]!) * perPhase(a, b)),
    error: pairs((a, b) => Math.abs(Math.hypot(error![a]!, error![b]!) * perPhase(a, b))),
  };
  const response = curvePlot({ ...step, axis: { label: "Step response", unit: "" } }, undefined, {
    x: { label: "Time in the pulse", unit: "ns" },
  });
  const fitted = x.map((at) => 1 + values.overshoot * Math.exp(-at / values.settling));
  const axis: Axis = { label: "Phase beyond the settled detuning's", unit: "rad" };
  return [
    { ...response, series: [...response.series, { name: "fit", style: "fit", x, y: fitted }] },
    curvePlot({ ...excess, axis }, { ...fit, predict: curve }, { x: DURATION }),
  ];
}
