import { channelOf } from "../pulses/channels.js";
import type { Channel, Line } from "../pulses/channels.js";
import { configure, play } from "../pulses/instructions.js";
import type { Configure, Measure, Play, ShiftPhase } from "../pulses/instructions.js";
import { onGrid } from "../pulses/limits.js";
import type { InstrumentLimits } from "../pulses/limits.js";
import type { Pulse } from "../pulses/pulse.js";
import { MissingParameter } from "./parameters.js";
import type { QubitId, QubitParameters } from "./parameters.js";
import type { Platform } from "./platform.js";

/** Fields of a native pulse to play in place of the calibrated ones. */
export interface PulseOverrides {
  amplitude?: number;
  duration?: number;
  phase?: number;
  beta?: number;
}

export const DEFAULT_REL_SIGMA = 0.25;

/** A qubit's native gates, built from what the platform believes now. */
export class Qubit {
  readonly parameters: QubitParameters;
  private readonly limits: InstrumentLimits;

  constructor(
    readonly id: QubitId,
    platform: Platform,
  ) {
    this.parameters = platform.parameters.qubits[id] ?? {};
    this.limits = platform.layout.limits;
  }

  channel(line: Line): Channel {
    return channelOf(this.id, line);
  }

  /** A parameter that the experiment cannot do without. */
  need<Name extends keyof QubitParameters>(name: Name): NonNullable<QubitParameters[Name]> {
    const value = this.parameters[name];
    if (value !== undefined && value !== null) return value;
    throw new MissingParameter({ kind: "qubits", id: this.id }, name);
  }

  /** A pi rotation; about x unless it has a phase. */
  rx(overrides: PulseOverrides = {}): Play {
    return this.shaped("drive", {
      ...overrides,
      amplitude: overrides.amplitude ?? this.need("drive_amplitude"),
    });
  }

  /** A pi/2 rotation: the separately calibrated pulse if there is one, or half of the pi pulse. */
  rx90(overrides: PulseOverrides = {}): Play {
    const { rx90_amplitude, rx90_duration } = this.parameters;
    return this.shaped("drive", {
      ...overrides,
      amplitude: overrides.amplitude ?? rx90_amplitude ?? this.need("drive_amplitude") / 2,
      duration: overrides.duration ?? (rx90_amplitude === undefined ? undefined : rx90_duration),
    });
  }

  /** A pi rotation between levels 1 and 2, whose matrix element is sqrt(2) larger. */
  rx12(overrides: PulseOverrides = {}): Play {
    const { drive_12_amplitude, drive_12_duration } = this.parameters;
    return this.shaped("drive12", {
      ...overrides,
      amplitude:
        overrides.amplitude ?? drive_12_amplitude ?? this.need("drive_amplitude") / Math.SQRT2,
      duration: overrides.duration ?? drive_12_duration,
      beta: overrides.beta ?? 0,
    });
  }

  /** A rotation about z, made by turning the frame of the later pulses the other way. */
  rz(angle: number): ShiftPhase {
    return { kind: "shift_phase", channel: this.channel("drive"), phase: -angle };
  }

  measure(overrides: PulseOverrides & { window?: number } = {}): Measure {
    const { pulse, channel } = this.square(
      "readout",
      overrides.amplitude ?? this.need("readout_amplitude"),
      overrides.duration ?? this.need("readout_duration"),
    );
    const window = overrides.window ?? this.parameters.acquisition_duration ?? pulse.duration;
    return { kind: "measure", channel, pulse, window: onGrid(window, this.limits) };
  }

  /** A constant tone or flux step. */
  square(line: Line, amplitude: number, duration: number): Play {
    return play(this.channel(line), {
      shape: "square",
      amplitude,
      duration: onGrid(duration, this.limits),
    });
  }

  /** Sets a line's frequency (Hz) for the whole shot. */
  tune(line: Line, frequency: number): Configure {
    return configure(this.channel(line), "frequency", frequency);
  }

  /** Parks the qubit at this bias (V) for the whole shot. */
  bias(volts: number): Configure {
    return configure(this.channel("flux"), "bias", volts);
  }

  private shaped(line: Line, fields: PulseOverrides & { amplitude: number }): Play {
    const { drive_shape, drive_rel_sigma = DEFAULT_REL_SIGMA, drag_beta = 0 } = this.parameters;
    const { amplitude, phase = 0, beta = drag_beta } = fields;
    const duration = onGrid(fields.duration ?? this.need("drive_duration"), this.limits);
    const sigma = drive_rel_sigma * duration;
    const pulse: Pulse =
      drive_shape === "square"
        ? { shape: "square", duration, amplitude, phase }
        : { shape: "drag", duration, amplitude, phase, sigma, beta, subtract_offset: "none" };
    return play(this.channel(line), pulse);
  }
}
