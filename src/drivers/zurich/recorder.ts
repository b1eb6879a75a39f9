// The input side of one upload: what the analyser is told, and what its data mean.
import { InstrumentError } from "../../base/errors.js";
import type { ChannelSettings, ChannelTable } from "../../platform/channel-settings.js";
import { channelOf } from "../../pulses/channels.js";
import type { Channel } from "../../pulses/channels.js";
import type { MeasureStep, Program, ProgramResult, RawReading } from "../bridge/program.js";
import { demodulated, integrated, integrationOf } from "./readout.js";
import type { Integration } from "./readout.js";
import { handleOf } from "./sequence.js";
import type { ProgramPoint } from "./sweeps.js";
import { seconds } from "./upload.js";
import type { Samples, Signal, Upload } from "./upload.js";
import { intermediateFrequency, signalOf } from "./wiring.js";
import type { Wiring } from "./wiring.js";

export class Recorder {
  private readonly integrations = new Map<Channel, Integration>();

  constructor(
    private readonly program: Program,
    private readonly points: readonly ProgramPoint[],
    private readonly acquisition: Upload["acquisition"],
    private readonly standing: ChannelTable,
    private readonly wiring: Wiring,
  ) {}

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

  input({ channel, window }: MeasureStep, settings: ChannelSettings): Signal {
    const input = {
      demodulates: signalOf(channel),
      delay: seconds(this.delayOf(channel, settings)),
    };
    if (this.acquisition === "RAW" || this.acquisition === "SPECTROSCOPY_IQ") return input;
    const decides = this.acquisition === "DISCRIMINATION";
    if (!this.integrations.has(channel)) {
      const samples = (ns: number): number => Math.round(ns * this.wiring.family.readoutRate);
      const margin = samples(this.wiring.feedlines.get(channel)!.smearing);
      const angle = decides ? (settings.iq_angle ?? 0) : 0;
      this.integrations.set(channel, integrationOf(settings, angle, samples(window), margin));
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
        intermediateFrequency(channel, settings, this.wiring),
        Math.round(window * sampling_rate),
        family,
      );
    });
    return { i: traces.flatMap(({ i }) => i), q: traces.flatMap(({ q }) => q) };
  }
}
