import type { Points } from "./points.js";
import { sum } from "./statistics.js";
import type { Estimate } from "./statistics.js";

/** The level at which a series starts. Its error covers what creep the tolerance lets in. */
export interface Plateau extends Estimate {
  readonly rows: readonly number[];
}

const STRAY_SIGMAS = 4;
/** One point off the level is a glitch, and this many in a row are its end. */
const STRAYS_AT_END = 2;

/** Follows the points in this order for as long as they keep their level, within `tolerance` and their errors. */
export function plateauOf(points: Points, order: readonly number[], tolerance: number): Plateau {
  const rows = [order[0]!];
  let strays = 0;
  for (const row of order.slice(1)) {
    const { value, error } = weightedMean(points, rows);
    const allowed = Math.max(tolerance, STRAY_SIGMAS * Math.hypot(error, points.error![row]!));
    if (Math.abs(points.y[row]! - value) <= allowed) {
      rows.push(row);
      strays = 0;
    } else if (++strays === STRAYS_AT_END) break;
  }
  const { value, error } = weightedMean(points, rows);
  const squares = weightedMean({ ...points, y: points.y.map((y) => (y - value) ** 2) }, rows).value;
  // The last point may be on the slope already, and outweigh the noisier ones before it.
  const pull = rows.length > 1 ? value - weightedMean(points, rows.slice(0, -1)).value : 0;
  return { value, error: Math.sqrt(error ** 2 + squares + pull ** 2), rows };
}

function weightedMean({ y, error }: Points, rows: readonly number[]): Estimate {
  const weight = sum(rows.map((row) => error![row]! ** -2));
  return {
    value: sum(rows.map((row) => y[row]! / error![row]! ** 2)) / weight,
    error: weight ** -0.5,
  };
}
