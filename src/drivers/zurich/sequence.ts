// One shot in LabOne Q's terms. Its line carries Re[conj(w) exp(i (2 pi f t + phase))] for the
// samples w, so a program's phases keep their sign and its envelopes are conjugated.
import type { Channel } from "../../pulses/channels.js";
import type { Envelope, MeasureStep, PlayStep } from "../bridge/program.js";
import { resampled } from "./readout.js";
import type { TimedStep } from "./timing.js";
import { seconds } from "./upload.js";
import type { PlayedPulse, Readout, Sequence, Upload } from "./upload.js";
import { inputOf, signalOf } from "./wiring.js";
import type { Wiring } from "./wiring.js";

const TURN = 2 * Math.PI;
/** Equal phases share a waveform, so the last bits of a long sum of virtual Zs are dropped. */
const PHASE_DIGITS = 9;

export const handleOf = (sequence: number, reading: number): string => `m${sequence}_${reading}`;

export class SequenceWriter {
  readonly pulses: Upload["pulses"][number][] = [];
  private readonly places = new Map<Envelope, Map<string, number>>();

  /** With `compress`, the level stretches of control pulses take no waveform memory. */
  constructor(
    private readonly wiring: Wiring,
    private readonly compress: boolean,
    private readonly windowOf: (step: MeasureStep) => number,
  ) {}

  write(steps: readonly TimedStep[], index: number): Sequence {
    const free = new Map<Channel, number>();
    const control: Sequence["control"][number][] = [];
    const instants = new Map<number, TimedStep[]>();
    for (const timed of steps) {
      const { step, start, length } = timed;
      if (this.wiring.feedlines.has(step.channel)) {
        instants.set(start, [...(instants.get(start) ?? []), timed]);
        continue;
      }
      const wait = this.time(start - (free.get(step.channel) ?? 0));
      control.push({ ...this.played(step), wait });
      free.set(step.channel, start + length);
    }
    // The order of the lines must not depend on which begins first at this point of a sweep.
    control.sort((a, b) => Number(a.signal > b.signal) - Number(a.signal < b.signal));
    return { control, readouts: this.readouts(instants, index) };
  }

  private readouts(instants: ReadonlyMap<number, TimedStep[]>, index: number): Readout[] {
    const { tick } = this.wiring.family;
    let free = 0;
    return Array.from(instants, ([start, together]) => {
      const wait = start - free;
      const length = tick * Math.ceil(Math.max(...together.map((timed) => timed.length)) / tick);
      free = start + length;
      const steps = together.map(({ step }) => step);
      return {
        wait: this.time(wait),
        length: this.time(length),
        tones: steps.filter(({ duration }) => duration > 0).map((step) => this.played(step)),
        windows: steps
          .filter((step) => step.kind === "measure")
          .map((step) => ({
            signal: inputOf(step.channel),
            handle: handleOf(index, step.reading),
            length: seconds(this.windowOf(step)),
          })),
      };
    });
  }

  private time(samples: number): number {
    return seconds(samples / this.wiring.family.controlRate);
  }

  private played(step: PlayStep | MeasureStep): PlayedPulse {
    const { channel, envelope, amplitude, duration } = step;
    const phase = step.phase - TURN * Math.floor(step.phase / TURN + 10 ** -PHASE_DIGITS);
    return {
      signal: signalOf(channel),
      pulse: this.placeOf(step),
      amplitude,
      phase: Math.abs(Number(phase.toFixed(PHASE_DIGITS))),
      length: envelope.shape === "samples" ? undefined : seconds(duration),
    };
  }

  private placeOf({ channel, envelope, duration }: PlayStep | MeasureStep): number {
    const isReadout = this.wiring.feedlines.has(channel);
    const places = this.places.get(envelope) ?? new Map<string, number>();
    this.places.set(envelope, places);
    const use = isReadout ? `${channel} ${duration}` : "control";
    if (!places.has(use)) {
      const samples = isReadout ? Math.round(duration * this.wiring.family.readoutRate) : undefined;
      const pulse = {
        envelope: conjugated(envelope, samples),
        compress: this.compress && !isReadout,
      };
      places.set(use, this.pulses.push(pulse) - 1);
    }
    return places.get(use)!;
  }
}

function conjugated(envelope: Envelope, samples?: number): Envelope {
  if (envelope.shape === "square") return envelope;
  if (envelope.shape === "gaussian") return { ...envelope, beta: seconds(-envelope.beta) };
  const count = samples ?? envelope.i.length;
  const q = resampled(envelope.q, count).map((value) => -value);
  return { shape: "samples", i: resampled(envelope.i, count), q };
}
