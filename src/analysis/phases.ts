import { fitLinear, ones } from "./linear.js";
import { selectPoints } from "./points.js";
import type { Points } from "./points.js";
import { wrapAngle } from "./statistics.js";

/** The next phase is foretold from this many before it. */
const MEMORY = 7;
/** rad; a phase further than this from the forecast is a stray point. */
const MAX_SURPRISE = 1.6;
/** After this many stray points in a row, the count of turns is lost. */
const MAX_STRAYS = 3;
/** A polynomial is extrapolated only from this many points for each of its degrees, and one more. */
const POINTS_PER_DEGREE = 2;

/** The value at `at` of the best polynomial through the last few points. */
export function forecast(
  x: readonly number[],
  y: readonly number[],
  at: number,
  degree: number,
): number {
  const reach = Math.max(...x.map((each) => Math.abs(each - at))) || 1;
  const columns = Array.from({ length: degree + 1 }, (_, power) =>
    Float64Array.from(x, (each) => ((each - at) / reach) ** power),
  );
  const level = y.at(-1)!;
  const rises = Float64Array.from(y, (each) => each - level);
  return level + fitLinear(columns, rises).coefficients[0]!;
}

/**
 * Angles with their whole turns restored, by following a smooth curve of this degree from the first
 * point. Steps may exceed a turn once the curve is known. It ends where the curve is lost.
 */
export function unwrapAlong(angles: Points, degree: number): Points {
  const y = new Float64Array(angles.y.length).fill(NaN);
  const [knownX, knownY]: [number[], number[]] = [[], []];
  for (let row = 0, strays = 0; row < y.length && strays < MAX_STRAYS; row++) {
    const [at, angle] = [angles.x[row]!, angles.y[row]!];
    const usable = Math.min(degree, Math.floor(knownX.length / POINTS_PER_DEGREE));
    const expected =
      row === 0 ? angle : forecast(knownX.slice(-MEMORY), knownY.slice(-MEMORY), at, usable);
    const surprise = wrapAngle(angle - expected);
    strays = Math.abs(surprise) > MAX_SURPRISE && usable === degree ? strays + 1 : 0;
    if (strays > 0) continue;
    y[row] = expected + surprise;
    knownX.push(at);
    knownY.push(y[row]!);
  }
  return selectPoints({ ...angles, y }, (row) => !Number.isNaN(y[row]));
}

/** The phase of something that turns by about `rate` rad for each unit of x, however coarse the step. */
export function unwrapTurning(angles: Points, rate: number, step: number): Points {
  let [cosines, sines] = [0, 0];
  for (let row = 1; row < angles.x.length; row++) {
    const turn = angles.y[row]! - angles.y[row - 1]! - rate * (angles.x[row]! - angles.x[row - 1]!);
    cosines += Math.cos(turn);
    sines += Math.sin(turn);
  }
  const seen = rate + Math.atan2(sines, cosines) / step;
  const slow = unwrapAlong(
    { ...angles, y: angles.y.map((y, row) => y - seen * angles.x[row]!) },
    1,
  );
  return { ...slow, y: slow.y.map((y, row) => y + seen * slow.x[row]!) };
}

/** The centre of the circle that the points lie on (Kasa's fit). */
export function circleCentre(x: Float64Array, y: Float64Array): [x: number, y: number] {
  const squares = x.map((value, row) => value ** 2 + y[row]! ** 2);
  const [twiceX = 0, twiceY = 0] = fitLinear([x, y, ones(x.length)], squares).coefficients;
  return [twiceX / 2, twiceY / 2];
}
