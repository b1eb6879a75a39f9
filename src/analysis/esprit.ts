import { EigenvalueDecomposition, Matrix, solve, SingularValueDecomposition } from "ml-matrix";
import type { Values } from "./statistics.js";

/** One term `amplitude * decay ** x`. A decay that oscillates has an angle, in rad for each unit of x. */
export interface Exponential {
  readonly amplitude: number;
  readonly decay: number;
  readonly angle: number;
}

const SPACING_TOLERANCE = 1e-9;

export function isEquallySpaced(x: Values): boolean {
  const step = x[1]! - x[0]!;
  const offGrid = (value: number, index: number): boolean =>
    Math.abs(value - x[0]! - index * step) > SPACING_TOLERANCE * Math.abs(step) * x.length;
  return step > 0 && !Array.from(x).some(offGrid);
}

/**
 * The `count` exponentials whose sum is y, slowest first, with no first guess (ESPRIT). It needs
 * equally spaced x, and at least 2 * count points.
 */
export function fitExponentials(x: Values, y: Values, count: number): Exponential[] {
  if (!isEquallySpaced(x) || x.length < 2 * count) {
    throw new RangeError(`${count} exponentials need ${2 * count} equally spaced points`);
  }
  const step = x[1]! - x[0]!;
  const poles = polesOf(y, count)
    .map(([real, imaginary]) => ({
      decay: Math.hypot(real, imaginary) ** (1 / step),
      angle: Math.atan2(imaginary, real) / step,
    }))
    .sort((a, b) => b.decay - a.decay);
  const design = Array.from(x, (at) => poles.map((pole) => valueOf({ ...pole, amplitude: 1 }, at)));
  const amplitudes = solve(new Matrix(design), Matrix.columnVector(Array.from(y)), true);
  return poles.map((pole, index) => ({ ...pole, amplitude: amplitudes.get(index, 0) }));
}

/** Of a conjugate pair, the term with the positive angle is the cosine and the other the sine. */
export function valueOf({ amplitude, decay, angle }: Exponential, x: number): number {
  return amplitude * decay ** x * (angle < 0 ? Math.sin(angle * x) : Math.cos(angle * x));
}

/** A shift by one row acts on the signal space of the Hankel matrix with the poles as eigenvalues. */
function polesOf(y: Values, count: number): [real: number, imaginary: number][] {
  const rows = Math.floor(y.length / 2) + 1;
  const hankel = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: y.length - rows + 1 }, (_, column) => y[row + column]!),
  );
  const space = new SingularValueDecomposition(hankel).leftSingularVectors;
  const upper = space.subMatrix(0, rows - 2, 0, count - 1);
  const lower = space.subMatrix(1, rows - 1, 0, count - 1);
  const shift = new EigenvalueDecomposition(solve(upper, lower, true));
  return shift.realEigenvalues.map((real, index) => [real, shift.imaginaryEigenvalues[index]!]);
}
