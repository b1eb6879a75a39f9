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

export interface GaussianPulse extends PulseBase {
  readonly shape: "gaussian" | "drag";
  /** ns; a quarter of the duration by default. */
  readonly sigma?: number;
  /** ns; the quadrature is beta times the time derivative of the Gaussian. */
  readonly beta?: number;
  /** "none" leaves the Gaussian's tails where they are, as native gates do. */
  readonly subtract_offset?: "none";
}

export type Pulse = SquarePulse | GaussianPulse;
