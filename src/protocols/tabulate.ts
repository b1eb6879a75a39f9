import { binomialError, mean, standardDeviation } from "../analysis/statistics.js";
import type { Experiment, Reading } from "../platform/driver.js";
import { pointCount } from "../pulses/sweep.js";
import type { Read } from "./context.js";
import type { Table } from "./dataset.js";
import type { Numbers } from "./figures.js";

interface Layout {
  readonly axes: readonly (readonly [string, Numbers])[];
  readonly read: Read;
  readonly experiment: Experiment;
  /** Samples per ns. */
  readonly rate: number;
}

/** A reading as a table: the sweep's axes, repeated for each row, beside what was measured. */
export function tabulate(reading: Reading, layout: Layout): Table {
  const measured = measuredColumns(reading, layout);
  const rows = Object.values(measured)[0]!.length;
  let run = rows;
  const axes = layout.axes.map(([name, values]) => {
    run /= values.length;
    const column = new Float64Array(rows);
    for (let row = 0; row < rows; row++)
      column[row] = values[Math.floor(row / run) % values.length]!;
    return [name, column] as const;
  });
  return { ...Object.fromEntries(axes), ...measured };
}

function measuredColumns({ i, q }: Reading, { read, experiment, rate }: Layout): Table {
  const { shots, shape, averaged } = experiment;
  switch (read) {
    case "probability":
      return { prob: i, error: i.map((share) => binomialError(share, shots)) };
    case "states":
      return { state: i };
    case "shots":
      return { i, q };
    case "signal":
      return averaged ? { i, q } : averageShots(i, q, shots);
    case "trace": {
      const samples = i.length / pointCount(shape);
      return { time: i.map((_, row) => (row % samples) / rate), i, q };
    }
  }
}

/** `error` is the error of the mean along the noisiest direction, to a good approximation. */
function averageShots(i: Float64Array, q: Float64Array, shots: number): Table {
  const perPoint = (values: Float64Array, reduce: (part: Float64Array) => number): Float64Array =>
    Float64Array.from({ length: values.length / shots }, (_, point) =>
      reduce(values.subarray(point * shots, (point + 1) * shots)),
    );
  const spreadQ = perPoint(q, standardDeviation);
  const error = perPoint(i, standardDeviation).map(
    (spreadI, point) => Math.max(spreadI, spreadQ[point]!) / Math.sqrt(shots),
  );
  return { i: perPoint(i, mean), q: perPoint(q, mean), error };
}
