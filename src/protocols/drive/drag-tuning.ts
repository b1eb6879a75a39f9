import { fitOscillation, whereAngleIs } from "../../analysis/oscillation.js";
import type { OscillationFit } from "../../analysis/oscillation.js";
import { groupOf, windowOf } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import { fitPolynomial, vertexOf } from "../../analysis/polynomial.js";
import { argMin, commonDivisor, sum } from "../../analysis/statistics.js";
import { believed } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import { count, withDefault } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion, Finding } from "../protocol.js";
import { doubtful, hasNoRival, resolvedByStep } from "../shared/criteria.js";
import { played, playedTable } from "../shared/played.js";
import { curvePlot, markerAt, pointSeries } from "../shared/plots.js";
import { atLeast, response } from "../shared/response.js";
import {
  BETA,
  BETAS,
  BETA_CRITERIA,
  MIN_BETAS,
  betaResults,
  betaUpdates,
  betasOf,
} from "./drag.js";
import type { BetaFit } from "./drag.js";

type Tuning = Dataset<{ nshots?: number; nflips: number }>;
type TuningFit = BetaFit & { readonly doubt?: Finding };

/** A second sweep has this share of the flips, so that only the true minimum is common to both. */
const FEWER_FLIPS = 0.62;
/** Of the minima whose mismatch is within this factor of the least, the one nearest 0 is taken. */
const AS_GOOD = 1.5;
/** With less of a period in the window, the minimum is a parabola and the period is unknown. */
const MIN_PERIODS = 0.4;
/** ns. Minima closer than this are all plausible values of beta. */
const MIN_LONE_PERIOD = 1.2;

const sweeps = (dataset: Tuning): Points =>
  response(dataset, "beta", { tables: ["main", "fewer"] });

/** With a common divisor, the two sweeps would share other minima too. */
function fewerFlips(flips: number): number {
  let fewer = Math.floor(FEWER_FLIPS * flips);
  while (fewer > 1 && commonDivisor(flips, fewer) > 1) fewer--;
  return fewer;
}

/** The cosine's minima, from two periods before the window to two after it. */
function minima(fit: OscillationFit): number[] {
  const { start, end } = windowOf(fit.points);
  const turnsAt = (beta: number): number =>
    Math.round(fit.frequency.value * beta + fit.phase.value / (2 * Math.PI));
  const first = turnsAt(start) - 2;
  return Array.from(
    { length: turnsAt(end) + 2 - first },
    (_, index) => (2 * (first + index) + 1) * Math.PI,
  );
}

function fitTuning(dataset: Tuning): TuningFit {
  const points = atLeast(MIN_BETAS, groupOf(sweeps(dataset), 0));
  const wave = fitOscillation(points);
  if (
    wave.frequency.value * windowOf(points).span < MIN_PERIODS ||
    wave.frequency.error > wave.frequency.value / 4
  ) {
    const parabola = fitPolynomial(points, 2);
    const isMinimum = parabola.values.c2! > 0;
    return {
      ...parabola,
      beta: vertexOf(parabola),
      doubt: isMinimum ? undefined : doubtful("the sweep shows no minimum: widen it"),
    };
  }
  const candidates = minima(wave).map((angle) => whereAngleIs(wave, angle));
  const fewer = groupOf(sweeps(dataset), 1);
  const slower = 2 * Math.PI * wave.frequency.value * (played(dataset, "flips_ratio") ?? NaN);
  const mismatch = ({ value }: { value: number }): number =>
    sum(
      fewer.y.map(
        (y, row) =>
          (y - wave.values.offset + wave.amplitude * Math.cos(slower * (fewer.x[row]! - value))) **
          2,
      ),
    );
  const isOpen = fewer.x.length === 0 && wave.frequency.value * MIN_LONE_PERIOD > 1;
  const doubt =
    resolvedByStep(wave, dataset) ??
    hasNoRival(wave, dataset) ??
    (isOpen ? doubtful("several minima are plausible: repeat with fewer flips") : undefined);
  const least = Math.min(...candidates.map(mismatch));
  const agreeing = candidates.filter((candidate) => mismatch(candidate) <= AS_GOOD * least);
  return { ...wave, beta: agreeing[argMin(agreeing.map(({ value }) => Math.abs(value)))]!, doubt };
}

/** Those versions stored the anharmonicity, divided beta by it, and recorded the probability of 0. */
const hasOurConvention: Criterion<unknown> = (_, dataset) =>
  dataset.tables.played || believed(dataset).anharmonicity === undefined
    ? undefined
    : doubtful(
        "these data come from an older Qibocal, whose beta has another scale: measure again",
      );

export const dragTuning = defineProtocol({
  name: "drag_tuning",
  description:
    "DRAG coefficient, from pi pulses there and back, which return to 0 only when it is right.",
  parameters: {
    ...BETAS.parameters,
    nflips: withDefault(count("Repetitions of the pair of pulses"), 1),
  },
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const sweep = (flips: number): Promise<Table> =>
      context.sweep({
        axes: { beta: betasOf(context) },
        schedule: ({ beta }) => {
          const pair = [qubit.rx({ beta }), qubit.rx({ beta, phase: Math.PI })];
          return [...Array.from({ length: flips }, () => pair).flat(), qubit.measure()];
        },
      });
    const fewer = fewerFlips(parameters.nflips);
    return {
      main: await sweep(parameters.nflips),
      ...(fewer > 0 && { fewer: await sweep(fewer) }),
      played: playedTable({ flips_ratio: fewer / parameters.nflips }),
    };
  },
  fit: fitTuning,
  results: betaResults,
  criteria: [...BETA_CRITERIA, (fit: TuningFit) => fit.doubt, hasOurConvention],
  updates: betaUpdates,
  figures: (dataset, fit) => {
    const plot = curvePlot(response(dataset, "beta"), fit, {
      x: BETA,
      markers: markerAt("beta", fit?.beta.value),
    });
    const fewer = dataset.tables.fewer
      ? [pointSeries("fewer flips", groupOf(sweeps(dataset), 1))]
      : [];
    return [{ ...plot, series: [...plot.series, ...fewer] }];
  },
  retry: BETAS.retry,
});
