import { column } from "../dataset.js";
import type { Table } from "../dataset.js";
import { quadratures } from "../shared/response.js";
import type { KnobScan } from "./knobs.js";
import { FREQUENCY } from "./tone.js";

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
    Math.min(...pairs.map(([a, b]) => Math.hypot(a.i[row]! - b.i[row]!, a.q[row]! - b.q[row]!))),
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
