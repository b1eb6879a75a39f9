import { argMin } from "../../analysis/statistics.js";
import { Pair } from "../../platform/pair.js";
import type { Context } from "../context.js";
import type { Tables } from "../dataset.js";
import type { Axis, Figure } from "../figures.js";
import { NOT_NEGATIVE, POSITIVE, quantity, withDefault } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import type { Result, Results } from "../protocol.js";
import { gridOf, heatmap } from "../shared/grid.js";
import { range } from "../shared/ranges.js";
import { measureFringes, THETAS } from "./fringes.js";
import type { FringeValues, Trials } from "./fringes.js";
import {
  GATE_CRITERIA,
  gateQualities,
  infidelityOf,
  qualityResults,
  qualityUpdates,
} from "./gate-quality.js";
import type { GateQuality } from "./gate-quality.js";
import { amplitudeRange, DURATIONS, GATE_PARAMETERS } from "./gate.js";
import type { GateData } from "./gate.js";
import { fringeFigures } from "./virtual-z.js";

const AXES = {
  amplitude: { label: "Flux amplitude", unit: "" },
  duration: { label: "Pulse length", unit: "ns" },
  ratio: { label: "Middle samples over the lobes", unit: "" },
  idle: { label: "Time between the lobes", unit: "ns" },
} as const satisfies Record<string, Axis>;
type Swept = keyof typeof AXES;

const MAPS: readonly [Axis, (quality: GateQuality) => number][] = [
  [{ label: "Conditional phase", unit: "rad" }, ({ excess }) => Math.PI + excess.value],
  [{ label: "Leakage", unit: "" }, ({ leakage }) => leakage.value],
];

/** Tries a grid of gates, and keeps the one whose conditional phase and leakage cost least. */
function bestOnGrid(x: Swept, y: Swept) {
  return {
    target: "pair",
    fit: (dataset: GateData): GateQuality => {
      const qualities = gateQualities(dataset);
      return qualities[argMin(qualities.map(infidelityOf))]!;
    },
    results: (best: GateQuality, dataset: GateData): Results => {
      const chosen = (name: Swept): Result => ({
        value: best.settings[name]!,
        error: 0,
        unit: AXES[name].unit,
      });
      return { [x]: chosen(x), [y]: chosen(y), ...qualityResults(best, dataset) };
    },
    criteria: GATE_CRITERIA,
    updates: qualityUpdates,
    figures: (dataset: GateData, best: GateQuality | undefined): Figure[] => {
      const qualities = gateQualities(dataset);
      const along = (name: Swept): Float64Array =>
        Float64Array.from(qualities, ({ settings }) => settings[name]!);
      const markers = best && [{ label: "best", x: best.settings[x], y: best.settings[y] }];
      const maps = MAPS.map(([z, of]) => {
        const grid = gridOf(
          { x: along(x), y: along(y) },
          "x",
          "y",
          Float64Array.from(qualities, of),
        );
        return heatmap({ ...grid, z }, { title: z.label, x: AXES[x], y: AXES[y], markers });
      });
      return [...maps, ...(best ? fringeFigures(best, dataset) : [])];
    },
  } as const;
}

const pairOf = ({ target, platform }: Context<unknown>): Pair => new Pair(target.qubits, platform);

const FLUX_AMPLITUDES = amplitudeRange("flux_pulse_amplitude");

export const optimizeTwoQubitGate = defineProtocol({
  name: "optimize_two_qubit_gate",
  description:
    "The flux amplitude and length that give the best conditional phase and least leakage.",
  parameters: {
    ...FLUX_AMPLITUDES.parameters,
    ...DURATIONS.parameters,
    ...THETAS.parameters,
    ...GATE_PARAMETERS,
  },
  ...bestOnGrid("duration", "amplitude"),
  acquire: (context) => {
    const { parameters } = context;
    const { native, dt } = parameters;
    const pair = pairOf(context);
    const settings = {
      amplitude: FLUX_AMPLITUDES.values(parameters, () => pair.need(native, "amplitude")),
      duration: context.onGrid(DURATIONS.values(parameters)),
    };
    return measureFringes(context, { pair, native, pause: dt, settings });
  },
  retry: (remedy, { parameters }) => FLUX_AMPLITUDES.retry(remedy, parameters),
});

const AMPLITUDES = amplitudeRange("amplitude");
const RATIOS = range(
  ["amp_ratio_min", "amp_ratio_max", "amp_ratio_step"],
  "",
  "ratio of the middle samples",
);
const IDLES = range(["t_idle_min", "t_idle_max", "t_idle_step"], "", "count of idle samples");
const LOBES = { tp: quantity("ns", "Length of both lobes together", POSITIVE) };
const RATIO = { b_amplitude: quantity("", "The two middle samples over the lobes") };
const SNZ_PARAMETERS = {
  ...THETAS.parameters,
  flux_time_delay: withDefault(quantity("ns", "Wait on each side of the gate", NOT_NEGATIVE), 0),
};

type SnzContext = Context<FringeValues & { flux_time_delay: number }>;

/** `idle` comes in samples. The lobes are equal, so their length is an even number of ticks. */
function measureSnz(
  context: SnzContext,
  { idle, duration, ...rest }: Trials["settings"],
): Promise<Tables> {
  const rate = context.platform.layout.limits.sampling_rate;
  const settings = {
    ...rest,
    duration: context.onGrid(duration!, 2),
    idle: context.onGrid(Array.from(idle!, (samples) => samples / rate)),
  };
  const pause = context.parameters.flux_time_delay;
  return measureFringes(context, { pair: pairOf(context), native: "CZ", pause, settings });
}

const snzAmplitudes = (context: Context<Parameters<typeof AMPLITUDES.values>[0]>): Float64Array =>
  AMPLITUDES.values(context.parameters, () => pairOf(context).need("CZ", "amplitude"));

export const snzOptimize = defineProtocol({
  name: "snz_optimize",
  description: "A CZ as a sudden net zero: the amplitude of its lobes and of its middle samples.",
  parameters: {
    ...AMPLITUDES.parameters,
    ...RATIOS.parameters,
    ...LOBES,
    t_idling: quantity("", "Samples at zero between the lobes", NOT_NEGATIVE),
    ...SNZ_PARAMETERS,
  },
  ...bestOnGrid("amplitude", "ratio"),
  acquire: (context) => {
    const { tp, t_idling } = context.parameters;
    const ratio = RATIOS.values(context.parameters);
    return measureSnz(context, {
      amplitude: snzAmplitudes(context),
      ratio,
      duration: [tp],
      idle: [t_idling],
    });
  },
});

export const snzOptimizeIdle = defineProtocol({
  name: "snz_optimize_t_idle",
  description: "A CZ as a sudden net zero: its amplitude and the time between its lobes.",
  parameters: {
    ...AMPLITUDES.parameters,
    ...IDLES.parameters,
    ...LOBES,
    ...RATIO,
    ...SNZ_PARAMETERS,
  },
  ...bestOnGrid("amplitude", "idle"),
  acquire: (context) => {
    const { tp, b_amplitude } = context.parameters;
    const idle = IDLES.values(context.parameters);
    return measureSnz(context, {
      amplitude: snzAmplitudes(context),
      ratio: [b_amplitude],
      duration: [tp],
      idle,
    });
  },
});

export const snzOptimizeLength = defineProtocol({
  name: "snz_optimize_t_idle_vs_t_tot",
  description: "A CZ as a sudden net zero: the length of its lobes and the time between them.",
  parameters: { ...DURATIONS.parameters, ...IDLES.parameters, ...RATIO, ...SNZ_PARAMETERS },
  ...bestOnGrid("duration", "idle"),
  acquire: (context) => {
    const { parameters } = context;
    const [duration, idle] = [DURATIONS.values(parameters), IDLES.values(parameters)];
    return measureSnz(context, { ratio: [parameters.b_amplitude], duration, idle });
  },
});
