import type { Channel } from "../pulses/channels.js";
import type { Instruction } from "../pulses/instructions.js";
import type { Timeline } from "../pulses/schedule.js";
import type { ChannelTable } from "./channel-settings.js";

/** One IQ point a shot, one bit a shot, or the samples of the whole window. */
export type Acquisition = "integration" | "discrimination" | "trace";

/** A sweep of timed pulses. It says nothing of why they are played. */
export interface Experiment {
  /** The length of each sweep axis; the last runs fastest. Empty for a single point. */
  readonly shape: readonly number[];
  /** Pure. Every point has the same measurements, on the same channels and in the same order. */
  readonly timeline: (point: number) => Timeline;
  readonly shots: number;
  /** ns of rest after each shot. */
  readonly relaxation: number;
  readonly acquisition: Acquisition;
  /** Return the mean over the shots, and not each of them. */
  readonly averaged: boolean;
  /** Play each point as a sequence of its own, with no hardware sweep. */
  readonly unrolled: boolean;
  /** An opaque key for a simulator's random stream. */
  readonly seed: string;
}

/** Experiments on disjoint qubits, which a driver may play at once. */
export interface Job {
  readonly experiments: readonly Experiment[];
  /** The standing settings of every channel, from the run's current parameters. */
  readonly channels: ChannelTable;
  /** ns of device time that the run has used before this job. */
  readonly elapsed: number;
}

/**
 * What one measurement returned. Index order: point, shot (unless averaged), sample (traces only).
 * Discrimination fills `i` with 0 or 1, or their mean, and leaves `q` empty. Shot n of every
 * reading of an experiment comes from the same repetition.
 */
export interface Reading {
  readonly channel: Channel;
  readonly i: Float64Array;
  readonly q: Float64Array;
  /** The values only fill the arrays, as in a vendor's emulation. No fit is made of them. */
  readonly placeholder?: boolean;
}

export interface JobResult {
  /** For each experiment, one reading for each measurement, in the timeline's order. */
  readonly readings: readonly (readonly Reading[])[];
  /** ns that the job takes on hardware: shots x (schedule + relaxation). */
  readonly deviceTime: number;
}

/** What a driver can do. Validation refuses the rest before anything plays. */
export interface Capabilities {
  readonly instructions: readonly Instruction["kind"][];
  readonly acquisitions: readonly Acquisition[];
  /** Why this timeline cannot be played, for limits that the lists above do not express. */
  readonly refuses?: (timeline: Timeline, experiment: Experiment) => string | undefined;
}

/** Creating a driver checks its files and touches no instrument. Failures are InstrumentErrors. */
export interface Driver {
  readonly capabilities: Capabilities;
  connect(): Promise<void>;
  execute(job: Job, signal?: AbortSignal): Promise<JobResult>;
  /** Safe at any time: before `connect`, during `execute`, or twice. */
  disconnect(): Promise<void>;
  /** For `qcal preview -o`: what the driver would send for the job, as text by file name. Offline. */
  previewFiles?(job: Job): Promise<Readonly<Record<string, string>>>;
}
