import { windowOf } from "../../analysis/points.js";
import type { Estimate } from "../../analysis/statistics.js";
import { CYCLES_PER_HZ_NS } from "../../base/units.js";
import { GATE_PREFIX, Pair } from "../../platform/pair.js";
import type { NativeGate } from "../../platform/pair.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import {
  bad,
  doubtful,
  misfitBelow,
  relativeErrorBelow,
  remedy,
  standsOut,
} from "../shared/criteria.js";
import { PROBABILITY } from "../shared/response.js";
import { amplitudeStep, fitChevron } from "./chevron-fit.js";
import type { ChevronFit } from "./chevron-fit.js";
import {
  exchangeFigures,
  exchangeGrid,
  exchangeUpdates,
  measureExchange,
  PERIODS,
} from "./exchange.js";
import { amplitudeRange, DURATIONS, GATE_PARAMETERS, nativeOf } from "./gate.js";
import type { GateData } from "./gate.js";

interface Chevron extends ChevronFit {
  /** ns; of the gate. */
  readonly duration: Estimate;
}

const AMPLITUDES = amplitudeRange("amplitude");

/** The exchange's frequency over the coupling; the second level's matrix element is sqrt(2). */
const RABI_PER_COUPLING: Record<NativeGate, number> = { CZ: 2 * Math.SQRT2, iSWAP: 2 };
/** A true resonance moves the whole population, less the readout's errors. */
const LEAST_SWING = 0.5;
/** Flux lines that are not yet predistorted skew a chevron by about this much. */
const MAX_MISFIT = 0.12;
/** Of the resonance's width: a conditional phase of 0.15 rad. */
const MAX_CENTRE_ERROR = 0.05;
const MAX_DURATION_ERROR = 0.03;
const MIN_POINTS_PER_PERIOD = 4;
/** The pulse's edges may take this share of a period. More, and the period is an alias. */
const MAX_DELAY = 0.3;

const hasExchange: Criterion<Chevron> = (fit) => {
  const isWhole = fit.grid.z !== PROBABILITY || Math.abs(fit.values.swing) > LEAST_SWING;
  if (isWhole && standsOut(fit, fit.grid.values.length ** 2)) return undefined;
  const reason = "the qubits exchange nothing: widen the amplitudes, and check the coupler's pulse";
  return bad(reason, remedy("widen", 2));
};

const resonanceInWindow: Criterion<Chevron> = ({ values: { centre, width }, errors, grid }) => {
  if (centre - width / 2 < grid.ys[0]! || centre + width / 2 > grid.ys.at(-1)!) {
    return doubtful(
      "the resonance is at the edge of the amplitudes: widen them",
      remedy("widen", 2),
    );
  }
  if (width > amplitudeStep(grid) / 2 && errors.centre < MAX_CENTRE_ERROR * width) return undefined;
  return doubtful(
    "the amplitudes do not resolve the resonance: use a smaller step",
    remedy("refine", 3),
  );
};

const periodInWindow: Criterion<Chevron> = ({ values: { rabi, delay }, duration, grid }) => {
  const { end, span, step } = windowOf({ x: grid.xs, y: grid.xs });
  if (duration.value > end || rabi * span < 0.5) {
    return doubtful("the lengths end before the gate does: raise duration_max");
  }
  if (rabi * step * MIN_POINTS_PER_PERIOD <= 1 && Math.abs(rabi * delay) < MAX_DELAY)
    return undefined;
  return doubtful(
    "the lengths do not resolve the exchange: start near 0, with a smaller duration_step",
  );
};

export const chevron = defineProtocol({
  name: "chevron",
  description: "A gate's flux amplitude and length, from the exchange between the two qubits.",
  target: "pair",
  variants: ["signal"],
  parameters: { ...AMPLITUDES.parameters, ...DURATIONS.parameters, ...GATE_PARAMETERS },
  acquire: (context) => {
    const { parameters, target, platform } = context;
    const pair = new Pair(target.qubits, platform);
    const amplitudes = AMPLITUDES.values(parameters, () =>
      pair.need(parameters.native, "amplitude"),
    );
    return measureExchange(context, pair, amplitudes, (amplitude) => ({ amplitude }));
  },
  fit: (dataset: GateData): Chevron => {
    const fit = fitChevron(exchangeGrid(dataset));
    const periods = PERIODS[nativeOf(dataset)];
    return { ...fit, duration: fit.derive(({ rabi, delay }) => delay + periods / rabi) };
  },
  results: (fit, dataset) => {
    const perHertz = RABI_PER_COUPLING[nativeOf(dataset)] * CYCLES_PER_HZ_NS;
    return {
      amplitude: { ...fit.derive(({ centre }) => centre), unit: "" },
      duration: { ...fit.duration, unit: "ns" },
      coupling: { ...fit.derive(({ rabi }) => rabi / perHertz), unit: "Hz" },
    };
  },
  criteria: [
    hasExchange,
    misfitBelow(MAX_MISFIT, "look for a second resonance, or predistort the line (cryoscope)"),
    resonanceInWindow,
    periodInWindow,
    relativeErrorBelow<Chevron>("the length", MAX_DURATION_ERROR, ({ duration }) => duration),
  ],
  updates: ({ amplitude, duration, coupling }, dataset) => {
    const { pair } = dataset;
    const prefix = GATE_PREFIX[nativeOf(dataset)];
    // With a pulse on the coupler, this is not the coupling at which the pair idles.
    const idle = pair?.[`${prefix}_coupler_amplitude`] ? undefined : coupling!.value;
    return [
      ...exchangeUpdates(dataset, duration!, { amplitude: amplitude!.value }),
      { parameter: "coupling", to: idle, result: "coupling" },
    ];
  },
  figures: (dataset, fit) =>
    exchangeFigures(
      dataset,
      "Flux amplitude",
      fit ? [{ label: nativeOf(dataset), x: fit.duration.value, y: fit.values.centre }] : [],
    ),
  retry: (cure, { parameters }) => AMPLITUDES.retry(cure, parameters),
});
