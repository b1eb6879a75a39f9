import { sum } from "../../analysis/statistics.js";
import { column, table, UnusableData } from "../dataset.js";
import { SETTINGS } from "./fringes.js";
import type { Setting, Settings } from "./fringes.js";
import { nativeOf } from "./gate.js";
import type { GateData } from "./gate.js";

/** Over the angles: the probe's population, and the control's after it was flipped back. */
export interface Reading {
  readonly population: Float64Array;
  readonly lost: Float64Array;
}

export interface FringeReadings {
  readonly theta: Float64Array;
  readonly trials: readonly {
    readonly settings: Settings;
    /** By the qubit that holds the state afterwards, then by the control's state. */
    readonly readings: readonly (readonly Reading[])[];
  }[];
}

/** Qibocal keeps a table for each state of the control, and no readout references. */
export const isQibocals = (dataset: GateData): boolean => "I" in dataset.tables;

export function fringeReadings(dataset: GateData): FringeReadings {
  return isQibocals(dataset) ? qibocalReadings(dataset) : ownReadings(dataset);
}

const TABLES = ["first", "second"] as const;

/** A qubit's readings, probabilities or IQ points, on the scale of its own states 0 and 1. */
function populations(dataset: GateData, name: string): Float64Array {
  const [readings, references] = [table(dataset, name), table(dataset, `${name}_reference`)];
  const axes = (readings.prob ? ["prob"] : ["i", "q"]).map((axis) => {
    const [ground = 0, excited = 0] = column(references, axis);
    return { values: column(readings, axis), ground, gap: excited - ground };
  });
  const squaredGap = sum(axes.map(({ gap }) => gap ** 2));
  if (!(squaredGap > 0)) throw new UnusableData("0 and 1 read alike: calibrate the readout first");
  return axes[0]!.values.map(
    (_, row) =>
      sum(axes.map(({ values, ground, gap }) => (values[row]! - ground) * gap)) / squaredGap,
  );
}

function ownReadings(dataset: GateData): FringeReadings {
  const source = table(dataset, TABLES[0]);
  const theta = Float64Array.from(new Set(column(source, "theta")));
  const qubits = TABLES.map((name) => populations(dataset, name));
  const swaps = nativeOf(dataset) === "iSWAP";
  const readingAt = (start: number, holder: number, control: number): Reading => {
    const from = start + (2 * (swaps ? 1 - holder : holder) + control) * theta.length;
    const of = (qubit: number): Float64Array => qubits[qubit]!.subarray(from, from + theta.length);
    return { population: of(holder), lost: of(1 - holder) };
  };
  const rows = 4 * theta.length;
  const trials = Array.from({ length: qubits[0]!.length / rows }, (_, trial) => ({
    settings: Object.fromEntries(SETTINGS.map((name) => [name, source[name]?.[trial * rows]])),
    readings: [0, 1].map((holder) =>
      [0, 1].map((control) => readingAt(trial * rows, holder, control)),
    ),
  }));
  return { theta, trials };
}

/** The lists in data.json that are the axes of Qibocal's arrays, slowest first. */
const QIBOCAL_AXES: Readonly<Record<string, Setting>> = {
  durations: "duration",
  amplitudes: "amplitude",
  rel_amplitudes: "ratio",
};

/** Each array is the probe's readings, then the control's. A sudden net zero has one probe only. */
function qibocalReadings(dataset: GateData): FringeReadings {
  const entries = dataset.parameters as Record<string, unknown>;
  if (nativeOf(dataset) !== "CZ" || Number(entries.gate_repetition ?? 1) !== 1) {
    throw new UnusableData(
      "of Qibocal's fringes, only a single CZ's can be read: measure with qcal",
    );
  }
  const listed = (name: string): number[] | undefined =>
    Array.isArray(entries[name]) && entries[name].length > 0
      ? entries[name].map(Number)
      : undefined;
  const theta = Float64Array.from(listed("thetas") ?? []);
  const grid = Object.entries(QIBOCAL_AXES).reduce<Settings[]>(
    (outer, [entry, name]) =>
      outer.flatMap((each) => listed(entry)?.map((value) => ({ ...each, [name]: value })) ?? each),
    [{}],
  );
  const size = grid.length * theta.length;
  const readingAt = (name: string, trial: number): Reading => {
    const { value, target, control } = table(dataset, name);
    const [probe, other] = [target ?? value?.subarray(0, size), control ?? value?.subarray(size)];
    if (probe?.length !== size || other?.length !== size) {
      throw new UnusableData("this layout of Qibocal's fringes cannot be read: measure with qcal");
    }
    const rows = [trial * theta.length, (trial + 1) * theta.length];
    const population = probe.subarray(...rows);
    if (population.some((share) => share < 0 || share > 1)) {
      throw new UnusableData("these fringes are signals with no references: measure with qcal");
    }
    return { population, lost: other.subarray(...rows) };
  };
  const probes = ["", "reversed/"].filter((prefix) => `${prefix}I` in dataset.tables);
  const trials = grid.map((settings, trial) => ({
    settings,
    readings: probes.map((prefix) => ["I", "X"].map((setup) => readingAt(prefix + setup, trial))),
  }));
  return { theta, trials };
}
