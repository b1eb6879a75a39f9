import { fitCurve } from "../../analysis/curve-fit.js";
import type { Curve, CurveFit, Model, Unknown } from "../../analysis/curve-fit.js";
import { RIVAL_MARGIN } from "../../analysis/oscillation.js";
import { whiteNoise } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import { argMin, extent, sum, wrapAngle } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { linspace } from "../../pulses/sweep.js";
import type { Context } from "../context.js";
import { UnusableData, believed } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { Plot } from "../figures.js";
import { curvePlot } from "../shared/plots.js";
import { referencedResponse } from "../shared/references.js";
import type { Levels } from "../shared/references.js";
import { piRotation } from "./pi-pulse.js";

type Unknowns = "turn" | "phase" | "middle" | "swing" | "decay";
type Flips = Dataset<{ nshots?: number }>;

export interface FlipsFit extends CurveFit<Unknowns> {
  /** The played amplitude over the right one, minus 1. */
  readonly overRotation: Estimate;
  readonly levels?: Levels;
  /** Another over-rotation that fits about as well. */
  readonly rival?: number;
}

const TABLES = ["main", "first"];
/** What a classified readout usually gives, for data that come with no references. */
const USUAL_LEVELS: Levels = {
  middle: { value: 0.5, error: 0.05 },
  swing: { value: 0.85, error: 0.1 },
};
/** References miss by this share of the swing, since their pi pulse is the one in doubt. */
const REFERENCE_DOUBT = 0.02;
/** rad. The opening pi/2 pulse errs as the flips do, up to a detuning or a separate calibration. */
const PHASE_DOUBT = 0.1;
/** Decays over the whole sweep that T1 and T2 may fail to predict. */
const UNEXPECTED_DECAYS = 0.25;
const MIN_REACHED = 0.25;
const TRIALS_PER_FLIP = 12;

/** A pi/2 pulse, then pairs of pi rotations: their error adds up, with its sign. */
export function sweepFlips(
  context: Context<unknown>,
  flips: readonly number[] | Float64Array,
  pulse: { amplitude?: number; rx90: boolean },
): Promise<Table> {
  const { qubit } = context;
  const rotation = piRotation(qubit, pulse.rx90, { amplitude: pulse.amplitude });
  return context.sweep({
    axes: { flips },
    schedule: (point) => [
      qubit.rx90(),
      ...Array.from({ length: 2 * point.flips }, () => rotation).flat(),
      qubit.measure(),
    ],
  });
}

/** `opening` is the angle by which the pi/2 pulse differs from half of a flip's pulse. */
function flipsModel(opening: number): Model<Unknowns> {
  return ({ turn, phase, middle, swing, decay }) =>
    (flips) =>
      middle +
      (swing / 2) * Math.exp(-decay * flips) * Math.sin(turn * (flips + 1 / 4) + opening + phase);
}

/** `openingShare` is the calibrated amplitude, which the opening pulse has, over the flips' one. */
export function fitFlips(dataset: Flips, openingShare = 1): FlipsFit {
  const { points: measured, levels } = referencedResponse(dataset, "flips", TABLES);
  if (!levels && !dataset.tables.main?.prob) {
    throw new UnusableData(
      "a raw signal with no reference states does not show the error's sign: use flipping",
    );
  }
  const { middle, swing } = levels ?? USUAL_LEVELS;
  const doubt = REFERENCE_DOUBT * Math.abs(swing.value);
  // Priors need the points in standard deviations too.
  const noise = Math.max(
    Math.min(whiteNoise(measured.y) || 0, 2 * doubt),
    swing.error * Math.SQRT2,
    doubt / 20,
  );
  const points = measured.error ? measured : { ...measured, error: measured.y.map(() => noise) };
  const most = Math.max(1, extent(points.x)[1]);
  const decay = expectedDecay(dataset);
  const model = flipsModel((Math.PI / 2) * (openingShare - 1));
  const known = (value: number, error: number, scale: number): Unknown => ({
    start: value,
    scale,
    prior: { value, error },
  });
  const fitFrom = (turn: number, keepOutliers: boolean): CurveFit<Unknowns> => {
    // A pi pulse that turns too far or too little leaves the excited reference short.
    const reached = Math.max(
      MIN_REACHED,
      Math.cos((Math.PI / 2) * ((1 + turn / (2 * Math.PI)) * openingShare - 1)) ** 2,
    );
    const missing = levels ? swing.value / reached - swing.value : 0;
    const unsure = doubt + Math.abs(missing) / 4;
    const unknowns = {
      turn: { start: turn, scale: 1 / most },
      phase: known(0, PHASE_DOUBT, 1),
      middle: known(middle.value + missing / 2, Math.hypot(middle.error, unsure), swing.value),
      swing: known(swing.value + missing, Math.hypot(swing.error, unsure), swing.value),
      decay: { ...known(decay, decay + UNEXPECTED_DECAYS / most, 1 / most), min: 0 },
    };
    return fitCurve(points, model, unknowns, { keepOutliers });
  };

  const turns = likelyTurns(points, (turn) =>
    model({ turn, phase: 0, middle: middle.value, swing: swing.value, decay }),
  );
  const [first, second] = turns
    .map((turn) => fitFrom(turn, true))
    .sort((a, b) => a.chiSquared - b.chiSquared);
  const isRival =
    Math.abs(wrapAngle(second!.values.turn - first!.values.turn)) >
      Math.max(1 / most, 5 * first!.errors.turn) &&
    second!.chiSquared - first!.chiSquared < RIVAL_MARGIN * first!.variance;
  const fit = fitFrom(first!.values.turn, false);
  const overRotation = fit.derive(({ turn }) => turn / (2 * Math.PI));
  return { ...fit, overRotation, levels, rival: isRival ? second!.values.turn : undefined };
}

/** The best turn per flip with all else as expected, and the best one away from it. */
function likelyTurns(points: Points, curveOf: (turn: number) => Curve): number[] {
  const most = Math.max(1, extent(points.x)[1]);
  const turns = linspace(-Math.PI, Math.PI, 2 * TRIALS_PER_FLIP * most + 1);
  const squares = turns.map((turn) => {
    const curve = curveOf(turn);
    return sum(points.y.map((y, row) => (y - curve(points.x[row]!, 0)) ** 2));
  });
  const best = turns[argMin(squares)]!;
  const isAway = (index: number): boolean =>
    Math.abs(wrapAngle(turns[index]! - best)) >= Math.PI / most;
  return [best, turns[argMin(squares.map((value, index) => (isAway(index) ? value : Infinity)))]!];
}

/** Per flip, from the decay of a driven qubit: the mean of 1 / T1 and 1 / T2. */
function expectedDecay(dataset: Flips): number {
  const { drive_duration = 0, t1 = Infinity, t2 = Infinity } = believed(dataset);
  return drive_duration * (1 / (t1 || Infinity) + 1 / (t2 || Infinity));
}

export function flipsPlot(dataset: Flips, fit: FlipsFit | undefined): Plot {
  const { points } = referencedResponse(dataset, "flips", TABLES);
  return curvePlot(points, fit, {
    x: { label: "Flips", unit: "" },
    names: ["data", "first flips"],
    onFirstCurve: [1],
  });
}
