/** The units of every stored number. "" is a pure number: an amplitude, a probability, a count. */
export type Unit = "" | "Hz" | "ns" | "rad" | "V" | "dB" | "dBm" | "K" | "a.u.";

/** Hz times ns, in cycles. */
export const CYCLES_PER_HZ_NS = 1e-9;

/** How to show a stored number: divide it by `factor` and write `symbol`. */
export interface DisplayUnit {
  factor: number;
  symbol: string;
}

const LADDERS: Partial<Record<Unit, readonly (readonly [number, string])[]>> = {
  Hz: [
    [1, "Hz"],
    [1e3, "kHz"],
    [1e6, "MHz"],
    [1e9, "GHz"],
  ],
  ns: [
    [1, "ns"],
    [1e3, "µs"],
    [1e6, "ms"],
    [1e9, "s"],
  ],
  K: [
    [1e-3, "mK"],
    [1, "K"],
  ],
};

export function displayUnit(magnitude: number, unit: Unit): DisplayUnit {
  const ladder = LADDERS[unit] ?? [[1, unit]];
  const [factor, symbol] = ladder.findLast(([size]) => Math.abs(magnitude) >= size) ?? ladder[0]!;
  return { factor, symbol };
}

const withSymbol = (text: string, symbol: string): string => (symbol ? `${text} ${symbol}` : text);

/** `24.3 µs`, to at most `digits` significant digits. */
export function formatValue(value: number, unit: Unit, digits = 3): string {
  const { factor, symbol } = displayUnit(value, unit);
  return withSymbol(String(Number((value / factor).toPrecision(digits))), symbol);
}

/** `24.3(5) µs`: the error in the last digits, two of them where it starts with 1 or 2. */
export function formatMeasured(value: number, error: number | null, unit: Unit): string {
  if (!error || !Number.isFinite(error) || !Number.isFinite(value)) {
    return formatValue(value, unit, unit === "Hz" ? 10 : 6);
  }
  const { factor, symbol } = displayUnit(Math.max(Math.abs(value), error), unit);
  const scaledError = error / factor;
  const leading = Math.floor(Math.log10(scaledError));
  const errorDigits = scaledError / 10 ** leading < 2.95 ? 2 : 1;
  const decimals = Math.min(15, Math.max(0, errorDigits - 1 - leading));
  const shownError = Math.round(scaledError * 10 ** decimals);
  const shownValue = (value / factor).toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
  return withSymbol(`${shownValue}(${shownError})`, symbol);
}
