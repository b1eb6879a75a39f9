import type { Cloud } from "../../analysis/discriminator.js";
import { table } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import { withDefault } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import { longTable } from "../shared/arrays.js";
import { FREQUENCY_RANGE, range } from "../shared/ranges.js";
import { rowsBySetting, tableOf } from "./knobs.js";
import type { Knob } from "./knobs.js";
import { DELAY, measureTwice } from "./repeated.js";
import type { ByState } from "./repeated.js";
import { acquireToneScan, classified, mistakesIn, snrIn, toneScanAnalysis } from "./tone-scan.js";

const AMPLITUDES = range(
  ["amplitude_start", "amplitude_stop", "amplitude_step"],
  "",
  "amplitude",
  1,
);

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
  retry: AMPLITUDES.retry,
};

export const resonatorFrequency = defineProtocol({
  name: "resonator_frequency",
  description: "The readout frequency that sets the two states furthest apart, with its threshold.",
  parameters: FREQUENCY_RANGE.parameters,
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const main = await acquireToneScan(context, {
      axes: { freq: FREQUENCY_RANGE.values(parameters, () => qubit.need("readout_frequency")) },
      schedule: ({ freq }) => [qubit.tune("readout", freq), qubit.measure()],
    });
    return { main };
  },
  ...toneScanAnalysis([FREQUENCY], table, snrIn),
});

export const resonatorAmplitude = defineProtocol({
  name: "resonator_amplitude",
  description: "The readout amplitude with the fewest wrong assignments, with its threshold.",
  parameters: {
    ...AMPLITUDES.parameters,
    amplitude_start: withDefault(AMPLITUDES.parameters.amplitude_start, 0),
    amplitude_stop: withDefault(AMPLITUDES.parameters.amplitude_stop, 1),
  },
  acquire: async (context) => {
    const main = await acquireToneScan(context, {
      axes: { amp: AMPLITUDES.values(context.parameters) },
      schedule: ({ amp }) => [context.qubit.measure({ amplitude: amp })],
    });
    return { main };
  },
  ...toneScanAnalysis([AMPLITUDE], table, (points) => mistakesIn(points, "assignment_fidelity")),
});

export const resonatorOptimization = defineProtocol({
  name: "resonator_optimization",
  description:
    "The readout frequency and amplitude that assign best and disturb the qubit least, with their threshold.",
  parameters: { ...FREQUENCY_RANGE.parameters, ...AMPLITUDES.parameters, ...DELAY },
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const [delay] = context.onGrid([parameters.delay]);
    const main = await acquireToneScan(context, {
      axes: {
        amp: AMPLITUDES.values(parameters),
        freq: FREQUENCY_RANGE.values(parameters, () => qubit.need("readout_frequency")),
      },
      schedule: ({ amp, freq }) => [qubit.tune("readout", freq), measureTwice(qubit, delay!, amp)],
    });
    return { main };
  },
  // The second readout errs where the first one disturbed the qubit, as well as by its own noise.
  ...toneScanAnalysis(
    [FREQUENCY, AMPLITUDE],
    (dataset) => dataset.tables.main ?? classifiedArrays(dataset),
    (points) => mistakesIn(points, "repeat_fidelity"),
  ),
});

/** Qibocal keeps every shot, in an array for each prepared state and measurement. */
function classifiedArrays(dataset: Dataset<unknown>): Table {
  const axes = { amp: "amplitudes_swept", freq: "frequencies_swept" };
  const tables = ["0-0", "1-0", "0-1", "1-1"].map((name) => longTable(dataset, name, axes));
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
