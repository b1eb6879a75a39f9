import type { Cloud } from "../../analysis/discriminator.js";
import { whiteNoise } from "../../analysis/points.js";
import { mean } from "../../analysis/statistics.js";
import { UnusableData } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { Axis, Plot, Series } from "../figures.js";
import { selectRows } from "../shared/response.js";

/** The two inputs against time, in ns from the start of the window. */
export interface Trace extends Cloud {
  readonly time: Float64Array;
  /** Of one sample of I or Q. */
  readonly noise: number;
}

export const TIME: Axis = { label: "Time", unit: "ns" };
const INPUT: Axis = { label: "Input", unit: "V" };
const MIN_SAMPLES = 50;

/** Qibocal stores no times, and may store one input alone. */
export function traceOf(source: Table, { parameters }: Dataset<unknown>): Trace {
  const rate = (parameters as { sampling_rate?: number }).sampling_rate ?? 1;
  const first = source.i ?? source.samples;
  if (!first) throw new UnusableData("the data hold no trace: check the operation");
  const all = {
    i: first,
    q: source.q ?? first.map(() => 0),
    time: source.time ?? first.map((_, sample) => sample / rate),
  };
  const { i, q, time } = selectRows(all, (row) =>
    Number.isFinite(all.i[row]! + all.q[row]!),
  ) as typeof all;
  if (time.length < MIN_SAMPLES)
    throw new UnusableData(`${time.length} samples are too few: lengthen the window`);
  const noise = Math.max(whiteNoise(i), whiteNoise(q));
  if (!(noise > 0)) throw new UnusableData("the trace is constant: check the acquisition");
  return { i, q, time, noise };
}

/** The means over `count` stretches of equal length. */
export function binned(values: Float64Array, count: number): Float64Array {
  const edge = (bin: number): number => Math.ceil((bin * values.length) / count);
  return Float64Array.from({ length: count }, (_, bin) =>
    mean(values.subarray(edge(bin), edge(bin + 1))),
  );
}

/** A line for I and one for Q. */
export function traceLines({ time, i, q }: Omit<Trace, "noise">, suffix = ""): Series[] {
  return [
    { name: `I${suffix}`, style: "line", x: time, y: i },
    { name: `Q${suffix}`, style: "line", x: time, y: q },
  ];
}

export function tracePlot(series: readonly Series[], rest: Partial<Plot> = {}): Plot {
  return { kind: "plot", x: TIME, y: INPUT, series, ...rest };
}
