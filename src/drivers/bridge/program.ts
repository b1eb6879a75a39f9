// What crosses the bridge. docs/drivers.md describes it for the authors of drivers.
import type { ChannelSettings } from "../../platform/channel-settings.js";
import type { Acquisition } from "../../platform/driver.js";
import type { Channel } from "../../pulses/channels.js";
import type { Configure } from "../../pulses/instructions.js";

export const PROTOCOL_VERSION = 1;

/** A pulse's shape at amplitude 1 and phase 0. `beta` is in ns. */
export type Envelope =
  | { readonly shape: "square" }
  | { readonly shape: "gaussian"; readonly rel_sigma: number; readonly beta: number }
  | { readonly shape: "samples"; readonly i: readonly number[]; readonly q: readonly number[] };

interface StepBase {
  readonly channel: Channel;
  /** ns from the start of the shot, at the first point of the sweeps. */
  readonly start: number;
  /** ns since the step before on this channel ended, or since the shot began. */
  readonly delay: number;
  readonly duration: number;
}

/** The line carries Re[amplitude x envelope(t) x exp(i (2 pi f t + phase))]. */
interface Tone extends StepBase {
  readonly envelope: Envelope;
  readonly amplitude: number;
  readonly phase: number;
}

export type PlayStep = Tone & { readonly kind: "play" };

/** It ends with the longer of its tone and its window. `reading` is its place in the answer. */
export type MeasureStep = Tone & {
  readonly kind: "measure";
  readonly window: number;
  readonly reading: number;
};

export type ProgramStep =
  | PlayStep
  | MeasureStep
  | (StepBase & { readonly kind: "marker" | "reset_phase" })
  | (StepBase & { readonly kind: "set_frequency"; readonly frequency: number });

export const STEP_FIELDS = ["delay", "duration", "amplitude", "phase"] as const;
export type StepField = (typeof STEP_FIELDS)[number];

/** One number of a shot: a field of the step with this index, or a setting of the channel. */
export type Knob =
  | { readonly field: StepField; readonly channel: Channel; readonly step: number }
  | { readonly field: Configure["setting"]; readonly channel: Channel; readonly step?: undefined };

/** The sweeps of one axis move together. */
export type Sweep = Knob & { readonly axis: number; readonly values: readonly number[] };

/** One upload to the instrument: one sequence with real-time sweeps, or several with none. */
export interface Program {
  /** Each is grouped by channel, and in order of time within a channel. */
  readonly sequences: readonly (readonly ProgramStep[])[];
  /** The length of each real-time axis, at least 2; the last runs fastest. */
  readonly axes: readonly number[];
  readonly sweeps: readonly Sweep[];
  /** Every bias, and the settings of the qubits that take part. */
  readonly channels: Readonly<Record<Channel, ChannelSettings>>;
  readonly shots: number;
  readonly relaxation: number;
  readonly acquisition: Acquisition;
  readonly averaged: boolean;
  /** Samples per ns of envelopes and traces. */
  readonly sampling_rate: number;
}

/** Index order: axes, shot (unless averaged), sample (traces only). null is a missing value. */
export interface RawReading {
  readonly i: ArrayLike<number | null>;
  readonly q?: ArrayLike<number | null>;
}

/** For each sequence, one entry for each measurement, in the order of `reading`. */
export type ProgramResult = readonly (readonly RawReading[])[];

/** What one program may hold. A sweep that needs more is played in batches. */
export interface Memory {
  /** Points x kept shots x trace samples, over the measurements of one channel. */
  readonly readings: number;
  readonly sequences: number;
  readonly steps: number;
  /** Samples of the distinct drive and flux waveforms of one channel. */
  readonly samples: number;
}

/** What the instrument does by itself. Everything else becomes a loop. */
export interface Abilities {
  /** `knobs` are all those of the shot, for rules that depend on what else it plays. */
  readonly canSweep: (sweep: Sweep, knobs: readonly Knob[]) => boolean;
  readonly memory: Memory;
  /** Whether experiments on different qubits may share a program. */
  readonly simultaneous: boolean;
}
