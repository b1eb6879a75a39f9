import { formatMeasured, formatValue } from "../base/units.js";
import type { Unit } from "../base/units.js";
import { parameterInfo } from "../platform/parameters.js";
import type { Result } from "../protocols/protocol.js";

export const NOTHING = "–";

const LONGEST_LIST = 6;
const LONGEST_TEXT = 400;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function measured({ value, error, unit }: Result): string {
  return formatMeasured(value, error, unit);
}

export function unitOf(parameter: string): Unit {
  return parameterInfo(parameter)?.unit ?? "";
}

/** Any stored value, short enough for a table's cell. */
export function valueText(value: unknown, unit: Unit = ""): string {
  if (value === null || value === undefined) return NOTHING;
  if (typeof value === "number") return formatValue(value, unit, digitsOf(value, unit));
  if (typeof value === "string") return value;
  if (Array.isArray(value) && value.every((item) => typeof item === "number")) {
    if (value.length > LONGEST_LIST) return counted(value.length, "value");
    return `[${value.map((item) => formatValue(item, "", 4)).join(", ")}]`;
  }
  const json = JSON.stringify(value);
  return json.length > LONGEST_TEXT ? `${json.slice(0, LONGEST_TEXT)}…` : json;
}

/** Enough for a qubit's frequency to the kHz, and for a fidelity's last nines. */
function digitsOf(value: number, unit: Unit): number {
  if (unit === "Hz" && value >= 1e9) return 7;
  return unit === "" ? 5 : 4;
}

/** "+250 kHz"; nothing unless both are numbers. */
export function differenceText(from: unknown, to: unknown, unit: Unit): string {
  if (typeof from !== "number" || typeof to !== "number") return "";
  if (to === from) return "no change";
  return `${to < from ? "−" : "+"}${formatValue(Math.abs(to - from), unit)}`;
}

/** "2026-12-21 02:00:05 UTC": the reader may sit in another zone than the fridge. */
export function timeText(time: string | undefined): string | undefined {
  const date = new Date(time ?? NaN);
  if (Number.isNaN(date.getTime())) return time;
  return `${date.toISOString().slice(0, 19).replace("T", " ")} UTC`;
}

export function durationText(ns: number): string {
  const seconds = Math.round(ns / 1e9);
  if (seconds < 100) return formatValue(ns, "ns");
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  return `${Math.floor(seconds / 3600)} h ${Math.floor((seconds % 3600) / 60)} min`;
}

export function targetName(key: string): string {
  if (key === "") return "All targets";
  return `${key.includes("-") ? "Qubits" : "Qubit"} ${key}`;
}
