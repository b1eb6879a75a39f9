import { fitCurve } from "../../analysis/curve-fit.js";
import type { Curve } from "../../analysis/curve-fit.js";
import { argMin, sum } from "../../analysis/statistics.js";
import { CYCLES_PER_HZ_NS } from "../../base/units.js";
import { believed } from "../dataset.js";
import type { Table } from "../dataset.js";
import { defineProtocol } from "../protocol.js";
import { checkParameters } from "../shared/checks.js";
import { played, playedTable } from "../shared/played.js";
import { curvePlot } from "../shared/plots.js";
import { acquireReferences, piPulseShows, referencedResponse } from "../shared/references.js";
import { WAIT } from "./decay.js";
import { precessionInPulses, ramseySchedule } from "./fringes.js";

/** Each delay is this many times the next: an uneven ratio, so that no detuning hides from all. */
const DELAY_RATIO = 4.3;
const DELAYS = 4;
/** The longest delay turns a qubit at the tolerance by at most this many cycles. */
const CYCLES_AT_TOLERANCE = 1 / 8;
const SIDES = ["above", "below"];
const TRIALS_PER_CYCLE = 16;

/**
 * Each delay is played with the drive a quarter of a fringe above and below the believed frequency.
 * A qubit that is where we believe then reads one half on both sides, and any other splits them.
 */
export const checkFrequency = defineProtocol({
  name: "check_frequency",
  description: "Ten points that tell whether the drive frequency still holds.",
  parameters: checkParameters("Hz", "detuning", 10e3),
  watches: "drive_frequency",
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const precession = precessionInPulses(qubit);
    const longest = Math.min(
      CYCLES_AT_TOLERANCE / (parameters.tolerance * CYCLES_PER_HZ_NS),
      (qubit.parameters.t2 ?? Infinity) / 2,
    );
    const wait = context.onGrid(
      Array.from({ length: DELAYS }, (_, index) => longest / DELAY_RATIO ** (DELAYS - 1 - index)),
    );
    const side = (sign: number): Promise<Table> =>
      context.sweep({
        axes: { wait },
        schedule: (point) => {
          const quarter = 1 / (4 * (point.wait + precession) * CYCLES_PER_HZ_NS);
          return ramseySchedule(
            qubit,
            qubit.need("drive_frequency") + Math.round(sign * quarter),
            point.wait,
          );
        },
      });
    const [above, below] = [await side(1), await side(-1)];
    return {
      above,
      below,
      ...(await acquireReferences(context, "wait")),
      played: playedTable({ precession }),
    };
  },
  fit: (dataset) => {
    const { points, levels } = referencedResponse(dataset, "wait", SIDES);
    const precession = played(dataset, "precession")!;
    const t2 = believed(dataset).t2 ?? Infinity;
    const model =
      ({ detuning, middle }: Record<"detuning" | "middle", number>): Curve =>
      (delay, side) =>
        middle +
        (0.5 - side) *
          levels!.swing.value *
          Math.exp(-delay / t2) *
          Math.sin(2 * Math.PI * detuning * (delay + precession));
    const [shortest, longest] = [points.x[0]! + precession, points.x.at(-1)! + precession];
    const reach = Math.ceil((TRIALS_PER_CYCLE * longest) / shortest);
    const trials = Array.from(
      { length: 2 * reach + 1 },
      (_, index) => (index - reach) / (TRIALS_PER_CYCLE * longest),
    );
    const middle = levels!.middle.value;
    const squares = trials.map((detuning) => {
      const curve = model({ detuning, middle });
      return sum(points.y.map((y, row) => (y - curve(points.x[row]!, points.group![row]!)) ** 2));
    });
    const unknowns = {
      detuning: { start: trials[argMin(squares)]!, scale: 1 / longest },
      middle: { start: middle, scale: 1 },
    };
    return { ...fitCurve(points, model, unknowns, { keepOutliers: true }), levels };
  },
  results: ({ values, errors }) => ({
    deviation: {
      value: values.detuning / CYCLES_PER_HZ_NS,
      error: errors.detuning / CYCLES_PER_HZ_NS,
      unit: "Hz",
    },
  }),
  criteria: [piPulseShows],
  updates: () => [],
  figures: (dataset, fit) => [
    curvePlot(referencedResponse(dataset, "wait", SIDES).points, fit, {
      x: WAIT,
      names: ["drive above", "drive below"],
    }),
  ],
});
