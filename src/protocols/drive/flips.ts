import { fitCurve } from "../../analysis/curve-fit.js";
import type { Curve, CurveFit, Named } from "../../analysis/curve-fit.js";
import { whiteNoise } from "../../analysis/points.js";
import { argMin, extent, sum, wrapAngle } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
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
/** rad. The opening pi/2 pulse has an error of its own. */
const PHASE_DOUBT = 0.3;
const TRIALS_PER_FLIP = 12;
const RIVAL_MARGIN = 20;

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

const model =
  ({ turn, phase, middle, swing, decay }: Named<Unknowns>): Curve =>
  (flips) =>
    middle + (swing / 2) * Math.exp(-decay * flips) * Math.sin(turn * flips + phase);

export function fitFlips(dataset: Flips): FlipsFit {
  const { points: measured, levels } = referencedResponse(dataset, "flips", TABLES);
  if (!levels && !dataset.tables.main?.prob) {
    throw new UnusableData(
      "a raw signal with no reference states does not show the error's sign: use flipping",
    );
  }
  const { middle, swing } = levels ?? USUAL_LEVELS;
  const doubt = REFERENCE_DOUBT * Math.abs(swing.value);
  // Priors need the points in standard deviations too.
  const noise = Math.max(whiteNoise(measured.y) || 0, levels ? swing.error : 0, doubt / 20);
  const points = measured.error ? measured : { ...measured, error: measured.y.map(() => noise) };
  const most = Math.max(1, extent(points.x)[1]);
  const decay = expectedDecay(dataset);
  const start = { phase: 0, middle: middle.value, swing: swing.value, decay };

  const count = TRIALS_PER_FLIP * most;
  const turns = Array.from(
    { length: 2 * count + 1 },
    (_, index) => (Math.PI * (index - count)) / count,
  );
  const squares = turns.map((turn) => {
    const curve = model({ ...start, turn, phase: turn / 4 });
    return sum(
      points.y.map((y, row) => ((y - curve(points.x[row]!, 0)) / points.error![row]!) ** 2),
    );
  });
  const fitFrom = (turn: number): CurveFit<Unknowns> =>
    fitCurve(points, model, {
      turn: { start: turn, scale: 1 / most },
      phase: { start: turn / 4, scale: 1, prior: { value: 0, error: PHASE_DOUBT } },
      middle: {
        start: middle.value,
        scale: swing.value,
        prior: { value: middle.value, error: Math.hypot(middle.error, doubt) },
      },
      swing: {
        start: swing.value,
        scale: swing.value,
        prior: {
          value: swing.value,
          error: Math.hypot(swing.error, doubt + Math.abs(swing.value) * (turn / 4) ** 2),
        },
      },
      decay: {
        start: decay,
        scale: 1 / most,
        min: 0,
        prior: { value: decay, error: decay + 0.25 / most },
      },
    });
  const fit = fitFrom(turns[argMin(squares)]!);
  const distance = (turn: number): number => Math.abs(wrapAngle(turn - fit.values.turn));
  const second = fitFrom(
    turns[
      argMin(
        squares.map((value, index) =>
          distance(turns[index]!) > Math.PI / most ? value : Infinity,
        ),
      )
    ]!,
  );
  const isRival =
    distance(second.values.turn) > Math.max(1 / most, 5 * fit.errors.turn) &&
    second.outliers <= fit.outliers &&
    second.chiSquared - fit.chiSquared < RIVAL_MARGIN * fit.variance;
  const overRotation = fit.derive(({ turn }) => turn / (2 * Math.PI));
  return { ...fit, overRotation, levels, rival: isRival ? second.values.turn : undefined };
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
    sharedCurve: true,
  });
}
