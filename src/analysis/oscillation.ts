import { bestAliases } from "./aliases.js";
import { fitCurve } from "./curve-fit.js";
import type { Curve, CurveFit, FitOptions, Named, Unknown } from "./curve-fit.js";
import { FREE_EXPONENT, decayTimeOf, envelope, preferredEnvelope } from "./decay.js";
import type { Decaying } from "./decay.js";
import { fitLinear, ones } from "./linear.js";
import { strongestFrequencies } from "./periodogram.js";
import { groupOf, selectPoints, windowOf } from "./points.js";
import type { Points } from "./points.js";
import { contrastOf } from "./significance.js";
import { mean, standardDeviation, wrapAngle } from "./statistics.js";
import type { Estimate } from "./statistics.js";

type Wave = "offset" | "cosine" | "sine" | "frequency";

export interface OscillationOptions {
  /** "none" by default. A `stretched` envelope may lean towards a Gaussian. */
  readonly envelope?: "none" | "exponential" | "stretched";
  /** The fall in chi-squared, in variances, that a stretched envelope must bring. */
  readonly stretchGain?: number;
  /** A known lag of each point, in rad. It gives the frequency a sign; otherwise that is positive. */
  readonly lag?: Curve;
  /** Search the aliases of group 0 up to this frequency. Other groups, off its grid, decide. */
  readonly aliasesUpTo?: number;
}

/** offset + envelope(x) amplitude cos(2 pi frequency x + phase - lag) */
export interface OscillationFit extends CurveFit<Wave>, Decaying {
  /** Cycles per unit of x. */
  readonly frequency: Estimate;
  /** Not negative. */
  readonly amplitude: number;
  /** rad at x = 0, in (-pi, pi]. */
  readonly phase: Estimate;
  /** Another frequency that fits about as well. */
  readonly rival?: number;
  /** The points off the grid, which decide sign and alias, do not lie on the curve. */
  readonly isContradicted?: boolean;
}

interface Guess {
  readonly frequency: number;
  readonly rate: number;
  readonly coefficients: readonly number[];
  readonly squares: number;
}

/** Decay rates to try, in decays per window. */
const TRIAL_DECAYS = [0, 1.5, 4, 12];
/** Cycles per window that the periodogram cannot tell from the offset. */
const SLOW_CYCLES = [0.05, 0.2, 0.4, 0.6, 0.8, 1, 1.25];
const PEAKS = 3;
const LOOSE_CYCLES = [-0.35, 0, 0.35];
/** Guesses that are refined, unless their squares are this many times the best one's. */
const FINALISTS = { count: 4, squares: 2.5 };
/**
 * For the fits of the grid alone. They converge well within this, except with no fringe in the
 * window: there frequency and phase trade off without end, and the curve no longer changes.
 */
const ROUGHLY = { maxSteps: 12 };
/** A second solution within this many variances of chi-squared has odds of about 1 in 20,000. */
export const RIVAL_MARGIN = 20;

export function fitOscillation(all: Points, options: OscillationOptions = {}): OscillationFit {
  const { span } = windowOf(all);
  const plainOptions = {
    ...options,
    envelope: options.envelope === "stretched" ? "exponential" : options.envelope,
  };
  const decays = (options.envelope ?? "none") !== "none";
  const rates = decays ? TRIAL_DECAYS.map((count) => count / span) : [0];

  const folded = foldedGuesses(groupOf(all, 0), rates);
  const onGrid = refine(groupOf(all, 0), folded[0]!, { envelope: plainOptions.envelope }, ROUGHLY);
  // Stray points on the grid go now. Those off it may be all that speaks against an alias.
  const kept = new Set(onGrid.points.x);
  const points = selectPoints(all, (row) => (all.group?.[row] ?? 0) !== 0 || kept.has(all.x[row]!));
  const guesses = onGrid.outliers > 0 ? foldedGuesses(onGrid.points, rates) : folded;
  const hasOffGrid = points.x.length > onGrid.points.x.length;
  const { best, rival } = choose(
    points,
    hasOffGrid ? unfolded(points, guesses, plainOptions) : guesses,
    plainOptions,
  );

  const plain = refine(points, best, plainOptions);
  const mayStretch = options.envelope === "stretched" && plain.decayTime.value < 3 * span;
  const fit = mayStretch
    ? preferredEnvelope(plain, refine(points, guessFrom(plain), options), options.stretchGain)
    : plain;
  return {
    ...fit,
    outliers: fit.outliers + onGrid.outliers,
    rival,
    isContradicted: isContradicted(fit, all, onGrid),
  };
}

/** A point disagrees when it is off by this much noise plus this share of the amplitude. */
const DISAGREEMENT = { sigmas: 4, amplitude: 0.15 };
/** One stray point is always forgiven. */
const MAX_DISAGREEING_SHARE = 0.15;

/**
 * Among hundreds of aliases, one roughly fits any points. So an alias must fit the points off the
 * grid, but for the worst, within this many times the scatter of those on it.
 */
const MAX_ALIAS_SCATTER = 2;

function isContradicted(
  fit: OscillationFit,
  { x, y, group }: Points,
  onGrid: OscillationFit,
): boolean {
  const scatter = standardDeviation(onGrid.residuals);
  const misses = [...x.keys()]
    .filter((row) => group?.[row])
    .map((row) => Math.abs(y[row]! - fit.predict(x[row]!, group![row]!)))
    .sort((a, b) => a - b);
  const limit = DISAGREEMENT.sigmas * scatter + (DISAGREEMENT.amplitude * contrastOf(onGrid)) / 2;
  const disagreeing = misses.filter((miss) => miss > limit);
  if (disagreeing.length > Math.max(1, MAX_DISAGREEING_SHARE * misses.length)) return true;
  const isAlias = Math.abs(fit.frequency.value) * windowOf(onGrid.points).step > 0.5;
  const meanSquare = mean(misses.slice(0, -1).map((miss) => miss ** 2));
  return isAlias && meanSquare > (MAX_ALIAS_SCATTER * scatter) ** 2;
}

/** The best frequencies below the Nyquist frequency. */
function foldedGuesses(points: Points, rates: readonly number[]): Guess[] {
  const { span } = windowOf(points);
  const peaks = [...new Set([0, rates.at(-2) ?? 0])].flatMap((rate) =>
    strongestFrequencies(points, PEAKS, rate),
  );
  const frequencies = [...new Set([...peaks, ...SLOW_CYCLES.map((cycles) => cycles / span)])];
  return finalists(
    frequencies.map((frequency) => tryFrequency(points, frequency, rates)),
    span,
  );
}

/** The signs and aliases of the guesses that fit the points off the grid best. */
function unfolded(points: Points, guesses: readonly Guess[], options: OscillationOptions): Guess[] {
  const main = groupOf(points, 0);
  const { span, step } = windowOf(main);
  const search = { reach: options.aliasesUpTo ?? 0, lag: options.lag };
  const waves = guesses.slice(0, 2).flatMap((guess) => {
    const { frequency, decayTime } = refine(
      main,
      guess,
      { envelope: options.envelope },
      { ...ROUGHLY, keepOutliers: true },
    );
    // Near 0 and near the Nyquist frequency, an even grid leaves the frequency loose.
    const isLoose = Math.min(frequency.value, Math.abs(0.5 / step - frequency.value)) * span < 1;
    const rate = Math.min(1 / decayTime.value, TRIAL_DECAYS.at(-1)! / span);
    return (isLoose ? LOOSE_CYCLES : [0]).map((cycles) => ({
      frequency: frequency.value + cycles / span,
      rate,
    }));
  });
  const candidates = waves.flatMap((wave) =>
    bestAliases(points, wave, search, FINALISTS.count).map((alias) =>
      tryFrequency(points, alias, [wave.rate], options.lag),
    ),
  );
  return finalists(candidates, span);
}

/** Refines the guesses on equal terms, with the same points and weights, and compares them. */
function choose(
  points: Points,
  guesses: readonly Guess[],
  options: OscillationOptions,
): { best: Guess; rival?: number } {
  if (guesses.length === 1) return { best: guesses[0]! };
  const even = points.shots ? { ...points, shots: undefined, error: undefined } : points;
  const solutions = guesses
    .map((guess) => refine(even, guess, options, { keepOutliers: true }))
    .sort((a, b) => a.chiSquared - b.chiSquared);
  const first = solutions[0]!;
  const distinct = Math.max(0.25 / windowOf(points).span, 3 * first.frequency.error);
  const rival = solutions.find(
    ({ frequency, chiSquared }) =>
      Math.abs(frequency.value - first.frequency.value) > distinct &&
      chiSquared - first.chiSquared < RIVAL_MARGIN * first.variance,
  );
  return { best: guessFrom(first), rival: rival?.frequency.value };
}

/** The best amplitudes and rate at one frequency: a linear problem for each rate. */
function tryFrequency(
  points: Points,
  frequency: number,
  rates: readonly number[],
  lag?: Curve,
): Guess {
  const angles = points.x.map(
    (x, row) => 2 * Math.PI * frequency * x - (lag?.(x, points.group?.[row] ?? 0) ?? 0),
  );
  const waves = [angles.map(Math.cos), angles.map(Math.sin)];
  const constant = ones(angles.length);
  const trials = rates.map((rate) => {
    const sizes = points.x.map((x) => envelope(x, rate, 1));
    const columns = waves.map((wave) => wave.map((value, row) => value * sizes[row]!));
    return { frequency, rate, ...fitLinear([constant, ...columns], points.y) };
  });
  return trials.reduce((best, trial) => (trial.squares < best.squares ? trial : best));
}

function finalists(guesses: readonly Guess[], span: number): Guess[] {
  const chosen: Guess[] = [];
  for (const guess of guesses.toSorted((a, b) => a.squares - b.squares)) {
    if (
      chosen.length === FINALISTS.count ||
      guess.squares > FINALISTS.squares * (chosen[0]?.squares ?? Infinity)
    )
      break;
    if (chosen.every(({ frequency }) => Math.abs(frequency - guess.frequency) > 0.5 / span))
      chosen.push(guess);
  }
  return chosen;
}

function guessFrom({ values, decayTime, chiSquared }: OscillationFit): Guess {
  const coefficients = [values.offset, values.cosine, values.sine];
  return {
    frequency: values.frequency,
    rate: 1 / decayTime.value,
    coefficients,
    squares: chiSquared,
  };
}

function refine(
  points: Points,
  guess: Guess,
  options: OscillationOptions,
  fitOptions: FitOptions = {},
): OscillationFit {
  const { span, step } = windowOf(points);
  const { envelope: shape = "none", lag } = options;
  const [offset = 0, cosine = 0, sine = 0] = guess.coefficients;
  const scale = standardDeviation(points.y);
  const unknowns = {
    offset: { start: offset, scale },
    cosine: { start: cosine, scale },
    sine: { start: sine, scale },
    frequency: { start: guess.frequency, scale: 1 / span, min: lag ? undefined : 0.01 / span },
    ...(shape !== "none" && {
      rate: { start: guess.rate, scale: 1 / span, min: 0, max: 2 / step },
    }),
    ...(shape === "stretched" && { exponent: FREE_EXPONENT }),
  } as Record<Wave | "rate" | "exponent", Unknown>;
  const model = (p: Named<Wave> & Partial<Named<"rate" | "exponent">>): Curve => {
    const { offset, frequency, rate = 0, exponent = 1 } = p;
    const [size, phase] = [Math.hypot(p.cosine, p.sine), Math.atan2(-p.sine, p.cosine)];
    return (x, group) =>
      offset +
      size *
        envelope(x, rate, exponent) *
        Math.cos(2 * Math.PI * frequency * x + phase - (lag ? lag(x, group) : 0));
  };
  const fit = fitCurve<Wave | "rate" | "exponent">(points, model, unknowns, fitOptions);
  const { values } = fit;
  const phase = Math.atan2(-values.sine, values.cosine);
  return {
    ...fit,
    frequency: { value: values.frequency, error: fit.errors.frequency },
    amplitude: Math.hypot(values.cosine, values.sine),
    phase: fit.derive((p) => phaseNear(phase, p)),
    decayTime: shape === "none" ? { value: Infinity, error: Infinity } : decayTimeOf(fit),
    exponent: "exponent" in unknowns ? values.exponent : 1,
  };
}

/** The wave's phase, on the branch around `reference` so that a small change cannot wrap it. */
function phaseNear(reference: number, { cosine, sine }: Named<Wave>): number {
  return reference + wrapAngle(Math.atan2(-sine, cosine) - reference);
}

/** The x at which the cosine's argument is `angle`, with its error. */
export function whereAngleIs(fit: OscillationFit, angle: number): Estimate {
  return fit.derive((p) => (angle - phaseNear(fit.phase.value, p)) / (2 * Math.PI * p.frequency));
}
