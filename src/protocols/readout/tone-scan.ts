import { blobOf, fitDiscriminator, signalToNoise } from "../../analysis/discriminator.js";
import type { Cloud } from "../../analysis/discriminator.js";
import { whiteNoise } from "../../analysis/points.js";
import { binomialError, standardDeviation } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import type { Schedule } from "../../pulses/schedule.js";
import type { Context } from "../context.js";
import { column, table } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { ParameterSet, ValuesOf } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import type { ProposedUpdate, Protocol } from "../protocol.js";
import { firstOf } from "../shared/criteria.js";
import { FIDELITIES, assignsWell, fidelityResults } from "./classification.js";
import { cloudsByPoint, prepare } from "./clouds.js";
import { acquireConfirmed, bestRepeats } from "./confirmation.js";
import type { Settings } from "./confirmation.js";
import {
  SNR,
  hasOptimum,
  measuredAt,
  meritFigure,
  retryKnobs,
  tableOf,
  tune,
  tunedResults,
  tunedUpdates,
} from "./knobs.js";
import type { Knob, KnobScan, Merit, Tuned } from "./knobs.js";
import { assignmentFidelityOf, classify, qndOf } from "./repeated.js";
import type { ByState } from "./repeated.js";

type Readout = (point: Readonly<Record<string, number>>) => Schedule;

/** Classifies both states at each setting of the tone, and gives a row of `classified` for each. */
async function classifyAt(
  context: Context<unknown>,
  settings: Settings,
  readout: Readout,
): Promise<Table> {
  const { qubit, shots } = context;
  const readings = await context.sweepAll<string>({
    axes: { ...settings, state: [0, 1] },
    schedule: (point) => [prepare(qubit, point.state!), readout(point)],
    read: "shots",
  });
  const clouds = readings.map((reading) => cloudsByPoint(reading, shots));
  const rows = Array.from({ length: clouds[0]!.length / 2 }, (_, point) => {
    const [first, second] = clouds.map((each): ByState<Cloud> => [
      each[2 * point]!,
      each[2 * point + 1]!,
    ]);
    const setting = Object.keys(settings).map(
      (name) => [name, readings[0]![name]![2 * point * shots]!] as const,
    );
    return { ...Object.fromEntries(setting), ...classified(first!, second) };
  });
  return tableOf(rows);
}

/** What a scan keeps of one setting's shots, and of a second measurement's if there was one. */
export function classified(first: ByState<Cloud>, second?: ByState<Cloud>): Record<string, number> {
  const { angle, threshold, means, projections, assignmentFidelity } = fitDiscriminator(...first);
  const shots = first[0].i.length;
  const distance = {
    value: Math.hypot(means[1][0] - means[0][0], means[1][1] - means[0][1]),
    error: Math.hypot(...projections.map(standardDeviation)) / Math.sqrt(shots),
  };
  const snr = signalToNoise(distance, first.map(blobOf), 2 * shots);
  const row = {
    assignment_fidelity: assignmentFidelity.value,
    assignment_fidelity_error: assignmentFidelity.error,
    snr: snr.value,
    snr_error: snr.error,
    angle: angle.value,
    threshold: threshold.value,
    i0: means[0][0],
    q0: means[0][1],
    i1: means[1][0],
    q1: means[1][1],
  };
  if (!second) return row;
  const [before, after] = [first, second].map((each) =>
    classify(each, angle.value, threshold.value),
  );
  const [repeat, qnd] = [assignmentFidelityOf(after!), qndOf(before!, after!)];
  return {
    ...row,
    repeat_fidelity: repeat.value,
    repeat_fidelity_error: repeat.error,
    qnd: qnd.value,
    qnd_error: qnd.error,
  };
}

/** Qibocal keeps a fidelity or its complement for each setting, and no error. */
export function withFidelityErrors(points: Table, shots: unknown): Table {
  if (points.assignment_fidelity_error) return points;
  const fidelity = points.error?.map((error) => 1 - error) ?? column(points, "assignment_fidelity");
  const scatter = whiteNoise(fidelity);
  const errorOf = (share: number): number =>
    typeof shots === "number" ? binomialError(share, 2 * shots) : scatter;
  return {
    ...points,
    assignment_fidelity: fidelity,
    assignment_fidelity_error: fidelity.map(errorOf),
  };
}

/** Fidelities crowd below 1, so their complement is drawn, on a logarithmic axis. */
export function mistakesIn(points: Table, name: "assignment_fidelity" | "repeat_fidelity"): Merit {
  const label =
    name === "repeat_fidelity" ? "Assignment error of a second readout" : "Assignment error";
  return {
    axis: { label, unit: "", log: true },
    values: column(points, name).map((fidelity) => 1 - fidelity),
    errors: column(points, `${name}_error`),
    lowerIsBetter: true,
  };
}

/** The signal-to-noise ratio still has a peak where the fidelity has saturated. */
export function snrIn(points: Table): Merit {
  const { snr, snr_error } = points;
  return snr && snr_error
    ? { axis: SNR, values: snr, errors: snr_error }
    : mistakesIn(points, "assignment_fidelity");
}

interface ToneScan<Set extends ParameterSet> {
  readonly name: string;
  readonly description: string;
  readonly parameters: Set;
  readonly knobs: readonly Knob[];
  readonly plan: (context: Context<ValuesOf<Set>>) => { settings: Settings; readout: Readout };
  readonly meritOf: (points: Table) => Merit;
  /** The scan's points from stored data that have no table `main`. */
  readonly foreignPoints?: (dataset: Dataset<unknown>) => Table;
}

/** A protocol that turns the tone's knobs to the best merit, and keeps the threshold found there. */
export function defineToneScan<Set extends ParameterSet>(definition: ToneScan<Set>): Protocol {
  const { name, description, parameters, knobs, plan, meritOf, foreignPoints = table } = definition;
  const scanOf = (points: Table): KnobScan => ({ knobs, points, merit: meritOf(points) });
  const storedScan = (dataset: Dataset<{ nshots?: number }>): KnobScan =>
    scanOf(
      withFidelityErrors(dataset.tables.main ?? foreignPoints(dataset), dataset.parameters.nshots),
    );
  const fidelityAt = (fit: Tuned): Estimate => measuredAt(fit, "assignment_fidelity")!;
  return defineProtocol<ParameterSet, Tuned>({
    name,
    description,
    parameters,
    acquire: (context) => {
      const { settings, readout } = plan(context as Context<never>);
      return acquireConfirmed(settings, (each) => classifyAt(context, each, readout), scanOf);
    },
    fit: (dataset) => tune(storedScan(dataset)),
    results: (fit) => ({
      ...tunedResults(fit),
      ...fidelityResults(fidelityAt(fit)),
      ...tunedResults(fit, "snr", "qnd"),
    }),
    criteria: [
      firstOf<Tuned, unknown>(
        (fit, dataset) => assignsWell({ assignmentFidelity: fidelityAt(fit) }, dataset),
        hasOptimum,
        bestRepeats(scanOf),
      ),
    ],
    updates: (results, _, fit) => [
      ...tunedUpdates(fit),
      ...discriminatorUpdates(fit),
      ...copied(results, FIDELITIES),
    ],
    figures: (dataset, fit) => {
      const scan = storedScan(dataset);
      const mistakes = mistakesIn(scan.points, "assignment_fidelity");
      const merits =
        scan.merit.axis.label === mistakes.axis.label ? [mistakes] : [scan.merit, mistakes];
      return merits.map((merit) => meritFigure({ ...scan, merit }, fit));
    },
    retry: retryKnobs(storedScan),
  });
}

/** The classification that was made at the chosen setting. */
export function discriminatorUpdates({ points, row }: Tuned): ProposedUpdate[] {
  const at = (name: string): number => column(points, name)[row]!;
  const result = "assignment_fidelity";
  return [
    { parameter: "iq_angle", to: at("angle"), result },
    { parameter: "threshold", to: at("threshold"), result },
    { parameter: "mean_gnd_states", to: points.i0 && [at("i0"), at("q0")], result },
    { parameter: "mean_exc_states", to: points.i1 && [at("i1"), at("q1")], result },
  ];
}
