import { fitCurve } from "./curve-fit.js";
import type { CurveFit, Model, Unknown } from "./curve-fit.js";
import { lineUnknowns } from "./lines.js";
import type { LineFit } from "./lines.js";
import { groupOf, selectPoints } from "./points.js";
import type { Points } from "./points.js";
import { argMin, mean, median } from "./statistics.js";

/** `centre1` is the resonance with the qubit in level 1; `share10` is how much of 0 is in a prepared 1. */
type Name =
  | "width"
  | "direct"
  | "real"
  | "imaginary"
  | "slope"
  | `centre${number}`
  | `share${number}${number}`;
export type StateLines = CurveFit<Name>;

/** Heat, decay and an imperfect pulse leave about this much in another level. */
const STRAY_SHARE = { value: 0, error: 0.15 };
/** Widths on each side of the lines, within which the background is nearly straight. */
const FIT_REACH = 4;

/**
 * The magnitude of one resonator's response for each prepared level of its qubit (the groups). No
 * preparation is pure, and a line fitted alone leans towards its neighbour by several of its errors.
 * `alone` are those fits, the first guess.
 */
export function fitStateLines(all: Points, alone: readonly LineFit[]): StateLines {
  const centres = alone.map(({ centre }) => centre.value);
  const [middle, width] = [mean(centres), alone[0]!.width.value];
  const near = selectPoints(all, (row) =>
    centres.some((centre) => Math.abs(all.x[row]! - centre) <= FIT_REACH * width),
  );
  const noise = Math.min(
    ...alone.map(({ residuals, freedom }) => Math.hypot(...residuals) / Math.sqrt(freedom)),
  );
  const points = { ...near, error: near.y.map(() => noise) };
  const [direct, onResonance] = [median(groupOf(all, 0).y), alone[0]!.predict(centres[0]!, 0)];
  const scale = Math.max(direct, onResonance);
  const unknowns: Partial<Record<Name, Unknown>> = {
    width: lineUnknowns(points, middle, width).width,
    direct: { start: direct, scale },
    imaginary: { start: 0, scale },
    slope: { start: 0, scale: 0.1 / width },
  };
  centres.forEach((centre, state) => {
    unknowns[`centre${state}`] = { start: centre, scale: width };
    for (const level of strayLevels(state))
      unknowns[`share${state}${level}`] = { start: 0, scale: 0.1, prior: STRAY_SHARE };
  });
  // The magnitude hardly tells whether the response passes the origin on its near or its far side.
  const fits = [onResonance, -onResonance].map((through) =>
    fitCurve(points, mixedLines(centres.length, middle), {
      ...unknowns,
      real: { start: through - direct, scale },
    } as Record<Name, Unknown>),
  );
  return fits[argMin(fits.map(({ chiSquared }) => chiSquared))]!;
}

/** Heat excites 0 to 1. A higher level decays, or was not reached. */
function strayLevels(state: number): number[] {
  return state === 0 ? [1] : Array.from({ length: state }, (_, level) => level);
}

/** The share of each level in a prepared state. */
export function populations(values: StateLines["values"], state: number, levels: number): number[] {
  const shares = Array.from({ length: levels }, (_, level) => values[`share${state}${level}`] ?? 0);
  return shares.with(
    state,
    shares.reduce((rest, share) => rest - share, 1),
  );
}

function mixedLines(levels: number, middle: number): Model<Name> {
  return (p) => {
    const centres = Array.from({ length: levels }, (_, level) => p[`centre${level}`]!);
    const shares = centres.map((_, state) => populations(p, state, levels));
    return (x, state) => {
      let [even, odd] = [0, 0];
      for (let level = 0; level < levels; level++) {
        const u = (2 * (x - centres[level]!)) / p.width;
        const height = shares[state]![level]! / (1 + u * u);
        even += height;
        odd += height * u;
      }
      const i = p.direct + p.real * even + p.imaginary * odd;
      const q = p.imaginary * even - p.real * odd;
      return (1 + p.slope * (x - middle)) * Math.sqrt(i * i + q * q);
    };
  };
}
