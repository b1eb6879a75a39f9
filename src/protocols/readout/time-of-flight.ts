import { findArrival } from "../../analysis/arrival.js";
import { mean } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { configure } from "../../pulses/instructions.js";
import type { Context } from "../context.js";
import { UnusableData, believed } from "../dataset.js";
import type { Dataset, Table, Tables } from "../dataset.js";
import type { Plot } from "../figures.js";
import { NOT_NEGATIVE, POSITIVE, optional, quantity, withDefault } from "../parameters.js";
import type { ValuesOf } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion, Remedy, Results } from "../protocol.js";
import { longTable } from "../shared/arrays.js";
import { doubtful, errorBelow, firstOf, remedy } from "../shared/criteria.js";
import { played, playedTable } from "../shared/played.js";
import { markerAt } from "../shared/plots.js";
import { notice, staleThreshold } from "./stale.js";
import { TIME, traceLines, traceOf, tracePlot } from "./traces.js";
import type { Trace } from "./traces.js";

/** ns; some instruments cannot open a window sooner. Qibocal 0.2 opens its own here. */
const EARLIEST_WINDOW = 24;
/** Samples. A tone that is there sooner may have come before the window opened. */
const MIN_BASELINE = 8;
/** ns; a hundredth of a typical readout. */
const MAX_DELAY_ERROR = 10;
/** A value that moves by fewer of its errors has only been measured again. */
const MOVED_SIGMAS = 4;

const TONE = {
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

interface Echo {
  readonly offsets: readonly [i: Estimate, q: Estimate];
  /** The root mean square of the tone, from its arrival on. */
  readonly signal: Estimate;
  /** ns after the tone was sent. */
  readonly arrival: Estimate;
  readonly samplesBefore: number;
}

/** The tables `main` and `dark`: the inputs with the tone and with none. */
async function acquireTraces(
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
function startOf(dataset: Dataset<unknown>): number | undefined {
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

function fitEcho(dataset: Dataset<unknown>): Echo {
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

function offsetResults({ offsets }: Echo): Results {
  return {
    input_offset_i: { ...offsets[0], unit: "V" },
    input_offset_q: { ...offsets[1], unit: "V" },
  };
}

function echoPlot(dataset: Dataset<unknown>, rest: Partial<Plot> = {}): Plot {
  return tracePlot(traceLines(timedTrace(dataset)), {
    x: { ...TIME, label: "Time since the tone was sent" },
    ...rest,
  });
}

function longerWindow(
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

export const rawTraces = defineProtocol({
  name: "raw_traces",
  description:
    "The averaged inputs while the readout tone returns, to check the line. It changes nothing.",
  parameters: TONE,
  acquire: (context) => acquireTraces(context, EARLIEST_WINDOW),
  fit: fitEcho,
  results: (fit) => ({ signal: { ...fit.signal, unit: "V" }, ...offsetResults(fit) }),
  criteria: [],
  updates: () => [],
  figures: (dataset) => [echoPlot(dataset)],
  retry: longerWindow,
});

const startsInSilence: Criterion<Echo> = ({ samplesBefore }) =>
  samplesBefore >= MIN_BASELINE
    ? undefined
    : doubtful("the tone is there when the window opens: lower window_start", remedy("narrow", 2));

const hasOwnBaseline: Criterion<Echo> = (_, dataset) => {
  if (dataset.tables.dark) return undefined;
  const finding = notice(
    "input_offset_i",
    "the offsets are not updated: the data have no trace without the tone",
  );
  const only = ["input_offset_i", "input_offset_q"];
  if (startOf(dataset) !== undefined) return { ...finding, only };
  return {
    ...finding,
    reason:
      "nothing is updated: the delay counts from the window's start, which the data do not give",
    only: ["time_of_flight", ...only],
  };
};

function movesClouds({ arrival, offsets }: Echo, dataset: Dataset<unknown>): boolean {
  const { time_of_flight = 0, input_offset_i = 0, input_offset_q = 0 } = believed(dataset);
  const before = [time_of_flight, input_offset_i, input_offset_q];
  return [arrival, ...offsets].some(
    ({ value, error }, k) => Math.abs(value - before[k]!) > MOVED_SIGMAS * error,
  );
}

export const timeOfFlight = defineProtocol({
  name: "time_of_flight_readout",
  description: "The delay with which the readout tone returns, and the offsets of the two inputs.",
  parameters: {
    ...TONE,
    window_start: withDefault(
      quantity("ns", "When the trace starts, after the tone is sent", NOT_NEGATIVE),
      EARLIEST_WINDOW,
    ),
  },
  acquire: (context) => acquireTraces(context, context.parameters.window_start),
  fit: fitEcho,
  results: (fit) => ({ time_of_flight: { ...fit.arrival, unit: "ns" }, ...offsetResults(fit) }),
  criteria: [
    firstOf<Echo, unknown>(
      startsInSilence,
      errorBelow("the delay", MAX_DELAY_ERROR, "ns", ({ arrival }) => arrival),
      hasOwnBaseline,
      staleThreshold(movesClouds),
    ),
  ],
  updates: (results, dataset, { arrival }) => {
    const tick = played(dataset, "tick") ?? 1;
    return [
      {
        parameter: "time_of_flight",
        to: tick * Math.round(arrival.value / tick),
        result: "time_of_flight",
      },
      ...copied(results, { input_offset_i: "input_offset_i", input_offset_q: "input_offset_q" }),
    ];
  },
  figures: (dataset, fit) => [
    echoPlot(dataset, { markers: markerAt("arrival", fit?.arrival.value) }),
  ],
  retry: (asked, dataset) =>
    asked.action === "narrow" ? { window_start: 0 } : longerWindow(asked, dataset),
});
