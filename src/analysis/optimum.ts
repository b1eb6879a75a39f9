import { Random } from "../base/random.js";
import { argMax, argMin, extent, mean } from "./statistics.js";
import type { Estimate } from "./statistics.js";

/** A figure of merit on a grid of settings, a row a point. Higher is better. */
export interface Landscape {
  /** Each row's coordinate along each axis. */
  readonly axes: readonly Float64Array[];
  readonly score: Float64Array;
  /** One standard deviation of each score, all above 0. */
  readonly error: Float64Array;
}

/** The optimum along one axis. Its error is the distance to where the true one may lie. */
export interface Bearing extends Estimate {
  /** Whether the score is clearly lower at the first and at the last setting. */
  readonly falls: readonly [below: boolean, above: boolean];
  /** 0 at the first setting and 1 at the last. */
  readonly place: number;
  /** A neighbouring setting is on the peak too, so the step cannot have jumped over its top. */
  readonly isResolved: boolean;
}

export interface Optimum {
  /** Always a measured point, so that what else was measured there holds for it. */
  readonly row: number;
  readonly bearings: readonly Bearing[];
  readonly isFlat: boolean;
}

/** Differences between two scores, in their errors. Within the first, two points are as good. */
const TIED_SIGMAS = 2;
const LOWER_SIGMAS = 4;
/** The best and the worst of a few hundred equal points differ by about 4. */
const STRUCTURE_SIGMAS = 5.5;
const DRAWS = 200;

/**
 * The best point of a noisy scan of any shape. The highest point of a flat top is only the luckiest,
 * so the scan is redrawn within its errors, and the point in the midst of the winners is taken.
 */
export function findOptimum(landscape: Landscape): Optimum {
  const { axes, score } = landscape;
  const top = argMax(score);
  const within = (sigmas: number): number[] =>
    [...score.keys()].filter((row) => lead(landscape, top, row) <= sigmas);
  const winners = redrawnWinners(landscape, within(STRUCTURE_SIGMAS));
  const settings = axes.map((axis) => Float64Array.from(new Set(axis)).sort());
  const steps = settings.map((values) => (values.at(-1)! - values[0]!) / (values.length - 1) || 0);
  const scatter = (row: number, k: number): number =>
    Math.sqrt(mean(winners.map((winner) => (axes[k]![winner]! - axes[k]![row]!) ** 2)));
  const tied = within(TIED_SIGMAS);
  const distances = tied.map((row) =>
    Math.hypot(...steps.map((step, k) => step && scatter(row, k) / step)),
  );
  const row = tied[argMin(distances)]!;
  return {
    row,
    isFlat: within(STRUCTURE_SIGMAS).length === score.length,
    bearings: axes.map((axis, k) => ({
      value: axis[row]!,
      error: Math.hypot(scatter(row, k), steps[k]! / 2),
      ...flanks(landscape, row, axis, settings[k]!),
    })),
  };
}

function lead({ score, error }: Landscape, row: number, other: number): number {
  return (score[row]! - score[other]!) / Math.hypot(error[row]!, error[other]!);
}

function redrawnWinners({ score, error }: Landscape, rows: readonly number[]): number[] {
  // A fixed stream keeps the fit a pure function of the data.
  const random = new Random("optimum");
  return Array.from(
    { length: DRAWS },
    () => rows[argMax(rows.map((row) => score[row]! + error[row]! * random.normal()))]!,
  );
}

function flanks(
  landscape: Landscape,
  row: number,
  axis: Float64Array,
  settings: Float64Array,
): Omit<Bearing, keyof Estimate> {
  const { score } = landscape;
  const bestAt = (setting: number | undefined): number =>
    argMax(score.map((value, other) => (axis[other] === setting ? value : -Infinity)));
  const fallsAt = (setting: number | undefined): boolean =>
    lead(landscape, row, bestAt(setting)) > LOWER_SIGMAS;
  const index = settings.indexOf(axis[row]!);
  const halfway = (score[row]! + extent(score)[0]) / 2;
  return {
    falls: [fallsAt(settings[0]), fallsAt(settings.at(-1))],
    place: index / (settings.length - 1),
    isResolved: [settings[index - 1], settings[index + 1]].some(
      (setting) => setting !== undefined && score[bestAt(setting)]! > halfway,
    ),
  };
}
