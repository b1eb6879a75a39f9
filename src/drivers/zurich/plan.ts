// From a program to one LabOne Q experiment, and from its results back.
import { InputError, InstrumentError } from "../../base/errors.js";
import type { ChannelSettings, ChannelTable } from "../../platform/channel-settings.js";
import { channelOf, lineOf } from "../../pulses/channels.js";
import type { Channel } from "../../pulses/channels.js";
import { pointCount } from "../../pulses/sweep.js";
import type { MeasureStep, Program, ProgramResult, RawReading, Sweep } from "../bridge/program.js";
import { demodulated, integrated, integrationOf } from "./readout.js";
import type { Integration } from "./readout.js";
import { checkShot, readoutsAgree } from "./refusals.js";
import { handleOf, SequenceWriter } from "./sequence.js";
import { folded, halves, MustDivide, pointsOf } from "./sweeps.js";
import type { ProgramPoint } from "./sweeps.js";
import { isSounding, timedSteps } from "./timing.js";
import { seconds } from "./upload.js";
import type { Samples, Signal, Upload } from "./upload.js";
import { inputOf, portOf, signalOf } from "./wiring.js";
import type { ControlLine, Feedline, Wiring } from "./wiring.js";

/** ns after the last window, for the analyser to store its result. */
const SHORTEST_REST = 1000;
/** ns. A longer square pulse is held, not stored sample by sample. */
const LONGEST_STORED_SQUARE = 500;
/** An HDAWG sweeps no more frequencies in real time, and an SHF no more uneven ones. */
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
  private readonly played: Set<Channel>;
  private readonly measured: Map<Channel, MeasureStep>;
  private readonly integrations = new Map<Channel, Integration>();
  private readonly acquisition: Upload["acquisition"];

  /** Throws an InputError for what cannot be played, and MustDivide for what needs more uploads. */
  constructor(
    readonly program: Program,
    private readonly standing: ChannelTable,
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

  /** The answer to the program, from LabOne Q's data by handle. */
  result(data: Readonly<Record<string, Samples>>): ProgramResult {
    return this.program.sequences.map((steps, sequence) =>
      steps
        .filter((step) => step.kind === "measure")
        .sort((a, b) => a.reading - b.reading)
        .map((step) => {
          const raw = data[handleOf(sequence, step.reading)];
          if (!raw) throw new InstrumentError(`LabOne Q returned no data for ${step.channel}.`);
          const known = (values: readonly number[]): number[] => values.map((v) => v ?? NaN);
          return this.reading(step, { i: known(raw.i), q: known(raw.q) });
        }),
    );
  }

  /** ns from a tone to its window. A feedline has one delay, whichever of its qubits are read. */
  delayOf(channel: Channel, { time_of_flight }: ChannelSettings): number {
    const feedline = this.wiring.feedlines.get(channel)!;
    if (this.program.acquisition === "trace") return time_of_flight ?? feedline.time_of_flight;
    const swept = this.program.sweeps.some(({ field }) => field === "time_of_flight");
    const isSet = swept || time_of_flight !== this.standing.get(channel)?.time_of_flight;
    const known = feedline.qubits.flatMap(
      (id) => this.standing.get(channelOf(String(id), "readout"))?.time_of_flight ?? [],
    );
    const shared = known.length > 0 ? Math.min(...known) : feedline.time_of_flight;
    return ((isSet ? time_of_flight : undefined) ?? shared) + feedline.smearing;
  }

  /** ns that are recorded. */
  windowOf({ channel, window }: MeasureStep): number {
    const { smearing } = this.wiring.feedlines.get(channel)!;
    return this.program.acquisition === "trace" ? window : window - 2 * smearing;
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

  private isRealTime({ field, channel }: Sweep): boolean {
    if (this.acquisition === "RAW" || field === "bias" || field === "time_of_flight") return false;
    if (field === "frequency") return this.hasOscillator(channel);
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
      return { points, near_time };
    });
    const delays = [...this.measured.keys()].map((channel) =>
      this.delayOf(channel, program.channels[channel] ?? {}),
    );
    const rest = seconds(Math.max(program.relaxation, Math.max(...delays) + SHORTEST_REST));
    const { averaged, shots } = program;
    if (acquisition === "RAW" && !averaged) {
      // The scopes give only a mean, so each shot is a run of its own.
      const repeated = [...axes, { points: shots, near_time: true }];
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
    const writer = new SequenceWriter(wiring, compress, (step) => this.windowOf(step));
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
          frequency: this.intermediateFrequency(channel, settings),
          modulation: this.hasOscillator(channel) ? "HARDWARE" : "SOFTWARE",
        };
      } else if (line.mixer && lineOf(channel) === "drive" && this.playedOn(line) === 0) {
        signals[signalOf(channel)] = {};
      }
      if (this.measured.has(channel)) signals[inputOf(channel)] = this.input(channel, settings);
    }
    return signals;
  }

  private intermediateFrequency(channel: Channel, { frequency }: ChannelSettings): number {
    if (frequency === undefined) {
      throw new InputError(`${channel} has no frequency. Give it in parameters.json.`);
    }
    return frequency - portOf(channel, this.wiring).local_oscillator!;
  }

  private input(channel: Channel, settings: ChannelSettings): Signal {
    const input = {
      demodulates: signalOf(channel),
      delay: seconds(this.delayOf(channel, settings)),
    };
    if (this.acquisition === "RAW" || this.acquisition === "SPECTROSCOPY_IQ") return input;
    const decides = this.acquisition === "DISCRIMINATION";
    if (!this.integrations.has(channel)) {
      const samples = (ns: number): number => Math.round(ns * this.wiring.family.readoutRate);
      const window = samples(this.measured.get(channel)!.window);
      const margin = samples(this.wiring.feedlines.get(channel)!.smearing);
      const angle = decides ? (settings.iq_angle ?? 0) : 0;
      this.integrations.set(channel, integrationOf(settings, angle, window, margin));
    }
    const { weights, scale } = this.integrations.get(channel)!;
    return {
      ...input,
      weights,
      threshold: decides ? (settings.threshold ?? 0) / scale : undefined,
    };
  }

  private reading({ channel, window }: MeasureStep, raw: Samples): RawReading {
    const { family } = this.wiring;
    if (this.acquisition === "DISCRIMINATION") return { i: raw.i };
    if (this.acquisition !== "RAW") {
      // In spectroscopy the instrument takes the mean itself.
      return integrated(raw, this.integrations.get(channel)?.scale ?? 1, family);
    }
    const { averaged, shots, sampling_rate } = this.program;
    const kept = averaged ? 1 : shots;
    const stored = raw.i.length / this.points.length / kept;
    const recorded = Math.round(window * family.readoutRate);
    if (stored < recorded) {
      throw new InstrumentError(`LabOne Q returned ${stored} of a trace's ${recorded} samples.`);
    }
    const traces = Array.from({ length: this.points.length * kept }, (_, trace) => {
      const settings = this.points[Math.floor(trace / kept)]!.channels[channel]!;
      const span = [trace * stored, trace * stored + recorded];
      return demodulated(
        { i: raw.i.slice(...span), q: raw.q.slice(...span) },
        this.intermediateFrequency(channel, settings),
        Math.round(window * sampling_rate),
        family,
      );
    });
    return { i: traces.flatMap(({ i }) => i), q: traces.flatMap(({ q }) => q) };
  }
}
