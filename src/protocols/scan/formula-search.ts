import { fitCurve } from "../../analysis/curve-fit.js";
import type { Curve, CurveFit, Model, Named } from "../../analysis/curve-fit.js";
import { dot } from "../../analysis/linear.js";
import { windowOf } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import { contrastOf, misfitOf } from "../../analysis/significance.js";
import { argMax, clamp, extent, mean, sum } from "../../analysis/statistics.js";
import { Random } from "../../base/random.js";
import { UnusableData } from "../dataset.js";

type Fit = CurveFit<string>;

/** Starts to try, and the points x starts that the search may cost. */
const SEARCH = { most: 60, fewest: 4, budget: 20_000 };
/** Random values tried for each start, of which the one most like the data is fitted. */
const CANDIDATES = 50;
/** Drawn lengths reach down to this part of the window, and rates up to as many radians in it. */
const MOST_FEATURES = 50;
/** Another fit is better only if chi-squared falls by this many variances: 3 standard deviations. */
const CLEAR_GAIN = 9;
/** The search ends early once this many more starts have led to a fit that leaves no structure. */
const CONFIRMATIONS = 2;

/** Fits a formula of unknown form: from the guesses, unless another start does clearly better. */
export function searchFit(
  points: Points,
  model: Model<string>,
  names: readonly string[],
  guess: ReadonlyMap<string, number>,
): Fit {
  const random = new Random("starts");
  const tries = clamp(SEARCH.budget / points.x.length, SEARCH.fewest, SEARCH.most);
  const plausibleValue = plausibleValues(points);
  let best: Fit | undefined;
  let confirmed = 0;
  for (let trial = 0; trial < tries && confirmed < CONFIRMATIONS; trial++) {
    const draw = (): Named<string> => {
      const values = names.map((name) => {
        const shake = trial === 0 ? 1 : 2 ** random.uniform(-1, 1);
        return [name, guess.has(name) ? guess.get(name)! * shake : plausibleValue(random)] as const;
      });
      return Object.fromEntries(values);
    };
    const candidates = Array.from({ length: guess.size < names.length ? CANDIDATES : 1 }, draw);
    const likeness = candidates.map((values) => likenessOf(points, model(values)));
    const fit = tryFit(points, model, candidates[argMax(likeness)]!);
    if (!fit) continue;
    const gain = best ? gainOver(best, fit) : Infinity;
    const isAsGood = gain > -1;
    // An alias fits as well as the curve that it stands for.
    if (gain > CLEAR_GAIN || (isAsGood && isUndersampled(best!) && !isUndersampled(fit))) {
      [best, confirmed] = [fit, 0];
    } else if (isAsGood && misfitOf(best!) === 0 && !isUndersampled(best!)) {
      confirmed++;
    }
  }
  if (best) return best;
  throw new UnusableData("the model is not finite over the sweep: check it, and give guesses");
}

/** A poor start may lead where the formula is flat or not finite, and the solver gives up. */
function tryFit(points: Points, model: Model<string>, starts: Named<string>): Fit | undefined {
  const unknowns = Object.entries(starts).map(
    ([name, start]) => [name, { start, scale: start }] as const,
  );
  try {
    const fit = fitCurve(points, model, Object.fromEntries(unknowns), { keepOutliers: true });
    return Number.isFinite(fit.chiSquared) ? fit : undefined;
  } catch {
    return undefined;
  }
}

/** The fall in chi-squared. Weights may differ between fits, so their plain residuals are compared. */
function gainOver(other: Fit, fit: Fit): number {
  const squares = ({ residuals }: Fit): number => mean(residuals.map((residual) => residual ** 2));
  return (fit.freedom * (squares(other) - squares(fit))) / squares(fit);
}

/** Draws values of the sizes that the data suggest: a level, a height, a place, a length or a rate. */
function plausibleValues(points: Points): (random: Random) => number {
  const { start, span } = windowOf(points);
  const [low, high] = extent(points.y);
  const sizes = [
    (share: number): number => low + share * (high - low),
    (share: number): number => (2 * share - 1) * (high - low),
    (share: number): number => start + share * span,
    (share: number): number => span / MOST_FEATURES ** share,
    (share: number): number => MOST_FEATURES ** share / span,
  ];
  return (random) => sizes[random.integer(sizes.length)]!(random.uniform());
}

/** How well the curve has the data's form, whatever its height and level, which a fit finds easily. */
function likenessOf({ x, y, group }: Points, curve: Curve): number {
  const form = x.map((at, row) => curve(at, group?.[row] ?? 0));
  const level = mean(form);
  const swing = form.map((value) => value - level);
  // Dividing by 0 or by infinity gives no number, and the lowest rank.
  return Math.abs(dot(swing, y) - sum(swing) * mean(y)) / Math.sqrt(dot(swing, swing)) || 0;
}

/** A cosine at 2.5 points a period leaves the chords between its points by this share of its height. */
const MAX_BULGE = 0.35;
/** Two places, as an alias may cross the chord at one of them. */
const SHARES_OF_A_STEP = [0.3, 0.5];

/** The curve moves between the points of the sweep in a way that they cannot show. */
export function isUndersampled(fit: Fit): boolean {
  const { x, group } = fit.points;
  const limit = MAX_BULGE * contrastOf(fit);
  const at = (place: number): number => fit.predict(place, 0);
  return x.some((right, row) => {
    if (row === 0 || group?.[row]) return false;
    const left = x[row - 1]!;
    return SHARES_OF_A_STEP.some((share) => {
      const chord = (1 - share) * at(left) + share * at(right);
      return !(Math.abs(at(left + share * (right - left)) - chord) <= limit);
    });
  });
}
