import { bisector } from "../../analysis/discriminator.js";
import { populations } from "../../analysis/state-lines.js";
import type { StateLines } from "../../analysis/state-lines.js";
import { believed } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion, ProposedUpdate, Protocol, Results } from "../protocol.js";
import {
  doubtful,
  firstOf,
  followsModel,
  percent,
  relativeErrorBelow,
} from "../shared/criteria.js";
import { curvePlot } from "../shared/plots.js";
import { FREQUENCY_RANGE } from "../shared/ranges.js";
import { angleIsKnown } from "./classification.js";
import { prepare } from "./clouds.js";
import { meritFigure, tunedResults, tunedUpdates } from "./knobs.js";
import { fitShift, magnitudesOf } from "./shift-fit.js";
import type { Shift } from "./shift-fit.js";
import { FREQUENCY } from "./tone.js";

const MAX_SHIFT_ERROR = 0.1;
/** With less of the wanted level, its line is the lesser part of what was measured. */
const MIN_PURITY = 0.7;
/** The formula for the coupling is of second order, and the anharmonicity may be a design value. */
const COUPLING_ACCURACY = 0.05;

/** A transmon's shift is g^2 alpha / (delta (delta + alpha)), delta being the qubit less the resonator. */
function couplingResult({ lines, shifts }: Shift, dataset: Dataset<unknown>): Results {
  const { drive_frequency, anharmonicity } = believed(dataset);
  const delta = drive_frequency! - lines.values.centre0!;
  const value = Math.sqrt((-shifts[0]!.value * delta * (delta + anharmonicity!)) / anharmonicity!);
  const error = value * Math.hypot(shifts[0]!.error / shifts[0]!.value / 2, COUPLING_ACCURACY);
  return Number.isFinite(value) ? { coupling: { value, error, unit: "Hz" } } : {};
}

function shiftResults(fit: Shift, dataset: Dataset<unknown>): Results {
  const { levels, lines, shifts, best } = fit;
  const hertz = (name: keyof StateLines["values"]): Results[string] => ({
    ...lines.derive((p) => p[name]!),
    unit: "Hz",
  });
  return {
    dispersive_shift: { ...shifts[0]!, unit: "Hz" },
    ...(shifts[1] && { dispersive_shift_12: { ...shifts[1], unit: "Hz" } }),
    ...tunedResults(best),
    ...Object.fromEntries(levels.map((level) => [`frequency_${level}`, hertz(`centre${level}`)])),
    linewidth: hertz("width"),
    ...couplingResult(fit, dataset),
  };
}

const levelsArePure: Criterion<Shift> = ({ levels, lines }) => {
  const purities = levels.map((level) => populations(lines.values, level, levels.length)[level]!);
  const level = purities.findIndex((purity) => Math.abs(1 - purity) > 1 - MIN_PURITY);
  if (level < 0) return undefined;
  return doubtful(
    `${percent(purities[level]!)} of the shots prepared in level ${level} are in it: recalibrate the pi pulses`,
  );
};

const CRITERIA: readonly Criterion<Shift>[] = [
  ({ lines }, dataset) => followsModel(lines, dataset),
  firstOf<Shift, unknown>(
    levelsArePure,
    relativeErrorBelow("the shift", MAX_SHIFT_ERROR, ({ shifts }) => shifts[0]!),
    relativeErrorBelow("the 1-2 shift", MAX_SHIFT_ERROR, ({ shifts }) => shifts.at(-1)!),
    ({ best: { merit, row } }, dataset) =>
      angleIsKnown(
        { angle: { value: 0, error: merit.errors[row]! / merit.values[row]! } },
        dataset,
      ),
  ),
];

/** The tone moves to the best frequency, and the threshold to halfway between the states there. */
function readoutUpdates({ best }: Shift, dataset: Dataset<unknown>): ProposedUpdate[] {
  const meanOf = (level: number): [number, number] => [
    best.points[`i${level}`]![best.row]!,
    best.points[`q${level}`]![best.row]!,
  ];
  const { angle, threshold } = bisector(meanOf(0), meanOf(1));
  const result = "frequency";
  const staleFidelities = (["assignment_fidelity", "readout_fidelity"] as const).filter(
    (name) => believed(dataset)[name] !== undefined,
  );
  return [
    ...tunedUpdates(best),
    { parameter: "iq_angle", to: angle, result },
    { parameter: "threshold", to: threshold, result },
    { parameter: "mean_gnd_states", to: meanOf(0), result },
    { parameter: "mean_exc_states", to: meanOf(1), result },
    ...staleFidelities.map((parameter) => ({ parameter, to: null, result })),
  ];
}

function shiftProtocol(name: string, description: string, levels: readonly number[]): Protocol {
  return defineProtocol({
    name,
    description,
    parameters: FREQUENCY_RANGE.parameters,
    acquire: async (context) => {
      const { qubit, parameters } = context;
      const tables: Record<string, Table> = {};
      for (const level of levels) {
        tables[level] = await context.sweep({
          axes: { freq: FREQUENCY_RANGE.values(parameters, () => qubit.need("readout_frequency")) },
          schedule: ({ freq }) => [
            qubit.tune("readout", freq),
            prepare(qubit, level),
            qubit.measure(),
          ],
          read: "signal",
        });
      }
      return tables;
    },
    fit: (dataset) => fitShift(dataset, levels),
    results: shiftResults,
    criteria: CRITERIA,
    updates: (results, dataset, fit) => [
      ...copied(results, { dispersive_shift: "dispersive_shift" }),
      // A coupling from the resonator's flux arch rests on fewer assumptions, so it stays.
      ...(believed(dataset).coupling === undefined
        ? copied(results, { coupling: "coupling" })
        : []),
      ...(levels.length === 2 ? readoutUpdates(fit, dataset) : []),
    ],
    figures: (dataset, fit) => {
      const names = levels.map((level) => `prepared ${level}`);
      const markers =
        fit &&
        levels.map((level) => ({ label: String(level), x: fit.lines.values[`centre${level}`] }));
      const lines = curvePlot(magnitudesOf(dataset, levels), fit?.lines, {
        x: FREQUENCY.axis,
        names,
        markers,
      });
      return fit ? [lines, meritFigure(fit.best, fit.best)] : [lines];
    },
    retry: FREQUENCY_RANGE.retry,
  });
}

export const dispersiveShift = shiftProtocol(
  "dispersive_shift",
  "How far the qubit's state moves the resonator, and the readout frequency that shows it best.",
  [0, 1],
);

export const dispersiveShiftQutrit = shiftProtocol(
  "dispersive_shift_qutrit",
  "The resonator for levels 0, 1 and 2, and the frequency that tells all three apart. The readout stays as it is.",
  [0, 1, 2],
);
