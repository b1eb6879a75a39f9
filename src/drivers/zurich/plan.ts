// From a program to one LabOne Q experiment.
import type { ChannelTable } from "../../platform/channel-settings.js";
import { lineOf } from "../../pulses/channels.js";
import type { Channel } from "../../pulses/channels.js";
import { pointCount } from "../../pulses/sweep.js";
import type { MeasureStep, Program, Sweep } from "../bridge/program.js";
import { Recorder } from "./recorder.js";
import { checkShot, readoutsAgree } from "./refusals.js";
import { SequenceWriter } from "./sequence.js";
import { folded, halves, MustDivide, pointsOf } from "./sweeps.js";
import type { ProgramPoint } from "./sweeps.js";
import { isSounding, timedSteps } from "./timing.js";
import { seconds } from "./upload.js";
import type { Signal, Upload } from "./upload.js";
import { inputOf, intermediateFrequency, portOf, signalOf } from "./wiring.js";
import type { ControlLine, Feedline, Wiring } from "./wiring.js";

/** ns after the last window, for the analyser to store its result. */
const SHORTEST_REST = 1000;
/** ns. A longer square pulse is held, not stored sample by sample. */
const LONGEST_STORED_SQUARE = 500;
/** An HDAWG sweeps no more frequencies in real time. An SHF is held to the same. */
const MOST_FREQUENCIES = 512;

const ACQUISITIONS = {
  integration: "INTEGRATION",
  discrimination: "DISCRIMINATION",
  trace: "RAW",
} as const;

/** The uploads that play a program's points, in their order. */
export function* plansOf(
  program: Program,
  standing: ChannelTable,
  wiring: Wiring,
): Generator<Plan> {
  try {
    yield new Plan(program, standing, wiring);
  } catch (error) {
    if (!(error instanceof MustDivide)) throw error;
    for (const half of halves(program)!) yield* plansOf(half, standing, wiring);
  }
}

export class Plan {
  readonly upload: Upload;
  readonly points: readonly ProgramPoint[];
  readonly recorder: Recorder;
  private readonly played: Set<Channel>;
  private readonly measured: Map<Channel, MeasureStep>;
  private readonly acquisition: Upload["acquisition"];

  /** Throws an InputError for what cannot be played, and MustDivide for what needs more uploads. */
  constructor(
    readonly program: Program,
    standing: ChannelTable,
    readonly wiring: Wiring,
  ) {
    this.points = pointsOf(program);
    for (const { sequences, channels } of this.points) {
      for (const steps of sequences) {
        checkShot(steps, (channel) => channels[channel] ?? {}, program, wiring);
      }
    }
    const steps = program.sequences.flat().filter(isSounding);
    const tones = steps.filter(({ channel }) => wiring.feedlines.has(channel));
    const manyTraces = program.acquisition === "trace" && program.sequences.length > 1;
    if (manyTraces || !readoutsAgree(tones, wiring.family)) throw new MustDivide();
    this.played = new Set(steps.map(({ channel }) => channel));
    this.measured = new Map(
      tones.filter((step) => step.kind === "measure").map((step) => [step.channel, step]),
    );
    this.acquisition = this.isSpectroscopy()
      ? "SPECTROSCOPY_IQ"
      : ACQUISITIONS[program.acquisition];
    this.recorder = new Recorder(program, this.points, this.acquisition, standing, wiring);
    this.upload = { ...this.loops(), ...this.contents() };
  }

  /** How often LabOne Q starts the instruments. */
  get runs(): number {
    return pointCount(this.upload.axes.map(({ points, near_time }) => (near_time ? points : 1)));
  }

  /** The upload with only the first step of each near-time loop. */
  get firstRun(): Upload {
    const axes = this.upload.axes.map((axis) => (axis.near_time ? { ...axis, points: 1 } : axis));
    return { ...this.upload, axes };
  }

  /**
   * An SHF sweeps a readout frequency in real time only in a mode that has one tone a feedline, no
   * weights and a phase of its own. So it serves the resonator alone, and no qubit's states.
   */
  private isSpectroscopy(): boolean {
    const { program, wiring, measured } = this;
    const feedlines = new Set([...measured.keys()].map((channel) => wiring.feedlines.get(channel)));
    const tones = program.sequences[0]!.filter(({ channel }) => wiring.feedlines.has(channel));
    return (
      wiring.family.analyser === "SHFQA" &&
      program.acquisition === "integration" &&
      program.averaged &&
      program.sweeps.some(({ field, channel }) => field === "frequency" && measured.has(channel)) &&
      feedlines.size === tones.length &&
      tones.every(({ duration }) => duration > 0) &&
      ![...this.played].some((channel) => lineOf(channel).startsWith("drive"))
    );
  }

  /** Other carriers are written into the waveforms. An HDAWG cannot switch between oscillators. */
  private hasOscillator(channel: Channel): boolean {
    if (this.wiring.feedlines.has(channel)) return this.acquisition === "SPECTROSCOPY_IQ";
    return this.playedOn(portOf(channel, this.wiring)) === 1;
  }

  private playedOn(port: ControlLine | Feedline): number {
    return [...this.played].filter((channel) => portOf(channel, this.wiring) === port).length;
  }

  private isRealTime({ field, channel, axis }: Sweep): boolean {
    if (this.acquisition === "RAW" || field === "bias" || field === "time_of_flight") return false;
    if (field === "frequency") {
      // Only one axis can be the outermost in real time.
      const later = this.program.sweeps.some((other) => other.field === field && other.axis > axis);
      return this.hasOscillator(channel) && !later;
    }
    const isStored = this.wiring.family.analyser === "SHFQA" && this.wiring.feedlines.has(channel);
    return field === "delay" || !isStored;
  }

  private loops(): Pick<Upload, "axes" | "shots" | "averaged" | "acquisition" | "rest"> {
    const { program, acquisition } = this;
    const axes = program.axes.map((points, axis) => {
      const sweeps = program.sweeps.filter((sweep) => sweep.axis === axis);
      const near_time = !sweeps.every((sweep) => this.isRealTime(sweep));
      const tunes = sweeps.some(({ field }) => field === "frequency");
      if (tunes && !near_time && points > MOST_FREQUENCIES) throw new MustDivide();
      return { points, near_time, tunes };
    });
    const delays = [...this.measured.keys()].map((channel) =>
      this.recorder.delayOf(channel, program.channels[channel] ?? {}),
    );
    const rest = seconds(Math.max(program.relaxation, Math.max(...delays) + SHORTEST_REST));
    const { averaged, shots } = program;
    if (acquisition === "RAW" && !averaged) {
      // The scopes give only a mean, so each shot is a run of its own.
      const repeated = [...axes, { points: shots, near_time: true, tunes: false }];
      return { axes: repeated, shots: 1, averaged: true, acquisition, rest };
    }
    const inPowersOfTwo = this.wiring.family.analyser === "UHFQA" && acquisition !== "RAW";
    const taken = averaged && inPowersOfTwo ? 2 ** Math.ceil(Math.log2(shots)) : shots;
    return { axes, shots: taken, averaged, acquisition, rest };
  }

  private contents(): Pick<Upload, "signals" | "sequences" | "pulses" | "readout_signals"> {
    const { wiring, points } = this;
    const compress = points
      .flatMap(({ sequences }) => sequences.flat())
      .some(
        (step) =>
          step.kind === "play" &&
          step.envelope.shape === "square" &&
          step.duration > LONGEST_STORED_SQUARE,
      );
    const writer = new SequenceWriter(wiring, compress, (step) => this.recorder.windowOf(step));
    const trees = points.map(({ sequences, channels }) => ({
      signals: this.signals(channels),
      sequences: sequences.map((steps, index) => writer.write(timedSteps(steps, wiring), index)),
    }));
    const readouts = [...this.played].filter((channel) => wiring.feedlines.has(channel));
    return {
      ...folded(trees, this.program.axes),
      pulses: writer.pulses,
      readout_signals: [...readouts.map(signalOf), ...[...this.measured.keys()].map(inputOf)],
    };
  }

  /** Idle flux lines take part to hold their biases, and idle mixers their offsets. */
  private signals(channels: ProgramPoint["channels"]): Record<string, Signal> {
    const signals: Record<string, Signal> = {};
    for (const [channel, line] of [...this.wiring.lines, ...this.wiring.feedlines]) {
      const settings = channels[channel] ?? {};
      if (line.local_oscillator === undefined) {
        signals[signalOf(channel)] = { bias: settings.bias ?? 0 };
      } else if (this.played.has(channel)) {
        signals[signalOf(channel)] = {
          frequency: intermediateFrequency(channel, settings, this.wiring),
          modulation: this.hasOscillator(channel) ? "HARDWARE" : "SOFTWARE",
        };
      } else if (line.mixer && lineOf(channel) === "drive" && this.playedOn(line) === 0) {
        signals[signalOf(channel)] = {};
      }
      const measure = this.measured.get(channel);
      if (measure) signals[inputOf(channel)] = this.recorder.input(measure, settings);
    }
    return signals;
  }
}
