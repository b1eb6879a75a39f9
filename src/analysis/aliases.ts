import type { Curve } from "./curve-fit.js";
import { envelope } from "./decay.js";
import { solveSymmetric } from "./linear.js";
import { windowOf } from "./points.js";
import type { Points } from "./points.js";
import { commonDivisor } from "./statistics.js";

const MAX_ORDER = 200;

export interface AliasSearch {
  /** The highest frequency worth trying. */
  readonly reach: number;
  readonly lag?: Curve;
}

/** Sums of products of 1, cosine, sine and y: enough to fit the first three to the last. */
class Moments {
  readonly gram = new Float64Array(9);
  readonly projections = new Float64Array(3);

  add(cosine: number, sine: number, y: number): void {
    const { gram, projections } = this;
    gram[0]! += 1;
    gram[3]! += cosine;
    gram[4]! += cosine * cosine;
    gram[6]! += sine;
    gram[7]! += sine * cosine;
    gram[8]! += sine * sine;
    projections[0]! += y;
    projections[1]! += y * cosine;
    projections[2]! += y * sine;
  }

  copy(other: Moments): void {
    this.gram.set(other.gram);
    this.projections.set(other.projections);
  }

  /** The part of the sum of y^2 that the best fit accounts for. */
  explained(): number {
    const solution = solveSymmetric(this.gram, this.projections) ?? [];
    return solution.reduce((total, value, k) => total + value * this.projections[k]!, 0);
  }
}

/**
 * The `count` aliases of a frequency on group 0's grid that best fit the other groups too. Group 0
 * is the same for all of them, so each alias costs only the few points off the grid.
 */
export function bestAliases(
  points: Points,
  wave: { frequency: number; rate: number },
  { reach, lag }: AliasSearch,
  count: number,
): number[] {
  const { start, step } = windowOf(points);
  const highest = 0.5 / resolutionOf(points.x);
  const orders = Math.min(MAX_ORDER, Math.round(reach * step));
  const sizes = points.x.map((x) => envelope(x, wave.rate, 1));
  const offGrid = [...points.x.keys()].filter((row) => points.group![row] !== 0);
  const add = (moments: Moments, row: number, frequency: number): void => {
    const x = points.x[row]!;
    const angle = 2 * Math.PI * frequency * (x - start) - (lag?.(x, points.group![row]!) ?? 0);
    moments.add(sizes[row]! * Math.cos(angle), sizes[row]! * Math.sin(angle), points.y[row]!);
  };
  const aliases: { frequency: number; explained: number }[] = [];
  const all = new Moments();
  for (const folded of [wave.frequency, -wave.frequency]) {
    const onGrid = new Moments();
    points.group!.forEach((group, row) => group === 0 && add(onGrid, row, folded));
    for (let order = -orders; order <= orders; order++) {
      const frequency = folded + order / step;
      if ((frequency < 0 && !lag) || (order !== 0 && Math.abs(frequency) > highest)) continue;
      all.copy(onGrid);
      for (const row of offGrid) add(all, row, frequency);
      aliases.push({ frequency, explained: all.explained() });
    }
  }
  return aliases
    .sort((a, b) => b.explained - a.explained)
    .slice(0, count)
    .map(({ frequency }) => frequency);
}

/** The clock grid that times are on, which has aliases of its own that nothing can tell apart. */
function resolutionOf(x: Float64Array): number {
  if (!x.every(Number.isInteger)) return 0;
  return x.reduce((common, value) => commonDivisor(common, Math.abs(value - x[0]!)), 0);
}
