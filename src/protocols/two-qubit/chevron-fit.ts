import { fitCurve } from "../../analysis/curve-fit.js";
import type { Curve, CurveFit, Named } from "../../analysis/curve-fit.js";
import { fitLinear, ones } from "../../analysis/linear.js";
import { fitOscillation } from "../../analysis/oscillation.js";
import { windowOf } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import { argMax, argMin, extent, standardDeviation } from "../../analysis/statistics.js";
import { rowOf } from "../shared/grid.js";
import type { Grid } from "../shared/grid.js";

/**
 * `rabi` is the exchange's frequency on resonance, in cycles per ns. `width` is the change of
 * amplitude that detunes by as much, and `bend` the curvature of that detuning. `delay` is the
 * time that the pulse's edges take from its length.
 */
type Name = "offset" | "swing" | "centre" | "width" | "bend" | "rabi" | "delay";

export interface ChevronFit extends CurveFit<Name> {
  /** The lengths are its x, and the amplitudes its y. */
  readonly grid: Grid;
}

/** Rows that swing by this share of the strongest belong to a resonance. */
const RESONANT = 0.75;
/** Widths on each side of the resonance that are fitted: there 6% of the swing is left. */
const REACH = 4;
/** Trial widths and centres, in steps of the amplitude. */
const TRIAL_WIDTHS = Array.from({ length: 16 }, (_, index) => 0.5 * Math.SQRT2 ** index);
const TRIAL_SHIFTS = [-0.4, -0.2, 0, 0.2, 0.4];
/** ns; flux lines rise within a few. */
const EDGE_TIME = 3;

/** Two levels that exchange their population, with the amplitude as each point's group. */
function model(p: Named<Name>): Curve {
  return (length, amplitude) => {
    const distance = amplitude - p.centre;
    const speedUp = 1 + ((distance * (1 + p.bend * distance)) / p.width) ** 2;
    const angle = Math.PI * p.rabi * Math.sqrt(speedUp) * (length - p.delay);
    return p.offset + (p.swing * Math.sin(angle) ** 2) / speedUp;
  };
}

/** Of several resonances, the first that a growing pulse meets is the gate's. */
function resonantRow(grid: Grid): number {
  const swings = grid.ys.map((_, row) => standardDeviation(rowOf(grid, row).y));
  const level = RESONANT * swings[argMax(swings)]!;
  let first = argMin(grid.ys.map((y, row) => (swings[row]! >= level ? Math.abs(y) : Infinity)));
  let last = first;
  while (swings[first - 1]! >= level) first--;
  while (swings[last + 1]! >= level) last++;
  return first + argMax(swings.subarray(first, last + 1));
}

function pointsNear(grid: Grid, centre: number, reach: number): Points {
  const rows = [...grid.ys.keys()].filter((row) => Math.abs(grid.ys[row]! - centre) <= reach);
  const sweeps = rows.map((row) => rowOf(grid, row));
  return {
    x: Float64Array.from(sweeps.flatMap(({ x }) => [...x])),
    y: Float64Array.from(sweeps.flatMap(({ y }) => [...y])),
    group: Float64Array.from(sweeps.flatMap(({ x }, index) => [...x].fill(grid.ys[rows[index]!]!))),
  };
}

export function amplitudeStep({ ys }: Grid): number {
  return windowOf({ x: ys, y: ys }).step;
}

function firstGuess(grid: Grid): Named<Name> {
  const row = resonantRow(grid);
  const step = amplitudeStep(grid);
  const seen = fitOscillation(rowOf(grid, row)).frequency.value;
  const [low, high] = extent(grid.ys);
  const { x, y, group } = pointsNear(grid, grid.ys[row]!, Math.max(8 * step, (high - low) / 6));
  const trials = TRIAL_WIDTHS.flatMap((width) =>
    TRIAL_SHIFTS.map((shift) => {
      const centre = grid.ys[row]! + shift * step;
      const rabi = seen / Math.hypot(1, shift / width);
      // At a sweetspot the detuning goes as the square of the amplitude.
      const bend = 1 / (2 * centre);
      const shape = { offset: 0, swing: 1, centre, width: width * step, bend, rabi, delay: 0 };
      const curve = model(shape);
      const transfer = x.map((length, point) => curve(length, group![point]!));
      const { coefficients, squares } = fitLinear([ones(x.length), transfer], y);
      return { squares, guess: { ...shape, offset: coefficients[0]!, swing: coefficients[1]! } };
    }),
  );
  return trials[argMin(trials.map(({ squares }) => squares))]!.guess;
}

export function fitChevron(grid: Grid): ChevronFit {
  const guess = firstGuess(grid);
  const reach = Math.max(REACH * guess.width, 2.5 * amplitudeStep(grid));
  const bendError = Math.abs(guess.bend);
  const fit = fitCurve<Name>(
    pointsNear(grid, guess.centre, reach),
    model,
    {
      offset: { start: guess.offset, scale: guess.swing },
      swing: { start: guess.swing, scale: guess.swing },
      centre: { start: guess.centre, scale: guess.width },
      width: { start: guess.width, scale: guess.width, min: guess.width / 10 },
      bend: { start: guess.bend, scale: bendError, min: -4 * bendError, max: 4 * bendError },
      rabi: { start: guess.rabi, scale: guess.rabi, min: guess.rabi / 10 },
      delay: { start: 0, scale: EDGE_TIME },
    },
    { keepOutliers: true },
  );
  return { ...fit, grid };
}
