import { column } from "../dataset.js";
import type { Table } from "../dataset.js";
import { quadratures } from "../shared/response.js";
import type { KnobScan } from "./knobs.js";
import { FREQUENCY } from "./tone.js";

/** Noise puts a point this far from between its neighbours once in a hundred thousand. */
const GLITCH_SIGMAS = 6;

/**
 * The distance in the IQ plane between the two nearest levels, from each level's averaged sweep over
 * the same frequencies. `noise` is that of one point. The levels' means are `i0`, `q0`, `i1`, ...
 */
export function separationScan(sweeps: readonly Table[], noise: number): KnobScan {
  const freq = column(sweeps[0]!, "freq");
  const means = sweeps
    .map(quadratures)
    .map((each) => ({ i: column(each, "i"), q: column(each, "q") }));
  const pairs = means.flatMap((a, level) => means.slice(0, level).map((b) => [a, b] as const));
  const values = freq.map((_, row) =>
    means.every(({ i, q }) => isOnCurve(i, q, row, noise))
      ? Math.min(...pairs.map(([a, b]) => Math.hypot(a.i[row]! - b.i[row]!, a.q[row]! - b.q[row]!)))
      : NaN,
  );
  const columns = means.flatMap(({ i, q }, level) => [
    [`i${level}`, i] as const,
    [`q${level}`, q] as const,
  ]);
  return {
    knobs: [FREQUENCY],
    points: { freq, ...Object.fromEntries(columns) },
    merit: {
      axis: { label: "Distance between the levels", unit: "a.u." },
      values,
      errors: freq.map(() => Math.SQRT2 * noise),
    },
  };
}

/** A point of an arc lies within the circle that spans its neighbours. A glitch, or an end, does not. */
function isOnCurve(i: Float64Array, q: Float64Array, row: number, noise: number): boolean {
  const aside = Math.hypot(
    ...[i, q].map((part) => part[row]! - (part[row - 1]! + part[row + 1]!) / 2),
  );
  const span = Math.hypot(...[i, q].map((part) => part[row + 1]! - part[row - 1]!));
  return aside <= span / 2 + GLITCH_SIGMAS * noise;
}
