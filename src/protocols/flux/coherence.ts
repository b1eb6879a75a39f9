import { fitDecay } from "../../analysis/decay.js";
import type { DecayFit } from "../../analysis/decay.js";
import { fitOscillation } from "../../analysis/oscillation.js";
import { argMin } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { MIN_DECAY_POINTS, WAIT, decayCriteria } from "../coherence/decay.js";
import type { Context } from "../context.js";
import { table } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { Plot } from "../figures.js";
import { quantity } from "../parameters.js";
import type { ValuesOf } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion, Finding, Protocol, Results } from "../protocol.js";
import { bad, firstOf } from "../shared/criteria.js";
import { gridOf, heatmap } from "../shared/grid.js";
import { range } from "../shared/ranges.js";
import { atLeast, response, selectRows } from "../shared/response.js";
import { AMPLITUDES } from "./amplitude-frequency.js";
import { AMPLITUDE, TAIL } from "./detuning.js";
import { blochOf, fluxPulse, sweepQuadratures } from "./quadratures.js";
import { slicesAlong } from "./slices.js";

const DELAYS = range(["delay_min", "delay_max", "delay_step"], "ns", "flux pulse length");
const PARAMETERS = { ...DELAYS.parameters, ...AMPLITUDES.parameters };

type Values = ValuesOf<typeof PARAMETERS> & { nshots?: number };
type Axes = Record<"amplitude" | "wait", Float64Array>;

interface Coherence {
  readonly result: "t1" | "t2";
  readonly description: string;
  readonly measure: (context: Context<unknown>, axes: Axes) => Promise<Table>;
  /** Of the rows at one amplitude. */
  readonly fit: (main: Table, nshots?: number) => DecayFit;
}

interface Row {
  readonly amplitude: number;
  readonly time: Estimate;
  readonly finding?: Finding;
}

/** A defect that spoils a few amplitudes is what the sweep looks for, and no fault of the sweep. */
const MIN_DETERMINED = 0.75;

/** Qibocal stores every shot, as shots x amplitudes x delays, and the axes beside them. */
function sweepOf(dataset: Dataset): Table {
  const main = table(dataset);
  const { flux_range: amplitudes, wait_range: waits } = dataset.parameters;
  if (!main.value || !Array.isArray(amplitudes) || !Array.isArray(waits)) return main;
  const prob = new Float64Array(amplitudes.length * waits.length);
  main.value.forEach((state, shot) => (prob[shot % prob.length]! += state));
  return {
    amplitude: prob.map((_, cell) => Number(amplitudes[Math.floor(cell / waits.length)])),
    wait: prob.map((_, cell) => Number(waits[cell % waits.length])),
    prob: prob.map((count) => (count * prob.length) / main.value!.length),
  };
}

const decayOf = (main: Table, nshots?: number) =>
  atLeast(MIN_DECAY_POINTS, response({ tables: { main }, parameters: { nshots } }, "wait"));

/**
 * The pulse detunes the qubit by far more than the step can follow, so the fit is to the Bloch
 * vector's length. Its square, less the noise's, has no floor where the signal is gone.
 */
function fitDephasing(main: Table, nshots?: number): DecayFit {
  if (!main.angle) return fitOscillation(decayOf(main, nshots), { envelope: "stretched" });
  const { x, real, imaginary, error } = blochOf(main, "wait", nshots);
  const y = real.map((value, row) => value ** 2 + imaginary[row]! ** 2 - 2 * error[row]! ** 2);
  // A point's own value in its error would favour those that fell low.
  const around = y.map((_, row) => ((y[row - 1] ?? y[row + 1]!) + (y[row + 1] ?? y[row - 1]!)) / 2);
  const spread = error.map(
    (size, row) => 2 * size * Math.sqrt(Math.max(0, around[row]!) + size ** 2),
  );
  const fit = fitDecay(atLeast(MIN_DECAY_POINTS, { x, y, error: spread }), { stretch: true });
  const factor = 2 ** (1 / fit.exponent);
  return {
    ...fit,
    decayTime: { value: factor * fit.decayTime.value, error: factor * fit.decayTime.error },
  };
}

const determined = (rows: readonly Row[]): Row[] => rows.filter(({ finding }) => !finding);

const mostAreDetermined: Criterion<readonly Row[]> = (rows) => {
  if (rows.length === 0) return bad("the data hold no readings");
  const failed = rows.filter(({ finding }) => finding);
  if (failed.length <= (1 - MIN_DETERMINED) * rows.length) return undefined;
  const finding = failed[Math.floor(failed.length / 2)]!.finding!;
  return {
    ...finding,
    reason: `at ${failed.length} of ${rows.length} amplitudes, ${finding.reason}`,
  };
};

function timesPlot(rows: readonly Row[], label: string): Plot {
  const series = {
    name: label,
    style: "points",
    x: rows.map(({ amplitude }) => amplitude),
    y: rows.map(({ time }) => time.value),
    error: rows.map(({ time }) => time.error),
  } as const;
  return { kind: "plot", x: AMPLITUDE, y: { label, unit: "ns" }, series: [series] };
}

function againstFlux({ result, description, measure, fit }: Coherence): Protocol {
  const label = result.toUpperCase();
  const objection = firstOf(...decayCriteria(label));
  return defineProtocol({
    name: `${result}_flux`,
    description,
    parameters: {
      ...PARAMETERS,
      amplitude_max: quantity("", "Last flux pulse amplitude, included"),
    },
    acquire: async (context) => {
      const { parameters } = context;
      const amplitude_max = parameters.amplitude_max + parameters.amplitude_step / 2;
      const amplitude = AMPLITUDES.values({ ...parameters, amplitude_max });
      return {
        main: await measure(context, {
          amplitude,
          wait: context.onGrid(DELAYS.values(parameters)),
        }),
      };
    },
    fit: (dataset: Dataset<Values>): Row[] =>
      slicesAlong(sweepOf(dataset), "amplitude").map(({ at: amplitude, table: rows }) => {
        const decay = fit(rows, dataset.parameters.nshots);
        return { amplitude, time: decay.decayTime, finding: objection(decay, dataset) };
      }),
    results: (all): Results => {
      const rows = determined(all);
      if (rows.length === 0) return {};
      const idle = rows[argMin(rows.map(({ amplitude }) => Math.abs(amplitude)))]!;
      const worst = rows[argMin(rows.map(({ time }) => time.value))]!;
      return {
        [result]: { ...idle.time, unit: "ns" },
        [`shortest_${result}`]: { ...worst.time, unit: "ns" },
        shortest_at: { value: worst.amplitude, error: 0, unit: "" },
      };
    },
    criteria: [mostAreDetermined],
    updates: () => [],
    figures: (dataset, rows) => {
      const main = sweepOf(dataset);
      const inPhase = selectRows(main, (row) => !main.angle?.[row]);
      const map = heatmap(gridOf(inPhase, "wait", "amplitude"), { x: WAIT, y: AMPLITUDE });
      return rows ? [timesPlot(determined(rows), label), map] : [map];
    },
    retry: DELAYS.retry,
  });
}

export const t1Flux = againstFlux({
  result: "t1",
  description: "Energy relaxation while a flux pulse holds the qubit at other frequencies.",
  measure: (context, axes) => {
    const { qubit } = context;
    return context.sweep({
      axes,
      schedule: ({ amplitude, wait }) => [
        qubit.rx(),
        fluxPulse(qubit, amplitude, wait),
        qubit.measure(),
      ],
    });
  },
  fit: (main, nshots) => fitDecay(decayOf(main, nshots)),
});

export const t2Flux = againstFlux({
  result: "t2",
  description: "Dephasing while a flux pulse holds the qubit at other frequencies.",
  measure: (context, axes) =>
    sweepQuadratures(
      context,
      axes,
      ({ amplitude, wait }) => fluxPulse(context.qubit, amplitude, wait),
      TAIL,
    ),
  fit: fitDephasing,
});
