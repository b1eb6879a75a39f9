import { project } from "../../analysis/discriminator.js";
import type { Cloud } from "../../analysis/discriminator.js";
import { binomialError, mean, standardDeviation } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import type { Qubit } from "../../platform/qubit.js";
import { wait } from "../../pulses/instructions.js";
import type { Schedule } from "../../pulses/schedule.js";
import { NOT_NEGATIVE, quantity, withDefault } from "../parameters.js";

export const DELAY = {
  delay: withDefault(quantity("ns", "Wait between the two measurements", NOT_NEGATIVE), 0),
};

export function measureTwice(qubit: Qubit, delay: number, amplitude?: number): Schedule {
  return [qubit.measure({ amplitude }), wait(delay), qubit.measure({ amplitude })];
}

/** One measurement's shots or bits, for the prepared states 0 and 1. */
export type ByState<Value> = readonly [ground: Value, excited: Value];

export function classify(
  clouds: ByState<Cloud>,
  angle: number,
  threshold: number,
): ByState<Float64Array> {
  const bits = (cloud: Cloud): Float64Array =>
    project(cloud, angle).map((along) => Number(along > threshold));
  return [bits(clouds[0]), bits(clouds[1])];
}

/** P(1|1) - P(1|0) */
export function contrastOf([zeros, ones]: ByState<Float64Array>): number {
  return mean(ones) - mean(zeros);
}

export function assignmentFidelityOf(bits: ByState<Float64Array>): Estimate {
  const errors = bits.map((each) => binomialError(mean(each), each.length));
  return { value: (1 + contrastOf(bits)) / 2, error: Math.hypot(...errors) / 2 };
}

/**
 * The chance that the qubit is in the same state at the second measurement as at the first, averaged
 * over both states. Misassignment lowers both contrasts alike, so it cancels in their ratio.
 */
export function qndOf(first: ByState<Float64Array>, second: ByState<Float64Array>): Estimate {
  const ratio = contrastOf(second) / contrastOf(first);
  const errors = first.map((bits, state) => {
    const changes = bits.map((bit, shot) => second[state]![shot]! - ratio * bit);
    return Math.hypot(standardDeviation(changes) / Math.sqrt(bits.length), 1 / bits.length);
  });
  return { value: (1 + ratio) / 2, error: Math.hypot(...errors) / Math.abs(2 * contrastOf(first)) };
}
