import type { Values } from "./statistics.js";

/**
 * L with L L^T = `matrix`, for a small symmetric positive-definite matrix, both row-major, from its
 * lower triangle. Undefined where it is singular. It runs thousands of times in a search for a
 * first guess, which is too often for a matrix library's allocations.
 */
export function cholesky(matrix: Values, size: number): number[] | undefined {
  const lower = new Array<number>(size * size).fill(0);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row * size + column]!;
      for (let k = 0; k < column; k++) rest -= lower[row * size + k]! * lower[column * size + k]!;
      if (column < row) lower[row * size + column] = rest / lower[column * size + column]!;
      else if (rest > SINGULAR * matrix[row * size + row]!)
        lower[row * size + row] = Math.sqrt(rest);
      else return undefined;
    }
  }
  return lower;
}

/** Solves `lower` u = `vector` for a lower triangular matrix. */
export function solveLower(lower: readonly number[], vector: Values): number[] {
  const size = vector.length;
  const solution: number[] = [];
  for (let row = 0; row < size; row++) {
    let rest = vector[row]!;
    for (let k = 0; k < row; k++) rest -= lower[row * size + k]! * solution[k]!;
    solution.push(rest / lower[row * size + row]!);
  }
  return solution;
}

/** Solves `matrix` u = `vector` where the matrix has a Cholesky factor. */
export function solveSymmetric(matrix: Values, vector: Values): number[] | undefined {
  const size = vector.length;
  const lower = cholesky(matrix, size);
  if (!lower) return undefined;
  const solution = solveLower(lower, vector);
  for (let row = size - 1; row >= 0; row--) {
    for (let k = row + 1; k < size; k++) solution[row]! -= lower[k * size + row]! * solution[k]!;
    solution[row]! /= lower[row * size + row]!;
  }
  return solution;
}

/** A column with less than this share of its square outside the earlier ones adds nothing. */
const SINGULAR = 1e-13;

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let row = 0; row < a.length; row++) total += a[row]! * b[row]!;
  return total;
}

/** The matrix of the columns' dot products, row-major. */
export function gram(columns: readonly Float64Array[]): number[] {
  const size = columns.length;
  const matrix = new Array<number>(size * size).fill(0);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      matrix[row * size + column] = matrix[column * size + row] = dot(
        columns[row]!,
        columns[column]!,
      );
    }
  }
  return matrix;
}

export interface LinearFit {
  readonly coefficients: readonly number[];
  /** The sum of squared residuals; infinite where the columns are not independent. */
  readonly squares: number;
}

/** The combination of the columns that is closest to y. */
export function fitLinear(columns: readonly Float64Array[], y: Float64Array): LinearFit {
  const coefficients = solveSymmetric(
    gram(columns),
    columns.map((column) => dot(column, y)),
  );
  if (!coefficients) return { coefficients: columns.map(() => 0), squares: Infinity };
  let squares = 0;
  for (let row = 0; row < y.length; row++) {
    let residual = y[row]!;
    for (let k = 0; k < columns.length; k++) residual -= coefficients[k]! * columns[k]![row]!;
    squares += residual * residual;
  }
  return { coefficients, squares };
}

export function ones(length: number): Float64Array {
  return new Float64Array(length).fill(1);
}
