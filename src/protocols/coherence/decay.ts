import type { DecayFit } from "../../analysis/decay.js";
import type { Context, Read } from "../context.js";
import { flag } from "../parameters.js";
import type { Criterion } from "../protocol.js";
import {
  decaysInWindow,
  firstOf,
  followsModel,
  hasContrast,
  relativeErrorBelow,
} from "../shared/criteria.js";
import { prefixedRange } from "../shared/ranges.js";
import type { Axis } from "../figures.js";

export const WAIT: Axis = { label: "Delay", unit: "ns" };
export const WAIT_COLUMN = { column: "wait", unit: "ns" } as const;
export const DELAY_BETWEEN_PULSES = prefixedRange(
  "delay_between_pulses",
  "ns",
  "delay between the pi/2 pulses",
);
export const SINGLE_SHOT = { single_shot: flag("Store every shot, and not only their mean") };

/** Three unknowns, and enough points beside them to judge the fit. */
export const MIN_DECAY_POINTS = 7;
const MAX_DECAY_TIME_ERROR = 0.2;
/** With a free offset, a longer decay is an extrapolation of the curve's bend. */
const MAX_DECAY_WINDOWS = 1;

export function readOf(context: Context<{ single_shot: boolean }>): Read {
  if (!context.parameters.single_shot) return context.read;
  return context.read === "signal" ? "shots" : "states";
}

export function decayIsDetermined(name: string, windows = MAX_DECAY_WINDOWS): Criterion<DecayFit> {
  return firstOf<DecayFit, unknown>(
    decaysInWindow(windows),
    relativeErrorBelow(name, MAX_DECAY_TIME_ERROR, (fit) => fit.decayTime),
  );
}

export function decayCriteria(name: string): Criterion<DecayFit>[] {
  return [hasContrast, followsModel, decayIsDetermined(name)];
}
