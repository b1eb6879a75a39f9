import type { Interpolation } from "./interpolate.js";

/** What every shape has. Pulses are immutable, so that others may cache by identity. */
export interface PulseBase {
  /** ns */
  readonly duration: number;
  /** Fraction of full scale. */
  readonly amplitude: number;
  /** rad; 0 drives about x and pi/2 about y. */
  readonly phase?: number;
}

export interface SquarePulse extends PulseBase {
  readonly shape: "square";
}

/** A square convolved with a Hann window of half its length. */
export interface SoftSquarePulse extends PulseBase {
  readonly shape: "soft_square";
}

/** Rises from `offset` towards `offset + amplitude`. */
export interface RampPulse extends PulseBase {
  readonly shape: "ramp";
  readonly offset?: number;
}

/** `num_steps` equal plateaus from `start_amplitude` to `amplitude`. */
export interface StaircasePulse extends PulseBase {
  readonly shape: "staircase";
  readonly start_amplitude?: number;
  readonly num_steps: number;
}

export const OFFSET_RULES = ["average", "first", "last", "none"] as const;

export interface GaussianPulse extends PulseBase {
  readonly shape: "gaussian" | "drag";
  /** ns; a quarter of the duration by default. */
  readonly sigma?: number;
  /** ns; the quadrature is beta times the time derivative of the Gaussian. */
  readonly beta?: number;
  /**
   * Which end samples are taken off, so that the pulse starts near zero; their average by default.
   * "none" leaves the tails where they are and samples at the samples' centres, as native gates do.
   */
  readonly subtract_offset?: (typeof OFFSET_RULES)[number];
}

/** A tone whose distance from the channel's clock (Hz) changes at a constant rate. */
export interface ChirpPulse extends PulseBase {
  readonly shape: "chirp";
  readonly start_frequency: number;
  readonly end_frequency: number;
}

/**
 * A positive arm, a pause, a negative arm, and a tail that cancels what area is left. The arms
 * share what `t_phi` and `t_integral_correction` leave of the duration, in whole samples each.
 */
export interface SuddenNetZeroPulse extends PulseBase {
  readonly shape: "sudden_net_zero";
  /** Scales the two samples beside the pause; 1 by default. */
  readonly amp_B?: number;
  /** Scales the negative arm; 1 by default. */
  readonly net_zero_A_scale?: number;
  /** ns of pause. */
  readonly t_phi?: number;
  /** ns of tail. */
  readonly t_integral_correction?: number;
}

export interface SkewedHermitePulse extends PulseBase {
  readonly shape: "skewed_hermite";
  /** ns; the slope of the pulse's spectrum. */
  readonly skewness?: number;
  /** Use the polynomial that flattens the spectrum of a pi/2 rotation, not of a pi rotation. */
  readonly pi2_pulse?: boolean;
}

/** Values that are each held for an equal share of the duration, times `amplitude`. */
export interface SampledPulse extends PulseBase {
  readonly shape: "samples";
  readonly samples: readonly number[];
  readonly samples_q?: readonly number[];
}

/** A curve through points, times `amplitude`. The span of `t_samples` fills the duration. */
export interface NumericalPulse extends PulseBase {
  readonly shape: "numerical";
  readonly samples: readonly number[];
  readonly samples_q?: readonly number[];
  /** ns, increasing. */
  readonly t_samples: readonly number[];
  /** "linear" by default. */
  readonly interpolation?: Interpolation;
}

export type Pulse =
  | SquarePulse
  | SoftSquarePulse
  | RampPulse
  | StaircasePulse
  | GaussianPulse
  | ChirpPulse
  | SuddenNetZeroPulse
  | SkewedHermitePulse
  | SampledPulse
  | NumericalPulse;

const longKeys = new WeakMap<Pulse, string>();

/** A key for caches: pulses with the same key have the same waveform, phase included. */
export function pulseKey(pulse: Pulse): string {
  const { duration, amplitude, phase = 0 } = pulse;
  if (pulse.shape === "square") return `s${duration},${amplitude},${phase}`;
  if (pulse.shape === "gaussian" || pulse.shape === "drag") {
    const { sigma, beta = 0, subtract_offset } = pulse;
    return `g${duration},${amplitude},${phase},${sigma},${beta},${subtract_offset}`;
  }
  let key = longKeys.get(pulse);
  if (key === undefined) longKeys.set(pulse, (key = JSON.stringify(pulse)));
  return key;
}
