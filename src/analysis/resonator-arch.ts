import { dissent, pointsNear } from "./consensus.js";
import type { Guess } from "./consensus.js";
import { fitCurve } from "./curve-fit.js";
import type { Named } from "./curve-fit.js";
import { fitLinear, ones } from "./linear.js";
import { windowOf } from "./points.js";
import type { Points } from "./points.js";
import { argMin, median } from "./statistics.js";
import type { Estimate } from "./statistics.js";
import { archOf, curvatureOf, depthUnknown, drop } from "./transmon.js";
import type { Arch, TransmonBeliefs } from "./transmon.js";

export interface ResonatorBeliefs extends TransmonBeliefs {
  /** Hz */
  readonly qubitFrequency?: number;
  /** V; of several sweetspots, the nearest to this is wanted. */
  readonly parked: number;
}

/** Near its top the resonator falls by `bend` (bias - centre)^2. `qubit` is the qubit's own top. */
type Values = Named<"top" | "centre" | "bend" | "perVolt" | "depth" | "qubit">;

/** Hz; the believed frequency may be that of a qubit parked off its sweetspot. */
const BELIEVED_QUBIT_ERROR = 50e6;
/** Of the resonator's frequency. */
const TYPICAL_QUBIT = { value: 0.7, error: 0.1 };
/** Flux quanta in the window that a first guess tries. */
const TRIAL_QUANTA = { min: 0.15, ratio: 1.06, max: 6 };
const TRIAL_CENTRES = 32;
/** Fewer points in a period fit noise as well as they fit an arch. */
const MIN_POINTS_PER_QUANTUM = 6;

function qubitPrior({ y }: Points, { qubitFrequency }: ResonatorBeliefs): Estimate {
  if (qubitFrequency !== undefined) return { value: qubitFrequency, error: BELIEVED_QUBIT_ERROR };
  return { value: TYPICAL_QUBIT.value * median(y), error: TYPICAL_QUBIT.error * median(y) };
}

/** The qubit pushes the resonator by g^2 / (resonator - qubit). */
function dispersive({ anharmonicity }: TransmonBeliefs) {
  const squidOf = (p: Values) => ({ plasma: p.qubit - anharmonicity, depth: p.depth });
  /** The resonator's shift for each Hz of the qubit's, at the top: (g / detuning)^2. */
  const leverOf = (p: Values): number => p.bend / (curvatureOf(squidOf(p)) * p.perVolt ** 2);
  return {
    couplingOf: (p: Values) => Math.abs(p.top - p.qubit) * Math.sqrt(leverOf(p)),
    model: (p: Values): Guess => {
      const [squid, lever, detuning] = [squidOf(p), leverOf(p), p.top - p.qubit];
      return (bias) => {
        const fall = drop(squid, p.perVolt * (bias - p.centre));
        return p.top - (lever * fall * detuning) / (detuning + fall);
      };
    },
  };
}

/** Of the tops a period apart, the nearest to `parked` among those that the window holds. */
function nearestTop(points: Points, { centre, perVolt }: Values, parked: number): number {
  const { start, end, step } = windowOf(points);
  const topNear = (bias: number): number =>
    centre + Math.round((bias - centre) * perVolt) / perVolt;
  const inside = [0, -1, 1]
    .map((periods) => topNear(parked) + periods / perVolt)
    .filter((bias) => bias > start + 2 * step && bias < end - 2 * step);
  const nearest = inside[argMin(inside.map((bias) => Math.abs(bias - parked)))];
  return nearest ?? topNear((start + end) / 2);
}

/** A search over period and phase, which points further than `tolerance` from the arch cannot sway. */
export function guessResonatorArch(
  points: Points,
  beliefs: ResonatorBeliefs,
  tolerance: number,
): { start: Values; guess: Guess } {
  const { model } = dispersive(beliefs);
  const { start, span } = windowOf(points);
  const [level, depth] = [median(points.y), depthUnknown(beliefs).start];
  const qubit = qubitPrior(points, beliefs).value;
  const scaled = (shape: Values, some: Points): Values => {
    const curve = model(shape);
    const columns = [ones(some.x.length), some.x.map((bias) => curve(bias) - level)];
    const [rise = 0, size = 0] = fitLinear(
      columns,
      some.y.map((y) => y - level),
    ).coefficients;
    return { ...shape, top: level + rise, bend: Math.max(1, size * shape.bend) };
  };
  const trials: Values[] = [];
  const most = Math.min(TRIAL_QUANTA.max, points.x.length / MIN_POINTS_PER_QUANTUM);
  for (let quanta = TRIAL_QUANTA.min; quanta <= most; quanta *= TRIAL_QUANTA.ratio) {
    const perVolt = quanta / span;
    for (let phase = 0; phase < TRIAL_CENTRES; phase++) {
      const centre = start + phase / (TRIAL_CENTRES * perVolt);
      const shape = { top: level, centre, bend: 1e6, perVolt, depth, qubit };
      const rough = scaled(shape, points);
      trials.push(scaled(shape, pointsNear(points, model(rough), 2 * tolerance)));
    }
  }
  const best = trials[argMin(trials.map((trial) => dissent(points, model(trial), tolerance)))]!;
  return {
    start: { ...best, centre: nearestTop(points, best, beliefs.parked) },
    guess: model(best),
  };
}

/** The dressed resonator against bias, over any number of periods. The points need errors. */
export function fitResonatorArch(points: Points, beliefs: ResonatorBeliefs, start: Values): Arch {
  const { model, couplingOf } = dispersive(beliefs);
  const { span } = windowOf(points);
  const prior = qubitPrior(points, beliefs);
  const fit = fitCurve<keyof Values>(points, model, {
    top: { start: start.top, scale: 1e6 },
    centre: { start: start.centre, scale: span },
    bend: { start: start.bend, scale: Math.max(start.bend, 1e4), min: 0 },
    perVolt: { start: start.perVolt, scale: start.perVolt, min: TRIAL_QUANTA.min / (3 * span) },
    depth: depthUnknown(beliefs),
    qubit: { start: prior.value, scale: 1e9, prior },
  });
  const isAnchored = beliefs.qubitFrequency !== undefined && fit.atBound.length === 0;
  return {
    ...archOf<keyof Values>(fit, model, beliefs),
    perVolt: { value: fit.values.perVolt, error: fit.errors.perVolt },
    coupling: isAnchored ? fit.derive(couplingOf) : undefined,
  };
}
