// qcal keeps a flux line's predistortion as the taps of one filter. Qibolab keeps a list of
// exponential stages and FIR stages.
import { convolve } from "../../base/convolve.js";
import { isMapping } from "../../files/document.js";

export interface Taps {
  readonly feedforward: readonly number[];
  readonly feedback: readonly number[];
}

/** `tau` is in samples. */
export type Stage =
  | { readonly kind: "exp"; readonly amplitude: number; readonly tau: number }
  | { readonly kind: "fir"; readonly coefficients: readonly number[] };

const NEWTON_STEPS = 200;
/** Stages whose taps differ from the wanted ones by less than this are the same filter. */
const TAP_TOLERANCE = 1e-7;

function stageTaps(stage: Stage): Taps {
  if (stage.kind === "fir") return { feedforward: stage.coefficients, feedback: [1] };
  const { amplitude, tau } = stage;
  const pole = Math.exp(-1 / (tau * (1 + amplitude)));
  const share = amplitude / (amplitude < 0 ? (1 + amplitude) * pole : amplitude + pole);
  return { feedforward: [1 - share * pole, -(1 - share) * pole], feedback: [1, -pole] };
}

export function tapsOf(stages: readonly Stage[]): Taps {
  const taps = stages.map(stageTaps);
  return {
    feedforward: taps.map(({ feedforward }) => feedforward).reduce<number[]>(convolve, [1]),
    feedback: taps.map(({ feedback }) => feedback).reduce<number[]>(convolve, [1]),
  };
}

export function isStage(value: unknown): value is Stage {
  if (!isMapping(value)) return false;
  const { kind, amplitude, tau, coefficients } = value;
  if (kind === "exp") return Number.isFinite(amplitude) && Number.isFinite(tau);
  return (
    Array.isArray(coefficients) && coefficients.length > 0 && coefficients.every(Number.isFinite)
  );
}

/** The real root nearest to `start`, by Newton's method. Highest power first. */
function rootNear(polynomial: readonly number[], start: number): number {
  let root = start;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    let [value, slope] = [0, 0];
    for (const coefficient of polynomial) {
      [value, slope] = [value * root + coefficient, slope * root + value];
    }
    if (value === 0) break;
    root -= value / slope;
  }
  return root;
}

/** The quotient by a filter of two taps. */
function divided(taps: readonly number[], [first, second]: readonly number[]): number[] {
  let carried = 0;
  return taps.slice(0, -1).map((tap) => (carried = (tap - second! * carried) / first!));
}

function exponentialStage(pole: number, zero: number): Stage {
  const share = (pole - zero) / (pole * (1 - zero));
  const amplitude = (share * pole) / (share < 0 ? 1 - share * pole : 1 - share);
  return { kind: "exp", amplitude, tau: -1 / (Math.log(pole) * (1 + amplitude)) };
}

/** Stages with these taps: each pole takes its nearest zero. Undefined where none exist. */
export function stagesOf(wanted: Taps): Stage[] | undefined {
  const stages: Stage[] = [];
  let { feedforward, feedback } = wanted;
  while (feedback.length > 1) {
    const pole = rootNear(feedback, 1);
    const stage = exponentialStage(pole, rootNear(feedforward, pole));
    const taps = stageTaps(stage);
    feedforward = divided(feedforward, taps.feedforward);
    feedback = divided(feedback, taps.feedback);
    stages.push(stage);
  }
  if (feedforward.length === 0) return undefined;
  if (!alike(feedforward, [1])) stages.push({ kind: "fir", coefficients: feedforward });
  const found = tapsOf(stages);
  const exact =
    alike(found.feedforward, wanted.feedforward) && alike(found.feedback, wanted.feedback);
  return exact ? stages : undefined;
}

function alike(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((tap, k) => Math.abs(tap - b[k]!) < TAP_TOLERANCE);
}
