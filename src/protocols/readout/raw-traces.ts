import { defineProtocol } from "../protocol.js";
import {
  EARLIEST_WINDOW,
  TONE,
  acquireTraces,
  echoPlot,
  fitEcho,
  longerWindow,
  offsetResults,
} from "./echo.js";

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
