import type { Cloud } from "../../analysis/discriminator.js";
import type { Dataset, Table } from "../dataset.js";
import { withDefault } from "../parameters.js";
import { longTable } from "../shared/arrays.js";
import { remedy } from "../shared/criteria.js";
import { FREQUENCY_RANGE, range } from "../shared/ranges.js";
import { rowsBySetting, tableOf } from "./knobs.js";
import type { Knob } from "./knobs.js";
import { DELAY, measureTwice } from "./repeated.js";
import type { ByState } from "./repeated.js";
import { classified, defineToneScan, mistakesIn, snrIn } from "./tone-scan.js";

const AMPLITUDES = range(
  ["amplitude_start", "amplitude_stop", "amplitude_step"],
  "",
  "amplitude",
  1,
);

/** The best amplitudes are a broad plateau. A sweep that moved would lose one flank, so it grows. */
const retryAmplitudes: Knob["retry"] = (asked, dataset) => {
  if (asked.action === "refine") return AMPLITUDES.retry(asked, dataset);
  const wider = AMPLITUDES.retry(remedy("widen", 2), dataset)!;
  return { ...wider, amplitude_start: wider.amplitude_start! / 2 };
};

export const FREQUENCY: Knob = {
  columns: ["freq", "frequency"],
  result: "frequency",
  parameter: "readout_frequency",
  axis: { label: "Readout frequency", unit: "Hz" },
  retry: FREQUENCY_RANGE.retry,
};

export const AMPLITUDE: Knob = {
  columns: ["amp"],
  result: "amplitude",
  parameter: "readout_amplitude",
  axis: { label: "Readout amplitude", unit: "" },
  retry: retryAmplitudes,
};

export const resonatorFrequency = defineToneScan({
  name: "resonator_frequency",
  description: "The readout frequency that sets the two states furthest apart, with its threshold.",
  parameters: FREQUENCY_RANGE.parameters,
  knobs: [FREQUENCY],
  plan: ({ qubit, parameters }) => ({
    settings: { freq: FREQUENCY_RANGE.values(parameters, () => qubit.need("readout_frequency")) },
    readout: ({ freq }) => [qubit.tune("readout", freq!), qubit.measure()],
  }),
  meritOf: snrIn,
});

export const resonatorAmplitude = defineToneScan({
  name: "resonator_amplitude",
  description: "The readout amplitude with the fewest wrong assignments, with its threshold.",
  parameters: {
    ...AMPLITUDES.parameters,
    amplitude_start: withDefault(AMPLITUDES.parameters.amplitude_start, 0),
    amplitude_stop: withDefault(AMPLITUDES.parameters.amplitude_stop, 1),
  },
  knobs: [AMPLITUDE],
  plan: ({ qubit, parameters }) => ({
    settings: { amp: AMPLITUDES.values(parameters) },
    readout: ({ amp }) => [qubit.measure({ amplitude: amp })],
  }),
  meritOf: (points) => mistakesIn(points, "assignment_fidelity"),
});

export const resonatorOptimization = defineToneScan({
  name: "resonator_optimization",
  description:
    "The readout frequency and amplitude that assign best and disturb the qubit least, with their threshold.",
  parameters: { ...FREQUENCY_RANGE.parameters, ...AMPLITUDES.parameters, ...DELAY },
  knobs: [FREQUENCY, AMPLITUDE],
  plan: (context) => {
    const { qubit, parameters } = context;
    const delay = context.onGrid([parameters.delay])[0]!;
    return {
      settings: {
        amp: AMPLITUDES.values(parameters),
        freq: FREQUENCY_RANGE.values(parameters, () => qubit.need("readout_frequency")),
      },
      readout: ({ amp, freq }) => [qubit.tune("readout", freq!), measureTwice(qubit, delay, amp)],
    };
  },
  // The second readout errs where the first one disturbed the qubit, as well as by its own noise.
  meritOf: (points) => mistakesIn(points, "repeat_fidelity"),
  foreignPoints: classifiedArrays,
});

/** Qibocal keeps every shot, in an array for each prepared state and measurement. */
function classifiedArrays(dataset: Dataset<unknown>): Table {
  const axes = { amp: "amplitudes_swept", freq: "frequencies_swept" };
  const tables = ["0/0", "1/0", "0/1", "1/1"].map((name) => longTable(dataset, name, axes));
  const { amp, freq } = tables[0]!;
  const points = rowsBySetting(tables[0]!, Object.keys(axes)).map((rows) => {
    const pick = (values: Float64Array): Float64Array =>
      Float64Array.from(rows, (row) => values[row]!);
    const clouds = tables.map(({ i, q }) => ({ i: pick(i!), q: pick(q!) }));
    const measurement = (from: number): ByState<Cloud> => [clouds[from]!, clouds[from + 1]!];
    return {
      amp: amp![rows[0]!]!,
      freq: freq![rows[0]!]!,
      ...classified(measurement(0), measurement(2)),
    };
  });
  return tableOf(points);
}
