import { displayUnit, formatValue } from "../../base/units.js";
import type { Axis, Numbers } from "../../protocols/figures.js";

/** Below this share of its own value, a span would need ticks of over six digits. */
const NARROW_SPAN = 1e-4;
/** Digits kept across an axis: far finer than a screen, and a third of the size of all 17. */
const KEPT_DIGITS = 6;

/** How one axis shows stored numbers. */
export interface Scale {
  readonly title: string;
  /** null, which leaves a gap, for what is not a finite number. */
  readonly position: (value: number) => number | null;
  /** For a difference of values, such as an error. */
  readonly length: (value: number) => number | null;
}

/** The least and greatest finite value; both 0 where there is none. */
export function extent(lists: readonly Numbers[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      if (!Number.isFinite(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : [0, 0];
}

/** Picks the unit's prefix, and an offset where the values differ only in their last digits. */
export function scaleOf(axis: Axis, lists: readonly Numbers[]): Scale {
  const [low, high] = extent(lists);
  const offset = axis.unit === "Hz" && !axis.log ? offsetOf(low, high) : 0;
  const reach = Math.max(Math.abs(low - offset), Math.abs(high - offset));
  const { factor, symbol } = displayUnit(reach, axis.unit);
  const round = rounder((high - low || reach || 1) / factor, axis.log);
  const sign = offset > 0 ? "−" : "+";
  const name = offset
    ? `${axis.label} ${sign} ${formatValue(Math.abs(offset), axis.unit, 12)}`
    : axis.label;
  return {
    title: symbol ? `${name} (${symbol})` : name,
    position: (value) => round((value - offset) / factor),
    length: (value) => round(value / factor),
  };
}

function offsetOf(low: number, high: number): number {
  const span = high - low;
  if (span === 0 || span > NARROW_SPAN * Math.abs(low)) return 0;
  const step = 10 ** Math.ceil(Math.log10(span));
  return Math.round((low + high) / 2 / step) * step;
}

function rounder(span: number, log = false): (value: number) => number | null {
  const steps = 10 ** (KEPT_DIGITS - Math.floor(Math.log10(span)));
  return (value) => {
    if (!Number.isFinite(value)) return null;
    return log ? Number(value.toPrecision(KEPT_DIGITS)) : Math.round(value * steps) / steps;
  };
}
