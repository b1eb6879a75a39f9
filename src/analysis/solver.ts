import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { dot, gram, solveSymmetric } from "./linear.js";
import { clamp } from "./statistics.js";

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

const DIFFERENCE_STEP = 1e-6;
const MAX_STEPS = 80;
/** Stop when the best step left is below about 1/100 of a standard deviation. */
const CONVERGED = 1e-4;
const DAMPING = { min: 1e-9, start: 1e-4, factor: 10, max: 1e4 };

/**
 * Levenberg-Marquardt, one of the library's steps at a time. On its own it neither scales the
 * parameters, rejects an uphill step, frees itself from a bound nor stops when it has converged.
 */
export function minimise(problem: Problem, start: readonly number[]): Solution {
  let current = linearise(
    problem,
    start.map((value, k) => clamp(value, problem.min[k]!, problem.max[k]!)),
  );
  let damping = DAMPING.start;
  for (let step = 0; step < MAX_STEPS && damping <= DAMPING.max; step++) {
    const free = freeValues(problem, current);
    if (hasConverged(current, free)) break;
    const values = dampedStep(problem, current, free, damping);
    const residuals = problem.residuals(values);
    if (dot(residuals, residuals) < dot(current.residuals, current.residuals)) {
      current = linearise(problem, values, residuals);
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

function hasConverged({ residuals, jacobian }: Solution, free: readonly number[]): boolean {
  const columns = free.map((k) => jacobian[k]!);
  const gradient = Float64Array.from(columns, (column) => dot(column, residuals));
  const newtonStep = solveSymmetric(gram(columns), gradient);
  const variance = dot(residuals, residuals) / residuals.length;
  return (
    newtonStep !== undefined && dot(Float64Array.from(newtonStep), gradient) <= CONVERGED * variance
  );
}

/** The step is taken in units that give each column of the Jacobian length 1. */
function dampedStep(
  problem: Problem,
  current: Solution,
  free: readonly number[],
  damping: number,
): number[] {
  const { values, residuals, jacobian } = current;
  const norms = free.map((k) => Math.sqrt(dot(jacobian[k]!, jacobian[k]!)));
  const slopes = (row: number): number[] =>
    free.map((k, index) => jacobian[k]![row]! / norms[index]!);
  const linearModel = (step: number[]) => (row: number) => {
    let residual = residuals[row]!;
    for (let index = 0; index < free.length; index++) {
      residual += (jacobian[free[index]!]![row]! * step[index]!) / norms[index]!;
    }
    return residual;
  };
  const { parameterValues } = levenbergMarquardt(
    { x: residuals.map((_, row) => row), y: new Float64Array(residuals.length) },
    linearModel,
    {
      initialValues: free.map(() => 0),
      damping,
      maxIterations: 1,
      errorTolerance: 0,
      jacobianFunction: () => slopes,
    },
  );
  const next = [...values];
  free.forEach((k, index) => {
    next[k] = clamp(
      values[k]! + parameterValues[index]! / norms[index]!,
      problem.min[k]!,
      problem.max[k]!,
    );
  });
  return next;
}
