import { blobOf, fitDiscriminator, signalToNoise } from "../../analysis/discriminator.js";
import type { Cloud } from "../../analysis/discriminator.js";
import { whiteNoise } from "../../analysis/points.js";
import { binomialError, standardDeviation } from "../../analysis/statistics.js";
import type { Context, Sweep } from "../context.js";
import { column } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { ProposedUpdate, ProtocolDefinition } from "../protocol.js";
import { copied } from "../protocol.js";
import { FIDELITIES, assignsWell, fidelityResults } from "./classification.js";
import { cloudsByPoint, prepare } from "./clouds.js";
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

/** Classifies both states at each setting of the tone, and gives a row of `classified` for each. */
export async function acquireToneScan<Axis extends string>(
  context: Context<unknown>,
  { axes, schedule }: Required<Pick<Sweep<Axis>, "axes" | "schedule">>,
): Promise<Table> {
  const { qubit, shots } = context;
  const readings = await context.sweepAll<Axis | "state">({
    axes: { ...axes, state: [0, 1] },
    schedule: (point) => [prepare(qubit, point.state), schedule(point)],
    read: "shots",
  });
  const clouds = readings.map((reading) => cloudsByPoint(reading, shots));
  const rows = Array.from({ length: clouds[0]!.length / 2 }, (_, point) => {
    const [first, second] = clouds.map((each): ByState<Cloud> => [
      each[2 * point]!,
      each[2 * point + 1]!,
    ]);
    const settings = Object.keys(axes).map(
      (name) => [name, readings[0]![name]![2 * point * shots]!] as const,
    );
    return { ...Object.fromEntries(settings), ...classified(first!, second) };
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

type Scanned = Dataset<{ nshots?: number }>;
type Analysis = Pick<
  ProtocolDefinition<Record<never, never>, Tuned, { nshots?: number }>,
  "fit" | "results" | "criteria" | "updates" | "figures" | "retry"
>;

/** All but the acquisition of a protocol that turns these knobs to the best merit. */
export function toneScanAnalysis(
  knobs: readonly Knob[],
  pointsOf: (dataset: Scanned) => Table,
  meritOf: (points: Table) => Merit,
): Analysis {
  const scanOf = (dataset: Scanned): KnobScan => {
    const points = withFidelityErrors(pointsOf(dataset), dataset.parameters.nshots);
    return { knobs, points, merit: meritOf(points) };
  };
  return {
    fit: (dataset) => tune(scanOf(dataset)),
    results: (fit) => ({
      ...tunedResults(fit),
      ...fidelityResults(measuredAt(fit, "assignment_fidelity")!),
      ...tunedResults(fit, "snr", "qnd"),
    }),
    criteria: [
      (fit, dataset) =>
        assignsWell({ assignmentFidelity: measuredAt(fit, "assignment_fidelity")! }, dataset) ??
        hasOptimum(fit, dataset),
    ],
    updates: (results, _, fit) => [
      ...tunedUpdates(fit),
      ...discriminatorUpdates(fit),
      ...copied(results, FIDELITIES),
    ],
    figures: (dataset, fit) => {
      const scan = scanOf(dataset);
      const mistakes = mistakesIn(scan.points, "assignment_fidelity");
      const merits =
        scan.merit.axis.label === mistakes.axis.label ? [mistakes] : [scan.merit, mistakes];
      return merits.map((merit) => meritFigure({ ...scan, merit }, fit));
    },
    retry: retryKnobs(scanOf),
  };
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
