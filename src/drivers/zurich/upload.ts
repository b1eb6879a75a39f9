// What bridges/zurich_experiment.py reads. Times are in seconds here, and signs are LabOne Q's.
import type { Envelope } from "../bridge/program.js";
import type { Mixer, WiringFile } from "./wiring-schema.js";

export interface WiredSignal {
  readonly instrument: string;
  readonly type: "iq" | "rf" | "acquire";
  readonly ports: readonly string[];
  readonly range: number;
  readonly centre_frequency?: number;
  readonly mixer?: Mixer;
}

export interface Setup extends Pick<WiringFile, "emulation" | "data_server" | "instruments"> {
  readonly signals: Readonly<Record<string, WiredSignal>>;
}

export interface Samples {
  readonly i: readonly number[];
  readonly q: readonly number[];
}

export interface Signal {
  /** Hz from the local oscillator. */
  readonly frequency?: number;
  readonly modulation?: "HARDWARE" | "SOFTWARE";
  readonly bias?: number;
  /** The rest belong to an input. This is the output whose oscillator it shares. */
  readonly demodulates?: string;
  readonly delay?: number;
  readonly weights?: Samples;
  readonly threshold?: number;
}

export interface PlayedPulse {
  readonly signal: string;
  /** Its place in the upload's `pulses`. */
  readonly pulse: number;
  readonly amplitude: number;
  readonly phase: number;
  /** A list of samples has its own. */
  readonly length?: number;
}

/** The tones and windows that start at one instant. LabOne Q needs a section for each. */
export interface Readout {
  readonly wait: number;
  readonly length: number;
  readonly tones: readonly PlayedPulse[];
  readonly windows: readonly { signal: string; handle: string; length: number }[];
}

/** A `wait` counts from the end of the signal's last pulse, or of the last readout. */
export interface Sequence {
  readonly control: readonly (PlayedPulse & { readonly wait: number })[];
  readonly readouts: readonly Readout[];
}

export interface Point {
  readonly signals: Readonly<Record<string, Signal>>;
  readonly sequences: readonly Sequence[];
}

/** Any number in it may be the list of its values along one axis. */
export type Swept<Tree> = Tree extends number
  ? number | { readonly axis: number; readonly values: readonly number[] }
  : { readonly [Key in keyof Tree]: Swept<Tree[Key]> };

export interface Axis {
  readonly points: number;
  readonly near_time: boolean;
  /** It sweeps a frequency. */
  readonly tunes: boolean;
}

/** One LabOne Q experiment. */
export interface Upload extends Swept<Point> {
  readonly axes: readonly Axis[];
  readonly pulses: readonly { readonly envelope: Envelope; readonly compress: boolean }[];
  readonly readout_signals: readonly string[];
  readonly acquisition: "INTEGRATION" | "DISCRIMINATION" | "RAW" | "SPECTROSCOPY_IQ";
  readonly averaged: boolean;
  readonly shots: number;
  readonly rest: number;
}

export const seconds = (ns: number): number => ns / 1e9;
