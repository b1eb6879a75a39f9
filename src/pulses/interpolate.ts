/** Named as SciPy's interp1d names them. */
export const INTERPOLATIONS = [
  "linear",
  "nearest",
  "nearest-up",
  "previous",
  "next",
  "zero",
  "slinear",
  "quadratic",
  "cubic",
] as const;
export type Interpolation = (typeof INTERPOLATIONS)[number];

type Curve = (x: number) => number;

const SPLINE_DEGREES: Partial<Record<Interpolation, number>> = {
  linear: 1,
  slinear: 1,
  quadratic: 2,
  cubic: 3,
};

export function fewestPoints(kind: Interpolation): number {
  return (SPLINE_DEGREES[kind] ?? 1) + 1;
}

/** The curve through the points, between the first and the last. `xs` increase. */
export function interpolate(
  xs: readonly number[],
  ys: readonly number[],
  kind: Interpolation,
): Curve {
  const degree = SPLINE_DEGREES[kind];
  if (degree) return spline(xs, ys, degree);
  return (x) => {
    const left = interval(xs, x, 0, xs.length - 2);
    const share = (x - xs[left]!) / (xs[left + 1]! - xs[left]!);
    return ys[takesNext(kind, share) ? left + 1 : left]!;
  };
}

function takesNext(kind: Interpolation, share: number): boolean {
  if (kind === "nearest") return share > 0.5;
  if (kind === "nearest-up") return share >= 0.5;
  return kind === "next" ? share > 0 : share >= 1;
}

/** The last index from `low` to `high` whose value is at most x. */
function interval(sorted: readonly number[], x: number, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle]! <= x) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The B-splines that are not zero at some x: their values, from the one numbered `first`. */
interface Basis {
  readonly first: number;
  readonly values: number[];
}

/** The interpolating B-spline with not-a-knot ends. */
function spline(xs: readonly number[], ys: readonly number[], degree: number): Curve {
  const sites = degree === 2 ? xs.slice(1).map((x, index) => (x + xs[index]!) / 2) : xs;
  const dropped = Math.ceil(degree / 2);
  const end = (x: number): number[] => new Array<number>(degree + 1).fill(x);
  const knots = [...end(xs[0]!), ...sites.slice(dropped, -dropped), ...end(xs.at(-1)!)];
  const weights = solveBanded(
    xs.map((x) => basisAt(knots, degree, x)),
    [...ys],
  );
  return (x) => {
    const { first, values } = basisAt(knots, degree, x);
    return values.reduce((sum, value, index) => sum + value * weights[first + index]!, 0);
  };
}

/** The recurrence of Cox and de Boor. */
function basisAt(knots: readonly number[], degree: number, x: number): Basis {
  const span = interval(knots, x, degree, knots.length - degree - 2);
  const values = [1];
  for (let order = 1; order <= degree; order++) {
    let carried = 0;
    for (let index = 0; index < order; index++) {
      const right = knots[span + index + 1]!;
      const left = knots[span + index + 1 - order]!;
      const part = values[index]! / (right - left);
      values[index] = carried + (right - x) * part;
      carried = (x - left) * part;
    }
    values.push(carried);
  }
  return { first: span - degree, values };
}

/** Gaussian elimination in place. A collocation matrix is totally positive: it needs no pivoting. */
function solveBanded(rows: readonly Basis[], solution: number[]): number[] {
  rows.forEach(({ first, values }, row) => {
    for (let column = first; column < row; column++) {
      const pivot = rows[column]!;
      const factor = values[column - first]! / pivot.values[column - pivot.first]!;
      for (let k = column; k < pivot.first + pivot.values.length; k++) {
        values[k - first]! -= factor * pivot.values[k - pivot.first]!;
      }
      solution[row]! -= factor * solution[column]!;
    }
  });
  for (let row = rows.length - 1; row >= 0; row--) {
    const { first, values } = rows[row]!;
    for (let k = row + 1; k < first + values.length; k++) {
      solution[row]! -= values[k - first]! * solution[k]!;
    }
    solution[row]! /= values[row - first]!;
  }
  return solution;
}
