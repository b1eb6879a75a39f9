import { fitCurve } from "../../analysis/curve-fit.js";
import type { CurveFit } from "../../analysis/curve-fit.js";
import { mean } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { column, table } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import type { Axis } from "../figures.js";
import { optional, quantity } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import { doubtful, errorBelow, firstOf, hasContrast, percent } from "../shared/criteria.js";
import { gridOf, heatmap } from "../shared/grid.js";
import { curvePlot } from "../shared/plots.js";
import { atLeast, response, selectRows } from "../shared/response.js";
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
import { GATE_PAIRS, IDEAL_EXCITATIONS, gatePair } from "./gate-pairs.js";

type Pairs = Dataset<{ nshots?: number }>;
type StaircaseFit = CurveFit & { readonly deviation: Estimate };

const PAIRS = [...GATE_PAIRS.keys()];
const PAIR: Axis = { label: "Gate pair", unit: "", ticks: GATE_PAIRS };
/** Root mean square, as a share of the swing: about 2% in amplitude or 300 kHz on 40 ns pulses. */
const MAX_DEVIATION = 0.03;

/** Qibocal stores the pairs in order, as the expectation of Z. */
function staircase(dataset: Pairs): Response {
  const main = table(dataset);
  if (main.pair) return response(dataset, "pair");
  const z = column(main, "prob");
  return response(
    {
      ...dataset,
      tables: { main: { pair: z.map((_, row) => row), prob: z.map((value) => (1 - value) / 2) } },
    },
    "pair",
  );
}

function fitStaircase(dataset: Pairs): StaircaseFit {
  const fit = fitCurve(
    atLeast(PAIRS.length, staircase(dataset)),
    (p) => (pair) => p.low + p.swing * IDEAL_EXCITATIONS[Math.round(pair)]!,
    { low: { start: 0, scale: 1 }, swing: { start: 1, scale: 1 } },
    { keepOutliers: true },
  );
  const swing = Math.abs(fit.values.swing);
  const noise = mean(fit.points.error?.map((error) => error ** 2) ?? [0]);
  const excess = Math.max(0, mean(fit.residuals.map((residual) => residual ** 2)) - noise);
  // The error of a root of a difference of squares, which stays finite where the excess is 0.
  const spread = Math.sqrt(((2 * noise + 4 * excess) * noise) / PAIRS.length);
  const error = Math.sqrt(excess + spread) - Math.sqrt(excess);
  return { ...fit, deviation: { value: Math.sqrt(excess) / swing, error: error / swing } };
}

const isStaircase: Criterion<StaircaseFit> = ({ deviation }) =>
  deviation.value <= MAX_DEVIATION
    ? undefined
    : doubtful(
        `the pairs miss the staircase by ${percent(deviation.value)}: recalibrate the frequency, the amplitude and DRAG`,
      );

export const allxy = defineProtocol({
  name: "allxy",
  description: "21 pairs of gates whose outcomes form a staircase only when the gates are right.",
  parameters: {
    beta_param: optional(quantity("", "DRAG coefficient (ns); the platform's by default")),
  },
  acquire: async (context) => ({
    main: await context.sweep({
      axes: { pair: PAIRS },
      schedule: ({ pair }) =>
        gatePair(context.qubit, GATE_PAIRS[pair]!, context.parameters.beta_param),
    }),
  }),
  fit: fitStaircase,
  results: ({ deviation }) => ({ deviation: { ...deviation, unit: "" } }),
  criteria: [
    hasContrast,
    firstOf<StaircaseFit, unknown>(
      errorBelow("the deviation", MAX_DEVIATION, "", (fit) => fit.deviation),
      isStaircase,
    ),
  ],
  updates: () => [],
  figures: (dataset, fit) => [curvePlot(staircase(dataset), fit, { x: PAIR })],
});

function pairAgainstBeta(dataset: Pairs, name: string): Response {
  const pairs = column(table(dataset), "pair");
  return response(
    {
      ...dataset,
      tables: { main: selectRows(table(dataset), (row) => GATE_PAIRS[pairs[row]!] === name) },
    },
    "beta",
  );
}

export const allxyDrag = defineProtocol({
  name: "allxy_drag_pulse_tuning",
  description: "AllXY against the DRAG coefficient, which its two most sensitive pairs then fix.",
  parameters: BETAS.parameters,
  acquire: async (context) => ({
    main: await context.sweep({
      axes: { beta: betasOf(context), pair: PAIRS },
      schedule: ({ beta, pair }) => gatePair(context.qubit, GATE_PAIRS[pair]!, beta),
    }),
  }),
  fit: (dataset) =>
    fitCrossing(pairAgainstBeta(dataset, "Yp X9"), pairAgainstBeta(dataset, "Xp Y9")),
  results: betaResults,
  criteria: BETA_CRITERIA,
  updates: betaUpdates,
  figures: (dataset, fit) => [
    heatmap(gridOf(table(dataset), "pair", "beta"), { x: PAIR, y: BETA }),
    ...(fit ? [crossingPlot(fit)] : []),
  ],
  retry: BETAS.retry,
});
