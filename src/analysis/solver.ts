import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { cholesky, dot, gram, solveLower } from "./linear.js";
import { clamp, sum } from "./statistics.js";

/** Minimise the sum of squares of `residuals` within the bounds. */
export interface Problem {
  /** Already divided by their errors. */
  readonly residuals: (values: readonly number[]) => Float64Array;
  /** A typical size of each value's changes. */
  readonly scales: readonly number[];
  readonly min: readonly number[];
  readonly max: readonly number[];
}

export interface Solution {
  readonly values: readonly number[];
  readonly residuals: Float64Array;
  /** jacobian[k][row] is the derivative of that residual by value k. */
  readonly jacobian: readonly Float64Array[];
}

/**
 * The linearised problem with one row for each free value, however many points there are. It has the
 * same damped steps, in units that give each column of the Jacobian length 1.
 */
interface Reduced {
  readonly free: readonly number[];
  readonly norms: readonly number[];
  /** The transpose of its Jacobian, row-major and lower triangular. */
  readonly lower: readonly number[];
  readonly residuals: readonly number[];
}

/** Keeps a degenerate problem solvable, and is far below any damping. */
const RIDGE = 1e-12;
const DIFFERENCE_STEP = 1e-6;
const MAX_STEPS = 80;
/** Stop when the best step left is below about 1/100 of a standard deviation. */
const CONVERGED = 1e-4;
const DAMPING = { min: 1e-9, start: 1e-4, factor: 10, max: 1e4 };

/**
 * Levenberg-Marquardt, one of the library's steps at a time. On its own it neither scales the
 * parameters, rejects an uphill step, frees itself from a bound nor stops when it has converged.
 */
export function minimise(
  problem: Problem,
  start: readonly number[],
  maxSteps = MAX_STEPS,
): Solution {
  let current = linearise(
    problem,
    start.map((value, k) => clamp(value, problem.min[k]!, problem.max[k]!)),
  );
  let reduced = reduce(problem, current);
  let damping = DAMPING.start;
  for (let step = 0; step < maxSteps && damping <= DAMPING.max; step++) {
    if (!reduced || hasConverged(current, reduced)) break;
    const values = dampedStep(problem, current, reduced, damping);
    const residuals = problem.residuals(values);
    if (dot(residuals, residuals) < dot(current.residuals, current.residuals)) {
      current = linearise(problem, values, residuals);
      reduced = reduce(problem, current);
      damping = Math.max(DAMPING.min, damping / DAMPING.factor);
    } else {
      damping = Math.max(damping, DAMPING.start) * DAMPING.factor;
    }
  }
  return current;
}

function linearise(
  problem: Problem,
  values: readonly number[],
  residuals = problem.residuals(values),
): Solution {
  const jacobian = values.map((value, k) => {
    const size = Math.max(DIFFERENCE_STEP * problem.scales[k]!, 1e-12 * Math.abs(value));
    const moved = value + size > problem.max[k]! ? value - size : value + size;
    const column = problem.residuals(values.with(k, moved));
    for (let row = 0; row < column.length; row++)
      column[row] = (column[row]! - residuals[row]!) / (moved - value);
    return column;
  });
  return { values, residuals, jacobian };
}

/** The values that matter to the fit and are not pressed against a bound. */
function freeValues({ min, max }: Problem, { values, residuals, jacobian }: Solution): number[] {
  return [...values.keys()].filter((k) => {
    const uphill = dot(jacobian[k]!, residuals);
    const pinned = (values[k]! <= min[k]! && uphill > 0) || (values[k]! >= max[k]! && uphill < 0);
    return !pinned && Number.isFinite(uphill) && dot(jacobian[k]!, jacobian[k]!) > 0;
  });
}

/** Undefined where the Jacobian is not finite. */
function reduce(problem: Problem, current: Solution): Reduced | undefined {
  const free = freeValues(problem, current);
  const size = free.length;
  const columns = free.map((k) => current.jacobian[k]!);
  const products = gram(columns);
  const norms = free.map((_, index) => Math.sqrt(products[index * size + index]!));
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) {
      products[row * size + column]! /= norms[row]! * norms[column]!;
    }
    products[row * size + row] = 1 + RIDGE;
  }
  const lower = cholesky(products, size);
  const gradient = columns.map((column, index) => dot(column, current.residuals) / norms[index]!);
  return lower && { free, norms, lower, residuals: solveLower(lower, gradient) };
}

/** The reduced residuals are all that a step could remove. */
function hasConverged({ residuals }: Solution, reduced: Reduced): boolean {
  const variance = dot(residuals, residuals) / residuals.length;
  return sum(reduced.residuals.map((residual) => residual * residual)) <= CONVERGED * variance;
}

function dampedStep(
  problem: Problem,
  current: Solution,
  { free, norms, lower, residuals }: Reduced,
  damping: number,
): number[] {
  const size = free.length;
  const slopes = (row: number): number[] =>
    free.map((_, index) => (index < row ? 0 : lower[index * size + row]!));
  const linearModel = (step: number[]) => (row: number) => {
    let residual = residuals[row] ?? 0;
    for (let index = row; index < size; index++)
      residual += lower[index * size + row]! * step[index]!;
    return residual;
  };
  // The library wants two points or more, so an empty row follows.
  const rows = [...free.keys(), size];
  const { parameterValues } = levenbergMarquardt({ x: rows, y: rows.map(() => 0) }, linearModel, {
    initialValues: free.map(() => 0),
    damping,
    maxIterations: 1,
    errorTolerance: 0,
    jacobianFunction: () => slopes,
  });
  const next = [...current.values];
  free.forEach((k, index) => {
    next[k] = clamp(
      next[k]! + parameterValues[index]! / norms[index]!,
      problem.min[k]!,
      problem.max[k]!,
    );
  });
  return next;
}
