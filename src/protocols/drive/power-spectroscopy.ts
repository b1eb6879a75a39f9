import type { LineFit } from "../../analysis/lines.js";
import { argMax } from "../../analysis/statistics.js";
import { column } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Finding } from "../protocol.js";
import { longTable } from "../shared/arrays.js";
import { firstOf } from "../shared/criteria.js";
import { gridOf, heatmap } from "../shared/grid.js";
import { linePlot, lineResults } from "../shared/lines.js";
import { FREQUENCY_RANGE } from "../shared/ranges.js";
import { response, selectRows } from "../shared/response.js";
import { TONE, ZERO_ONE_CRITERIA, fitQubitLine } from "./qubit-spectroscopy.js";
import type { Tone } from "./qubit-spectroscopy.js";
import { AMPLITUDE, AMPLITUDES } from "./rabi-oscillation.js";

interface Row {
  readonly amplitude: number;
  readonly dataset: Tone;
  readonly line: LineFit;
  readonly finding?: Finding;
}

function sweepOf(dataset: Dataset<unknown>): Table {
  return longTable(dataset, "main", { amplitude: "amplitudes", freq: "frequencies" });
}

export const qubitPowerSpectroscopy = defineProtocol({
  name: "qubit_power_spectroscopy",
  description:
    "Qubit spectroscopy against drive amplitude: the weakest tone that shows the 0-1 line.",
  parameters: {
    ...FREQUENCY_RANGE.parameters,
    ...AMPLITUDES.parameters,
    duration: TONE.drive_duration,
  },
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const main = await context.sweep({
      axes: {
        amplitude: AMPLITUDES.values(parameters),
        freq: FREQUENCY_RANGE.values(parameters, () => qubit.need("drive_frequency")),
      },
      schedule: ({ amplitude, freq }) => [
        qubit.tune("drive", freq),
        qubit.square("drive", amplitude, parameters.duration),
        qubit.measure(),
      ],
      read: "signal",
    });
    return { main };
  },
  fit: (dataset): Row => {
    const main = sweepOf(dataset);
    const amplitudes = column(main, "amplitude", "amp");
    const rows: Row[] = [];
    for (const amplitude of [...new Set(amplitudes)].sort((a, b) => Math.abs(a) - Math.abs(b))) {
      const tables = { main: selectRows(main, (row) => amplitudes[row] === amplitude) };
      const tone = {
        ...dataset,
        tables,
        parameters: { drive_amplitude: amplitude, drive_duration: dataset.parameters.duration },
      };
      const line = fitQubitLine(tone);
      rows.push({
        amplitude,
        dataset: tone,
        line,
        finding: firstOf(...ZERO_ONE_CRITERIA)(line, tone),
      });
      if (!rows.at(-1)!.finding) return rows.at(-1)!;
    }
    return rows[argMax(rows.map(({ line }) => line.feature.sigmas))]!;
  },
  results: ({ line, amplitude }) => ({
    ...lineResults(line),
    drive_amplitude: { value: amplitude, error: 0, unit: "" },
  }),
  criteria: [(row: Row) => row.finding],
  updates: (results) => copied(results, { drive_frequency: "frequency" }),
  figures: (dataset, row) => {
    const main = sweepOf(dataset);
    const markers = row && [{ label: "line", x: row.line.centre.value, y: row.amplitude }];
    const map = heatmap(gridOf(main, "freq", main.amp ? "amp" : "amplitude"), {
      x: { label: "Drive frequency", unit: "Hz" },
      y: AMPLITUDE,
      markers,
    });
    return row
      ? [map, linePlot(response(row.dataset, "freq"), row.line, "Drive frequency")]
      : [map];
  },
  retry: FREQUENCY_RANGE.retry,
});
