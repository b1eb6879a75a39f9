export type Values = readonly number[] | Float64Array;

/** A value and its standard deviation. */
export interface Estimate {
  readonly value: number;
  readonly error: number;
}

export function sum(values: Values): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index]!;
  return total;
}

/** Entry k is the sum of the first k values. */
export function runningSums(values: Float64Array): Float64Array {
  const sums = new Float64Array(values.length + 1);
  values.forEach((value, index) => (sums[index + 1] = sums[index]! + value));
  return sums;
}

export function mean(values: Values): number {
  return sum(values) / values.length;
}

/** The sample standard deviation; 0 for a single value. */
export function standardDeviation(values: Values): number {
  const centre = mean(values);
  let squares = 0;
  for (let index = 0; index < values.length; index++) squares += (values[index]! - centre) ** 2;
  return Math.sqrt(squares / Math.max(1, values.length - 1));
}

export function quantile(values: Values, share: number): number {
  const sorted = Float64Array.from(values).sort();
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)]!;
  return below + (position % 1) * (sorted[Math.ceil(position)]! - below);
}

export function median(values: Values): number {
  return quantile(values, 0.5);
}

export function argMax(values: Values): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) {
    if (values[index]! > values[best]!) best = index;
  }
  return best;
}

export function argMin(values: Values): number {
  return argMax(Float64Array.from(values, (value) => -value));
}

export function extent(values: Values): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    low = Math.min(low, values[index]!);
    high = Math.max(high, values[index]!);
  }
  return [low, high];
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

/** The angle in (-pi, pi]. */
export function wrapAngle(angle: number): number {
  return Math.atan2(Math.sin(angle), Math.cos(angle));
}

/** The error of a share of `shots`. One more shot on each side keeps it above 0 at 0 and 1. */
export function binomialError(share: number, shots: number): number {
  const guarded = (clamp(share, 0, 1) * shots + 1) / (shots + 2);
  return Math.sqrt((guarded * (1 - guarded)) / shots);
}
