import { fitOscillation, whereAngleIs } from "../../analysis/oscillation.js";
import type { OscillationFit } from "../../analysis/oscillation.js";
import { argMax } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { Pair } from "../../platform/pair.js";
import { UnusableData } from "../dataset.js";
import { defineProtocol } from "../protocol.js";
import {
  followsModel,
  hasContrast,
  hasNoRival,
  relativeErrorBelow,
  resolvedByStep,
} from "../shared/criteria.js";
import { rowOf } from "../shared/grid.js";
import {
  exchangeFigures,
  exchangeGrid,
  exchangeUpdates,
  measureExchange,
  PERIODS,
} from "./exchange.js";
import { amplitudeRange, DURATIONS, GATE_PARAMETERS, nativeOf } from "./gate.js";
import type { GateData } from "./gate.js";

/** The exchange at the chosen amplitude of the coupler's pulse. */
interface Chosen extends OscillationFit {
  readonly couplerAmplitude: number;
  readonly duration: Estimate;
}

const AMPLITUDES = amplitudeRange("amplitude");

/** Half of the population's swing. Below it the qubits are off resonance, and the gate is partial. */
const LEAST_AMPLITUDE = 0.35;
/** An exchange is complete where it has this share of the largest swing in the sweep. */
const COMPLETE = 0.95;
const MAX_DURATION_ERROR = 0.03;

function fit(dataset: GateData): Chosen {
  const grid = exchangeGrid(dataset);
  const rows = Array.from(grid.ys, (_, row) => fitOscillation(rowOf(grid, row)));
  const [start, end] = [grid.xs[0]!, grid.xs.at(-1)!];
  // The swing of a part of a period is an extrapolation.
  const swings = rows.map((row) => (row.frequency.value * (end - start) > 0.7 ? row.amplitude : 0));
  const needed = Math.max(LEAST_AMPLITUDE, COMPLETE * swings[argMax(swings)]!);
  const best = argMax(
    rows.map((row, index) => (swings[index]! >= needed ? row.frequency.value : 0)),
  );
  if (swings[best]! < needed) {
    throw new UnusableData(
      "no amplitude of the coupler gives a whole exchange within these lengths: " +
        "lengthen them, or bring the qubits to resonance first (chevron)",
    );
  }
  // At length 0 the parked qubit is at its top for a CZ, and at its bottom for an iSWAP.
  const row = rows[best]!;
  const native = nativeOf(dataset);
  const origin = native === "CZ" ? 0 : Math.sign(row.phase.value) * Math.PI;
  const duration = whereAngleIs(row, origin + 2 * Math.PI * PERIODS[native]);
  return { ...row, couplerAmplitude: grid.ys[best]!, duration };
}

export const couplerChevron = defineProtocol({
  name: "coupler_chevron",
  description:
    "The coupler's pulse that gives the fastest complete exchange, and that gate's length.",
  target: "pair",
  parameters: { ...AMPLITUDES.parameters, ...DURATIONS.parameters, ...GATE_PARAMETERS },
  acquire: (context) => {
    const { parameters, target, platform } = context;
    const pair = new Pair(target.qubits, platform);
    const calibrated = (): number => pair.need(parameters.native, "coupler_amplitude");
    const amplitudes = AMPLITUDES.values(parameters, calibrated);
    return measureExchange(context, pair, amplitudes, (couplerAmplitude) => ({ couplerAmplitude }));
  },
  fit,
  results: ({ couplerAmplitude, duration }) => ({
    amplitude: { value: couplerAmplitude, error: 0, unit: "" },
    duration: { ...duration, unit: "ns" },
  }),
  criteria: [
    hasContrast,
    followsModel,

    resolvedByStep,
    hasNoRival,
    relativeErrorBelow<Chosen>("the length", MAX_DURATION_ERROR, ({ duration }) => duration),
  ],
  updates: ({ amplitude, duration }, dataset) =>
    exchangeUpdates(dataset, duration!, { coupler_amplitude: amplitude!.value }),
  figures: (dataset, chosen) =>
    exchangeFigures(
      dataset,
      "Coupler amplitude",
      chosen
        ? [{ label: nativeOf(dataset), x: chosen.duration.value, y: chosen.couplerAmplitude }]
        : [],
    ),
});
