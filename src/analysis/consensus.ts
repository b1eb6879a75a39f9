import type { CurveFit } from "./curve-fit.js";
import { selectPoints } from "./points.js";
import type { Points } from "./points.js";
import { argMin } from "./statistics.js";

export type Guess = (x: number) => number;

/** Trial polynomials pass through some of this many points, spread evenly over the data. */
const ANCHORS = 14;
const MAX_ROUNDS = 6;

/** Squared distances from the guess, where no point counts as further away than `tolerance`. */
export function dissent({ x, y }: Points, guess: Guess, tolerance: number): number {
  let total = 0;
  for (let row = 0; row < x.length; row++) {
    total += Math.min(tolerance, Math.abs(y[row]! - guess(x[row]!))) ** 2;
  }
  return total;
}

function subsets(items: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, index) =>
    subsets(items.slice(index + 1), size - 1).map((rest) => [item, ...rest]),
  );
}

/** Lagrange's polynomial through these rows. */
function through({ x, y }: Points, rows: readonly number[]): Guess {
  return (at) => {
    let total = 0;
    for (const row of rows) {
      let term = y[row]!;
      for (const other of rows) if (other !== row) term *= (at - x[other]!) / (x[row]! - x[other]!);
      total += term;
    }
    return total;
  };
}

/** The polynomial that most points lie on, however far the others are (RANSAC, with no chance). */
export function commonPolynomial(points: Points, degree: number, tolerance: number): Guess {
  const count = Math.min(ANCHORS, points.x.length);
  const anchors = Array.from({ length: count }, (_, index) =>
    Math.round((index * (points.x.length - 1)) / (count - 1)),
  );
  const trials = subsets(anchors, degree + 1).map((rows) => through(points, rows));
  return trials[argMin(trials.map((trial) => dissent(points, trial, tolerance)))]!;
}

export function pointsNear(points: Points, guess: Guess, tolerance: number): Points {
  return selectPoints(
    points,
    (row) => Math.abs(points.y[row]! - guess(points.x[row]!)) < tolerance,
  );
}

export interface Consensus<Fit> {
  readonly guess: Guess;
  readonly tolerance: number;
  /** The fewest points that can be fitted. */
  readonly minimum: number;
  readonly fit: (points: Points) => Fit;
}

/** Fits the points near the guess, then those near that fit, until no more join. */
export function fitConsensus<Fit extends CurveFit>(
  points: Points,
  { guess, tolerance, minimum, fit }: Consensus<Fit>,
): Fit | undefined {
  let best: Fit | undefined;
  let count = minimum - 1;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const near = pointsNear(points, (x) => best?.predict(x, 0) ?? guess(x), tolerance);
    if (near.x.length <= count) break;
    count = near.x.length;
    best = fit(near);
  }
  return best;
}
