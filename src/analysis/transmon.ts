import { fitCurve } from "./curve-fit.js";
import type { CurveFit, Named, Unknown } from "./curve-fit.js";
import { windowOf } from "./points.js";
import type { Points } from "./points.js";
import { fitPolynomial } from "./polynomial.js";
import type { Estimate } from "./statistics.js";

export interface Squid {
  /** Hz; the 0-1 frequency at the sweetspot, minus the (negative) anharmonicity. */
  readonly plasma: number;
  /** 1 - asymmetry^2 */
  readonly depth: number;
}

/** Hz by which a transmon that holds `flux` quanta lies below its sweetspot. */
export function drop({ plasma, depth }: Squid, flux: number): number {
  return plasma * (1 - Math.sqrt(Math.sqrt(Math.abs(1 - depth * Math.sin(Math.PI * flux) ** 2))));
}

/** Near the sweetspot, the drop is this times the flux squared. */
export function curvatureOf({ plasma, depth }: Squid): number {
  return (plasma * depth * Math.PI ** 2) / 4;
}

/** A line against bias: highest, at `top`, where the bias is `centre`. */
export interface Arch extends CurveFit<"top" | "centre"> {
  /** Flux quanta for each volt. */
  readonly perVolt: Estimate;
  /** Absent where the data add little to what was known of it. */
  readonly asymmetry?: Estimate;
  /** Hz, between qubit and resonator; only from a resonator's arch. */
  readonly coupling?: Estimate;
  /** Hz for each volt. */
  slopeAt(bias: number): Estimate;
}

/** What is known of the qubit without these data. */
export interface TransmonBeliefs {
  readonly anharmonicity: number;
  readonly asymmetry?: number;
}

/** Two standard deviations cover asymmetries up to 0.6. */
const TYPICAL_DEPTH = { value: 0.9, error: 0.12 };
const BELIEVED_DEPTH_ERROR = 0.03;
const MIN_DEPTH = 0.02;
/** The data have measured the depth where they shrink its error to this share. */
const MEASURED_SHARE = 0.4;
/** V; a step for numerical slopes. */
const NUDGE = 1e-4;

/** Near its top an arch shows only depth x perVolt^2, so the depth starts from a prior. */
export function depthUnknown({ asymmetry }: TransmonBeliefs): Unknown & { prior: Estimate } {
  const prior =
    asymmetry === undefined
      ? TYPICAL_DEPTH
      : { value: 1 - asymmetry ** 2, error: BELIEVED_DEPTH_ERROR };
  return { start: prior.value, scale: 1, min: MIN_DEPTH, max: 1, prior };
}

/** The parts of an arch that follow from any fit of it. */
export function archOf<Name extends string>(
  fit: CurveFit<Name | "top" | "centre" | "depth">,
  model: (values: Named<Name | "top" | "centre" | "depth">) => (bias: number) => number,
  beliefs: TransmonBeliefs,
): Omit<Arch, "perVolt"> {
  const isMeasured =
    fit.errors.depth < MEASURED_SHARE * depthUnknown(beliefs).prior.error &&
    fit.atBound.length === 0;
  return {
    ...fit,
    asymmetry: isMeasured ? fit.derive(({ depth }) => Math.sqrt(1 - depth)) : undefined,
    slopeAt: (bias) =>
      fit.derive((p) => (model(p)(bias + NUDGE) - model(p)(bias - NUDGE)) / (2 * NUDGE)),
  };
}

/** A first guess puts the top at most this many windows away. */
const FURTHEST_TOP = 3;

/** The 0-1 frequency against bias, around one sweetspot. The points need errors. */
export function fitQubitArch(points: Points, beliefs: TransmonBeliefs): Arch {
  const { span } = windowOf(points);
  const parabola = fitPolynomial(points, 2);
  const { c0 = 0, c1 = 0, c2 = 0 } = parabola.values;
  const bend = Math.max(Math.abs(c2), Math.abs(c1) / (2 * FURTHEST_TOP * span), 1);
  const squidOf = (p: Named<"top" | "depth">): Squid => ({
    plasma: p.top - beliefs.anharmonicity,
    depth: p.depth,
  });
  const perVoltOf = (p: Named<"top" | "depth" | "bend">): number =>
    Math.sqrt(p.bend / curvatureOf(squidOf(p)));
  const model = (p: Named<"top" | "centre" | "depth" | "bend">) => {
    const [squid, perVolt] = [squidOf(p), perVoltOf(p)];
    return (bias: number) => p.top - drop(squid, perVolt * (bias - p.centre));
  };
  const fit = fitCurve(
    points,
    model,
    {
      top: { start: c0 + c1 ** 2 / (4 * bend), scale: Math.max(1e6, bend * span ** 2) },
      centre: { start: parabola.centre + c1 / (2 * bend), scale: span },
      bend: { start: bend, scale: Math.max(bend, 1e6), min: bend / 100 },
      depth: depthUnknown(beliefs),
    },
    // The depth hangs on the outermost points, which are the likeliest to be off.
    { unevenNoise: true },
  );
  return { ...archOf<"bend">(fit, model, beliefs), perVolt: fit.derive(perVoltOf) };
}
