import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";

/** Keeps rounding from adding a point when the span is a whole number of steps. */
const STEP_TOLERANCE = 1e-9;

export function refuseHugeSweep(points: number): void {
  if (points <= LIMITS.sweepPoints) return;
  throw new InputError(
    `the sweep has ${points.toPrecision(3)} points, and the limit is ${LIMITS.sweepPoints}. ` +
      "Use a larger step or a smaller range.",
  );
}

/** start, start + step, ... up to but not including `end`, as Qibocal's ranges are. */
export function arange(start: number, end: number, step: number): Float64Array {
  const points = Math.ceil((end - start) / step - STEP_TOLERANCE);
  if (step === 0 || !(points >= 1)) {
    throw new InputError(
      `the sweep from ${start} to ${end} in steps of ${step} has no points. ` +
        "The step must lead from the start towards the end.",
    );
  }
  refuseHugeSweep(points);
  return Float64Array.from({ length: points }, (_, index) => start + index * step);
}

/** `points` values, both ends included. */
export function linspace(start: number, stop: number, points: number): Float64Array {
  refuseHugeSweep(points);
  const step = points > 1 ? (stop - start) / (points - 1) : 0;
  return Float64Array.from({ length: points }, (_, index) => start + index * step);
}

export function pointCount(shape: readonly number[]): number {
  return shape.reduce((count, length) => count * length, 1);
}

/** The index along each axis of a point. The last axis runs fastest. */
export function indicesOf(point: number, shape: readonly number[]): number[] {
  const indices = new Array<number>(shape.length);
  for (let axis = shape.length - 1, rest = point; axis >= 0; axis--) {
    indices[axis] = rest % shape[axis]!;
    rest = Math.floor(rest / shape[axis]!);
  }
  return indices;
}
