import { convolve } from "../base/convolve.js";
import { fitCurve } from "./curve-fit.js";
import type { CurveFit, Named } from "./curve-fit.js";
import { fitLinear, ones } from "./linear.js";
import { windowOf } from "./points.js";
import type { Points } from "./points.js";
import { argMin } from "./statistics.js";

/** How a qubit answers a flux pulse that is 1 + u times its settled size. */
export interface Sensitivity {
  /** rad/ns; the phase turns faster by linear u + quadratic u^2. */
  readonly linear: number;
  readonly quadratic: number;
  /** ns between the instrument's samples. */
  readonly sample: number;
}

/** Sample n of a step is 1 + overshoot exp(-n sample / settling). `rate` is the settled rad/ns. */
export type StepFit = CurveFit<"offset" | "rate" | "overshoot" | "settling">;

/** Settling times to try, as powers of sqrt(2) times the window. */
const TRIAL_TIMES = Array.from({ length: 16 }, (_, index) => Math.SQRT2 ** (1 - index));
const MAX_OVERSHOOT = 0.5;
/** In windows and in samples. */
const SETTLING = { max: 2, min: 0.5 };

/** The sum over a pulse's samples of exp(-t / time), in ns. */
function area(duration: number, time: number, sample: number): number {
  return (sample * Math.expm1(-duration / time)) / Math.expm1(-sample / time);
}

/** The phase that a pulse gathers, against its length. With `settling`, that time is held. */
export function fitStep(phases: Points, sensitivity: Sensitivity, settling?: number): StepFit {
  const { linear, quadratic, sample } = sensitivity;
  const { x, y } = phases;
  const { end } = windowOf(phases);
  const times = settling ? [settling] : TRIAL_TIMES.map((share) => share * end);
  const trials = times.map((time) =>
    fitLinear([ones(x.length), x, x.map((at) => linear * area(at, time, sample))], y),
  );
  const best = argMin(trials.map(({ squares }) => squares));
  const [offset = 0, rate = 0, overshoot = 0] = trials[best]!.coefficients;
  const model = (p: Named<"offset" | "rate" | "overshoot" | "settling">) => (duration: number) => {
    const time = settling ?? p.settling;
    return (
      p.offset +
      p.rate * duration +
      linear * p.overshoot * area(duration, time, sample) +
      quadratic * p.overshoot ** 2 * area(duration, time / 2, sample)
    );
  };
  return fitCurve(phases, model, {
    offset: { start: offset, scale: 1 },
    rate: { start: rate, scale: 1 / end },
    overshoot: { start: overshoot, scale: 0.01, min: -MAX_OVERSHOOT, max: MAX_OVERSHOOT },
    settling: {
      start: times[best]!,
      scale: end,
      min: SETTLING.min * sample,
      max: SETTLING.max * end,
    },
  });
}

/** As SciPy's lfilter takes them. */
export interface Taps {
  readonly feedforward: readonly number[];
  readonly feedback: readonly number[];
}

/** One filter after another. A missing or empty list of taps changes nothing. */
export function inSeries(first: Partial<Taps>, second: Taps): Taps {
  const joined = (part: keyof Taps): number[] =>
    convolve(first[part]?.length ? first[part] : [1], second[part]);
  return { feedforward: joined("feedforward"), feedback: joined("feedback") };
}

/** The exact inverse of the fitted line, with a gain of 1 once settled. */
export function inverseFilter({ values }: StepFit, sample: number): Taps {
  const keep = Math.exp(-sample / values.settling);
  const first = 1 + values.overshoot;
  return {
    feedforward: [1 / first, -keep / first],
    feedback: [1, -(keep + values.overshoot) / first],
  };
}
