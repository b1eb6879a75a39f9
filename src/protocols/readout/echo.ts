import { findArrival } from "../../analysis/arrival.js";
import { mean } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { configure } from "../../pulses/instructions.js";
import type { Context } from "../context.js";
import { UnusableData } from "../dataset.js";
import type { Dataset, Table, Tables } from "../dataset.js";
import type { Plot } from "../figures.js";
import { POSITIVE, optional, quantity } from "../parameters.js";
import type { ValuesOf } from "../parameters.js";
import type { Remedy, Results } from "../protocol.js";
import { longTable } from "../shared/arrays.js";
import { remedy } from "../shared/criteria.js";
import { played, playedTable } from "../shared/played.js";
import { TIME, traceLines, traceOf, tracePlot } from "./traces.js";
import type { Trace } from "./traces.js";

/** ns; some instruments cannot open a window sooner. Qibocal 0.2 opens its own here. */
export const EARLIEST_WINDOW = 24;
/** Samples. A tone that is there sooner may have come before the window opened. */
export const MIN_BASELINE = 8;

export const TONE = {
  readout_amplitude: optional(
    quantity("", "Amplitude of the tone; the platform's by default", POSITIVE),
  ),
  window: optional(
    quantity(
      "ns",
      "Length of the trace; the platform's tone and time of flight together by default",
      POSITIVE,
    ),
  ),
};

export interface Echo {
  readonly offsets: readonly [i: Estimate, q: Estimate];
  /** The root mean square of the tone, from its arrival on. */
  readonly signal: Estimate;
  /** ns after the tone was sent. */
  readonly arrival: Estimate;
  readonly samplesBefore: number;
}

/** The tables `main` and `dark`: the inputs with the tone and with none. */
export async function acquireTraces(
  context: Context<ValuesOf<typeof TONE>>,
  wanted: number,
): Promise<Tables> {
  const { qubit, parameters } = context;
  const start = context.onGrid([wanted])[0]!;
  const window =
    parameters.window ?? qubit.need("readout_duration") + (qubit.parameters.time_of_flight ?? 0);
  const record = (amplitude: number | undefined): Promise<Table> =>
    context.sweep({
      schedule: () => [
        configure(qubit.channel("readout"), "time_of_flight", start),
        qubit.measure({ amplitude, window }),
      ],
      read: "trace",
    });
  return {
    main: await record(parameters.readout_amplitude),
    dark: await record(0),
    played: playedTable({ start, window, tick: context.platform.layout.limits.clock_grid }),
  };
}

/** When the window opened. Qibocal 0.1 leaves that to a platform that it does not store. */
export function startOf(dataset: Dataset<unknown>): number | undefined {
  return (
    played(dataset, "start") ??
    ("intermediate_frequency" in dataset.parameters ? EARLIEST_WINDOW : undefined)
  );
}

function timedTrace(dataset: Dataset<unknown>): Trace {
  const trace = traceOf(longTable(dataset), dataset);
  const start = startOf(dataset) ?? 0;
  return { ...trace, time: trace.time.map((time) => start + time) };
}

export function fitEcho(dataset: Dataset<unknown>): Echo {
  const { time, i, q, noise } = timedTrace(dataset);
  const dark = dataset.tables.dark && traceOf(dataset.tables.dark, dataset);
  const quiet = dark ?? { i: i.subarray(0, 2 * MIN_BASELINE), q: q.subarray(0, 2 * MIN_BASELINE) };
  const error = noise / Math.sqrt(quiet.i.length);
  const offsets = [
    { value: mean(quiet.i), error },
    { value: mean(quiet.q), error },
  ] as const;
  const tone = {
    i: i.map((value) => value - offsets[0].value),
    q: q.map((value) => value - offsets[1].value),
  };
  const sample = findArrival(tone, noise, error);
  if (!sample)
    throw new UnusableData(
      "no tone returns within the window: raise readout_amplitude, lengthen the window or check the line",
      remedy("widen", 2),
    );
  const powers = tone.i.map((value, k) => value ** 2 + tone.q[k]! ** 2).subarray(sample.value);
  return {
    offsets,
    signal: {
      value: Math.sqrt(Math.max(0, mean(powers) - 2 * noise ** 2)),
      error: Math.hypot(noise / Math.sqrt(powers.length), error),
    },
    arrival: { value: time[sample.value]!, error: sample.error * (time[1]! - time[0]!) },
    samplesBefore: sample.value,
  };
}

export function offsetResults({ offsets }: Echo): Results {
  return {
    input_offset_i: { ...offsets[0], unit: "V" },
    input_offset_q: { ...offsets[1], unit: "V" },
  };
}

export function echoPlot(dataset: Dataset<unknown>, rest: Partial<Plot> = {}): Plot {
  return tracePlot(traceLines(timedTrace(dataset)), {
    x: { ...TIME, label: "Time since the tone was sent" },
    ...rest,
  });
}

export function longerWindow(
  asked: Remedy,
  dataset: Dataset<unknown>,
): { window: number; nshots: number } | undefined {
  if (asked.action !== "widen") return undefined;
  // The tone may as well be too weak as too late.
  const { nshots } = dataset.parameters as { nshots: number };
  return {
    window: asked.factor * played(dataset, "window")!,
    nshots: Math.ceil(asked.factor * nshots),
  };
}
