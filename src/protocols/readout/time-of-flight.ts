import { believed } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { NOT_NEGATIVE, quantity, withDefault } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import { doubtful, errorBelow, firstOf, remedy } from "../shared/criteria.js";
import { played } from "../shared/played.js";
import { markerAt } from "../shared/plots.js";
import {
  EARLIEST_WINDOW,
  MIN_BASELINE,
  TONE,
  acquireTraces,
  echoPlot,
  fitEcho,
  longerWindow,
  offsetResults,
  startOf,
} from "./echo.js";
import type { Echo } from "./echo.js";
import { notice, staleThreshold } from "./stale.js";

/** ns; a hundredth of a typical readout. */
const MAX_DELAY_ERROR = 10;
/** A value that moves by fewer of its errors has only been measured again. */
const MOVED_SIGMAS = 4;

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
