import type { CurveFit } from "../../analysis/curve-fit.js";
import { unwrapAlong } from "../../analysis/phases.js";
import { selectPoints, windowOf } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import { fitPolynomial } from "../../analysis/polynomial.js";
import { clamp, median } from "../../analysis/statistics.js";
import { fitQubitArch } from "../../analysis/transmon.js";
import type { Arch } from "../../analysis/transmon.js";
import { CYCLES_PER_HZ_NS } from "../../base/units.js";
import { together } from "../../pulses/schedule.js";
import type { Schedule } from "../../pulses/schedule.js";
import type { Qubit } from "../../platform/qubit.js";
import { refuseHugeSweep } from "../../pulses/sweep.js";
import type { Context } from "../context.js";
import { UnusableData, believed } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { Axis, Numbers, Plot } from "../figures.js";
import type { Criterion } from "../protocol.js";
import { bad, remedy } from "../shared/criteria.js";
import { curvePlot } from "../shared/plots.js";
import { atLeast } from "../shared/response.js";
import { MIN_RIDGE_POINTS } from "../shared/ridge.js";
import { transmonBeliefs } from "./probes.js";
import { anglesOf, fluxPulse, sweepQuadratures } from "./quadratures.js";
import type { Bloch } from "./quadratures.js";

export const RADIANS_PER_HZ_NS = 2 * Math.PI * CYCLES_PER_HZ_NS;
export const AMPLITUDE: Axis = { label: "Flux pulse amplitude", unit: "" };

/** Hz at amplitude 1; the curvature of a strongly coupled flux line. */
const STEEP_CURVATURE = 10e9;
/** Turns by which one step of the walk may differ from the one before, at that curvature. */
const TURNS_PER_STEP = 0.2;
/** The walk starts with this share of its step, which then grows with the distance from 0. */
const FIRST_STEP = { share: 1 / 8, growth: 0.35 };
/** ns for the pulse's tail to pass before the second pi/2 pulse. */
export const TAIL = 20;
/** Hz; stands in where the data do not say. It scales only the diagonal element. */
const TYPICAL_FREQUENCY = 5e9;

/** The largest step in amplitude over which a pulse's phase can be followed. */
function safeStep(duration: number): number {
  return Math.sqrt(TURNS_PER_STEP / (2 * STEEP_CURVATURE * duration * CYCLES_PER_HZ_NS));
}

/** The wanted amplitudes, and enough others from 0 outwards to count the phase's turns. */
function walkThrough(wanted: Numbers, duration: number): number[] {
  const step = safeStep(duration);
  const outwards = (goals: number[]): number[] => {
    refuseHugeSweep(Math.max(0, ...goals.slice(-1)) / step);
    const walk = [0];
    for (const goal of goals) {
      for (let at = walk.at(-1)!; at < goal; walk.push(at)) {
        const stride = clamp(FIRST_STEP.growth * at, FIRST_STEP.share * step, step);
        // Two even steps to the goal, in place of a long one and a tiny one.
        at = goal - at <= stride ? goal : at + Math.min(stride, (goal - at) / 2);
      }
    }
    return walk.slice(1);
  };
  const side = (sign: number): number[] =>
    outwards(Array.from(wanted, (value) => sign * value).sort((a, b) => a - b)).map(
      (size) => sign * size,
    );
  return [...side(-1).reverse(), 0, ...side(1)];
}

export interface AmplitudeSweep {
  readonly amplitudes: Numbers;
  /** ns, on the grid. */
  readonly duration: number;
  /** The qubit whose line is pulsed; the target by default. */
  readonly source?: Qubit;
  /** Played at the same time. */
  readonly beside?: Schedule;
}

/** The phase that a flux pulse gives the target, against the pulse's amplitude. */
export function sweepAmplitude(context: Context<unknown>, sweep: AmplitudeSweep): Promise<Table> {
  const { amplitudes, duration, source = context.qubit, beside = [] } = sweep;
  return sweepQuadratures(
    context,
    { amplitude: walkThrough(amplitudes, duration) },
    ({ amplitude }) => together(fluxPulse(source, amplitude, duration), beside),
    TAIL,
  );
}

/** Hz from the frequency at amplitude 0, by counting turns outwards from there. The sign is open. */
export function shiftsOf(bloch: Bloch, duration: number): Points {
  const angles = atLeast(MIN_RIDGE_POINTS, anglesOf(bloch));
  const { step } = windowOf(angles);
  const rows = [...angles.x.keys()].sort((a, b) => Math.abs(angles.x[a]!) - Math.abs(angles.x[b]!));
  const origin = angles.x[rows[0]!]!;
  if (Math.abs(origin) > step / 2 || step > 3 * safeStep(duration)) {
    const advice = `start at amplitude 0, with a step below ${(3 * safeStep(duration)).toPrecision(1)}`;
    throw new UnusableData(`the phase's turns cannot be counted: ${advice}`, remedy("refine", 4));
  }
  const sideOf = (sign: number): Points => {
    const side = rows.filter((row) => sign * (angles.x[row]! - origin) >= 0);
    const pick = (values: Float64Array) => Float64Array.from(side, (row) => values[row]!);
    return unwrapAlong({ x: pick(angles.x), y: pick(angles.y), error: pick(angles.error!) }, 2);
  };
  const [below, above] = [sideOf(-1), sideOf(1)];
  const joined = (part: "x" | "y" | "error"): Float64Array =>
    Float64Array.from([...below[part]!.slice(1).reverse(), ...above[part]!]);
  const radiansPerHz = RADIANS_PER_HZ_NS * duration;
  return atLeast(MIN_RIDGE_POINTS, {
    x: joined("x"),
    y: joined("y").map((phase) => (phase - above.y[0]!) / radiansPerHz),
    error: joined("error").map((error) => error / radiansPerHz),
  });
}

/** The qubit's frequency against the amplitude of its own flux pulse. */
export interface PulsedArch extends Arch {
  /** 1 if the measured angle rises with the qubit's frequency, or else -1. */
  readonly handedness: number;
  /** The residuals, as a phase: their typical size in rad. */
  readonly scatter: number;
  /** Of the measured amplitudes over the fitted fall, the share whose phase could be followed. */
  readonly followed: number;
}

/** Instruments differ in the sense of their phases. An arch opens downwards, which settles it. */
export function fitPulsedArch(
  bloch: Bloch,
  duration: number,
  dataset: Dataset<unknown>,
): PulsedArch {
  const shifts = shiftsOf(bloch, duration);
  const handedness = fitPolynomial(withinFirstFall(shifts), 2).values.c2! > 0 ? -1 : 1;
  const idle = believed(dataset).drive_frequency ?? TYPICAL_FREQUENCY;
  const points = { ...shifts, y: shifts.y.map((shift) => idle + handedness * shift) };
  const near = fitQubitArch(withinFirstFall(points), transmonBeliefs(dataset));
  const scatter = median(near.residuals.map(Math.abs)) * RADIANS_PER_HZ_NS * duration;
  const quanta = (at: number): number => Math.abs(near.perVolt.value * (at - near.values.centre));
  const isInFall = (at: number): boolean =>
    idle - near.predict(at, 0) < FURTHEST_FALL && quanta(at) < 0.5;
  const followed = near.points.x.length / bloch.x.filter(isInFall).length;
  return { ...near, handedness, scatter, followed };
}

/** Hz; further down, an arch departs from a parabola and the qubit meets more of its neighbours. */
const FURTHEST_FALL = 1e9;

/** The stretch around amplitude 0 in which the qubit has moved by less than that. */
function withinFirstFall(points: Points): Points {
  const sizes = points.x.map(Math.abs);
  const idle = points.y[sizes.indexOf(Math.min(...sizes))]!;
  const tooFar = sizes.filter((_, row) => Math.abs(points.y[row]! - idle) > FURTHEST_FALL);
  const reach = Math.min(...tooFar);
  return atLeast(
    MIN_RIDGE_POINTS,
    selectPoints(points, (row) => sizes[row]! < reach),
  );
}

/** rad; a miscounted turn leaves residuals of a radian or more. */
const MAX_SCATTER = 0.5;
export const MIN_FOLLOWED = 0.8;

export const turnsAreCounted: Criterion<PulsedArch> = ({ scatter, followed }) =>
  scatter <= MAX_SCATTER && followed >= MIN_FOLLOWED
    ? undefined
    : bad("the phase does not follow a transmon's arch: use a shorter pulse or smaller amplitudes");

/** Detuning against amplitude, from a fit of the frequency. */
export function detuningPlot(fit: CurveFit, x: Axis, idle: number): Plot {
  const points = { ...fit.points, y: fit.points.y.map((frequency) => frequency - idle) };
  const lowered = { ...fit, points, predict: (at: number) => fit.predict(at, 0) - idle };
  return curvePlot({ ...points, axis: { label: "Detuning", unit: "Hz" } }, lowered, { x });
}
