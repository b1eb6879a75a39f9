import { fitDecay } from "../../analysis/decay.js";
import type { DecayFit } from "../../analysis/decay.js";
import type { Context, Read } from "../context.js";
import type { Axis, Plot } from "../figures.js";
import { flag } from "../parameters.js";
import type { Criterion } from "../protocol.js";
import {
  decaysInWindow,
  firstOf,
  followsModel,
  hasContrast,
  relativeErrorBelow,
} from "../shared/criteria.js";
import { curvePlot } from "../shared/plots.js";
import { prefixedRange } from "../shared/ranges.js";
import { atLeast, response } from "../shared/response.js";
import type { Measured, Response } from "../shared/response.js";
import { PRECISION } from "./precision.js";

export const WAIT: Axis = { label: "Delay", unit: "ns" };
export const WAIT_COLUMN = { column: "wait", unit: "ns" } as const;
export const DELAY_BETWEEN_PULSES = prefixedRange(
  "delay_between_pulses",
  "ns",
  "delay between the pi/2 pulses",
);
export const DECAY_PARAMETERS = {
  ...PRECISION,
  single_shot: flag("Store every shot, and not only their mean"),
};

/** Three unknowns, and enough points beside them to judge the fit. */
export const MIN_DECAY_POINTS = 7;
const MAX_DECAY_TIME_ERROR = 0.2;
/** With a free offset, a longer decay is an extrapolation of the curve's bend. */
const MAX_DECAY_WINDOWS = 1;
/** Precise data may be extrapolated this far. */
const EXTRAPOLATION = { windows: 1.5, error: 0.1 };

export function readOf(context: Context<{ single_shot: boolean }>): Read {
  if (!context.parameters.single_shot) return context.read;
  return context.read === "signal" ? "shots" : "states";
}

function decayResponse(measured: Measured): Response {
  return response(measured, "wait", { tables: ["main", "added"] });
}

export function fitRelaxation(measured: Measured): DecayFit {
  return fitDecay(atLeast(MIN_DECAY_POINTS, decayResponse(measured)));
}

/** Slow noise bends the decay of a phase towards a Gaussian. */
export function fitDephasing(measured: Measured): DecayFit {
  return fitDecay(atLeast(MIN_DECAY_POINTS, decayResponse(measured)), { stretch: true });
}

export function decayFigures(measured: Measured, fit?: DecayFit): Plot[] {
  return [
    curvePlot(decayResponse(measured), fit, {
      x: WAIT,
      names: ["data", "added for precision"],
      onFirstCurve: [1],
    }),
  ];
}

export function decayIsDetermined(name: string, windows = MAX_DECAY_WINDOWS): Criterion<DecayFit> {
  return (fit, dataset) => {
    const { value, error } = fit.decayTime;
    const reach =
      error / value <= EXTRAPOLATION.error ? Math.max(windows, EXTRAPOLATION.windows) : windows;
    return firstOf<DecayFit, unknown>(
      decaysInWindow(reach),
      relativeErrorBelow(name, MAX_DECAY_TIME_ERROR, () => fit.decayTime),
    )(fit, dataset);
  };
}

export function decayCriteria(name: string): Criterion<DecayFit>[] {
  return [hasContrast, followsModel, decayIsDetermined(name)];
}
