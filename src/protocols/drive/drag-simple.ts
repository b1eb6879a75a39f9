import { table } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { defineProtocol } from "../protocol.js";
import { pointSeries } from "../shared/plots.js";
import { PROBABILITY, response, selectRows } from "../shared/response.js";
import type { Response } from "../shared/response.js";
import {
  BETA,
  BETAS,
  BETA_CRITERIA,
  betaResults,
  betaUpdates,
  betasOf,
  crossingPlot,
  fitCrossing,
} from "./drag.js";
import { gatePair } from "./gate-pairs.js";

const SEQUENCES = ["Yp X9", "Xp Y9"] as const;

/** The two sequences alternate, row by row. */
function sequence(dataset: Dataset<{ nshots?: number }>, index: number): Response {
  return response(
    { ...dataset, tables: { main: selectRows(table(dataset), (row) => row % 2 === index) } },
    "beta",
  );
}

export const dragSimple = defineProtocol({
  name: "drag_simple",
  description: "DRAG coefficient, from where two sequences that err in opposite ways agree.",
  parameters: BETAS.parameters,
  acquire: async (context) => ({
    main: await context.sweep({
      axes: { beta: betasOf(context), sequence: [0, 1] },
      schedule: (point) => gatePair(context.qubit, SEQUENCES[point.sequence]!, point.beta),
    }),
  }),
  fit: (dataset) => fitCrossing(sequence(dataset, 0), sequence(dataset, 1)),
  results: betaResults,
  criteria: BETA_CRITERIA,
  updates: betaUpdates,
  figures: (dataset, fit) => [
    {
      kind: "plot",
      x: BETA,
      y: PROBABILITY,
      series: SEQUENCES.map((name, index) => pointSeries(name, sequence(dataset, index))),
    },
    ...(fit ? [crossingPlot(fit)] : []),
  ],
  retry: BETAS.retry,
});
