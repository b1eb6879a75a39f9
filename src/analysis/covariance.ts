import { gram, solveSymmetric } from "./linear.js";

export type Matrix = readonly (readonly number[])[];

/** Keeps a degenerate fit invertible. Its errors then come out huge, which is the truth. */
const RIDGE = 1e-12;

/** The inverse of J^T J: the covariance where the residuals have variance 1. */
export function unitCovariance(jacobian: readonly Float64Array[]): Matrix {
  const size = jacobian.length;
  const matrix = gram(jacobian);
  for (let k = 0; k < size; k++)
    matrix[k * size + k] = matrix[k * size + k]! * (1 + RIDGE) || 1e-100;
  return jacobian.map((_, k) => {
    const unit = jacobian.map((_, other) => (other === k ? 1 : 0));
    return solveSymmetric(matrix, unit) ?? unit.map(() => Infinity);
  });
}

/** How far each value moves when one residual changes by 1: influence[k][row]. */
export function influences(jacobian: readonly Float64Array[], covariance: Matrix): Float64Array[] {
  return covariance.map((weights) => {
    const influence = new Float64Array(jacobian[0]!.length);
    jacobian.forEach((column, k) => {
      for (let row = 0; row < column.length; row++) influence[row]! += weights[k]! * column[row]!;
    });
    return influence;
  });
}

/** The share of each point's own noise that the fit follows, from 0 to 1. */
export function leverages(
  jacobian: readonly Float64Array[],
  influence: readonly Float64Array[],
): Float64Array {
  const leverage = new Float64Array(jacobian[0]!.length);
  jacobian.forEach((column, k) => {
    for (let row = 0; row < column.length; row++)
      leverage[row]! += column[row]! * influence[k]![row]!;
  });
  return leverage;
}

/** The correlation of each residual with the next, less what noise alone might show. */
export function serialCorrelation(residuals: Float64Array): number {
  let [lagged, squares] = [0, 0];
  for (let row = 0; row < residuals.length; row++) {
    squares += residuals[row]! ** 2;
    if (row > 0) lagged += residuals[row]! * residuals[row - 1]!;
  }
  const correlation = lagged / squares;
  return correlation * Math.sqrt(residuals.length) > CORRELATION_SIGMAS ? correlation : 0;
}

const CORRELATION_SIGMAS = 2.5;

/** How many correlated points are worth one independent point. */
export function redundancyOf(correlation: number): number {
  return (1 + correlation) / (1 - correlation);
}
