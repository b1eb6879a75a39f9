import type { Unit } from "./units.js";

/** One of a written unit is `factor` x 10^`exponent` of the stored unit. */
export interface WrittenUnit {
  readonly unit: Unit;
  readonly exponent: number;
  readonly factor?: number;
}

const seconds = (exponent: number, factor = 1): WrittenUnit => ({ unit: "ns", exponent, factor });

const SYMBOLS: Readonly<Record<string, WrittenUnit>> = {
  ps: seconds(-3),
  ns: seconds(0),
  us: seconds(3),
  ms: seconds(6),
  s: seconds(9),
  sec: seconds(9),
  min: seconds(9, 60),
  minutes: seconds(9, 60),
  h: seconds(9, 3600),
  hour: seconds(9, 3600),
  hours: seconds(9, 3600),
  d: seconds(9, 86_400),
  day: seconds(9, 86_400),
  days: seconds(9, 86_400),
  Hz: { unit: "Hz", exponent: 0 },
  kHz: { unit: "Hz", exponent: 3 },
  KHz: { unit: "Hz", exponent: 3 },
  MHz: { unit: "Hz", exponent: 6 },
  GHz: { unit: "Hz", exponent: 9 },
  rad: { unit: "rad", exponent: 0 },
  mrad: { unit: "rad", exponent: -3 },
  deg: { unit: "rad", exponent: 0, factor: Math.PI / 180 },
  "°": { unit: "rad", exponent: 0, factor: Math.PI / 180 },
  V: { unit: "V", exponent: 0 },
  mV: { unit: "V", exponent: -3 },
  uV: { unit: "V", exponent: -6 },
  dB: { unit: "dB", exponent: 0 },
  dBm: { unit: "dBm", exponent: 0 },
  K: { unit: "K", exponent: 0 },
  mK: { unit: "K", exponent: -3 },
  "%": { unit: "", exponent: -2 },
};

export const UNIT_SYMBOLS: readonly string[] = Object.keys(SYMBOLS);

/** What each stored unit measures, for messages. */
export const DIMENSION_NAMES: Readonly<Record<Unit, string>> = {
  "": "a pure number",
  "a.u.": "a pure number",
  Hz: "a frequency",
  ns: "a time",
  rad: "an angle",
  V: "a voltage",
  dB: "a level in dB",
  dBm: "a power in dBm",
  K: "a temperature",
};

/** Text as word processors and keyboards write it, in ASCII: both micro signs, the minus, spaces. */
export function plainSigns(text: string): string {
  return text
    .replace(/[\u00b5\u03bc]/g, "u")
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/\s+/g, " ")
    .trim();
}

/** Letter case counts: mHz is not MHz. */
export function writtenUnit(symbol: string): WrittenUnit | undefined {
  const plain = plainSigns(symbol);
  return Object.hasOwn(SYMBOLS, plain) ? SYMBOLS[plain] : undefined;
}

/** Shifts the decimal exponent, so that 1.1 us is exactly 1100 ns. */
export function inStoredUnit(value: number, { exponent, factor = 1 }: WrittenUnit): number {
  if (!Number.isFinite(value)) return value;
  const [digits, power] = value.toExponential().split("e");
  return Number(`${digits}e${Number(power) + exponent}`) * factor;
}

const QUANTITY = /^([-+]?(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:e[-+]?\d+)?) ?([a-z°%]*)$/i;

/** `10 us` as 10000 ns. A bare number has no `unit`. Anything else gives undefined. */
export function parseQuantity(text: string): { value: number; unit?: Unit } | undefined {
  const [, digits, symbol] = QUANTITY.exec(plainSigns(text)) ?? [];
  if (digits === undefined) return undefined;
  const value = Number(digits.replaceAll("_", ""));
  if (!symbol) return { value };
  const written = writtenUnit(symbol);
  return written && { value: inStoredUnit(value, written), unit: written.unit };
}
