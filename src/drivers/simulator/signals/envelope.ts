import type { Pulse } from "../../../pulses/pulse.js";
import { distinctSamples } from "../../../pulses/waveform.js";

/** ns; times closer than this are the same instant. */
export const INSTANT = 1e-6;

/** A piecewise constant envelope. Run k holds (i[k], q[k]) until ends[k] ns after its start. */
export class Envelope {
  readonly ends: number[] = [];
  readonly i: number[] = [];
  readonly q: number[] = [];
  duration = 0;
  /** ns; the integral of the magnitude. */
  area = 0;

  /** Extends the envelope to `end`. Equal neighbours become one run. */
  holdUntil(end: number, i: number, q = 0): this {
    const last = this.ends.length - 1;
    if (last >= 0 && this.i[last] === i && this.q[last] === q) {
      this.ends[last] = end;
    } else {
      this.ends.push(end);
      this.i.push(i);
      this.q.push(q);
    }
    this.area += (end - this.duration) * Math.sqrt(i * i + q * q);
    this.duration = end;
    return this;
  }
}

/** An envelope placed in a shot. */
export interface Track {
  readonly start: number;
  readonly end: number;
  readonly envelope: Envelope;
  /** rad, at the start. */
  readonly phase: number;
}

/** A track that is playing, and the run that it is in. */
export interface Playing<Kind extends Track> {
  readonly track: Kind;
  run: number;
}

/** Cuts `from` to `to` into the longest slices in which no track changes. Tracks are sorted. */
export function forEachSlice<Kind extends Track>(
  tracks: readonly Kind[],
  from: number,
  to: number,
  visit: (start: number, end: number, playing: readonly Playing<Kind>[]) => void,
): void {
  const playing: Playing<Kind>[] = [];
  let next = 0;
  for (let now = from; now < to - INSTANT;) {
    while (next < tracks.length && tracks[next]!.start <= now + INSTANT) {
      playing.push({ track: tracks[next++]!, run: 0 });
    }
    let until = Math.min(to, tracks[next]?.start ?? to);
    for (let index = playing.length - 1; index >= 0; index--) {
      const entry = playing[index]!;
      const { start, envelope } = entry.track;
      const { ends } = envelope;
      while (entry.run < ends.length && start + ends[entry.run]! <= now + INSTANT) entry.run++;
      if (entry.run === ends.length) playing.splice(index, 1);
      else until = Math.min(until, start + ends[entry.run]!);
    }
    visit(now, until, playing);
    now = until;
  }
}

/** The sum of the tracks, each turned by its phase, as an envelope that starts at `from`. */
export function mix(tracks: readonly Track[], from: number, to: number): Envelope {
  const sum = new Envelope();
  forEachSlice(tracks, from, to, (_, end, playing) => {
    let [i, q] = [0, 0];
    for (const { track, run } of playing) {
      const [cos, sin] = [Math.cos(track.phase), Math.sin(track.phase)];
      i += cos * track.envelope.i[run]! - sin * track.envelope.q[run]!;
      q += sin * track.envelope.i[run]! + cos * track.envelope.q[run]!;
    }
    sum.holdUntil(end - from, i, q);
  });
  return sum;
}

/** Bounds on the library: pulses that differ only in a rare field, and runs held in all. */
const MOST_LOOKALIKES = 64;
const MOST_RUNS = 500_000;

function sameButForPhase(a: Pulse, b: Pulse): boolean {
  for (const name in a) {
    if (name !== "phase" && a[name as keyof Pulse] !== b[name as keyof Pulse]) return false;
  }
  for (const name in b) if (name !== "phase" && !(name in a)) return false;
  return true;
}

/** Gives equal pulses the same Envelope, at phase 0, so that others can cache by identity. */
export class EnvelopeLibrary {
  private readonly known = new Map<number, { pulse: Pulse; envelope: Envelope }[]>();
  private runs = 0;

  constructor(readonly rate: number) {}

  of(pulse: Pulse): Envelope {
    const hash = pulse.amplitude + pulse.duration;
    const lookalikes = this.known.get(hash) ?? [];
    for (const entry of lookalikes) if (sameButForPhase(entry.pulse, pulse)) return entry.envelope;

    const envelope = this.sample(pulse);
    this.runs += envelope.ends.length + MOST_LOOKALIKES;
    if (this.runs > MOST_RUNS) {
      this.known.clear();
      this.runs = 0;
    }
    this.known.set(hash, [{ pulse, envelope }, ...lookalikes.slice(0, MOST_LOOKALIKES)]);
    return envelope;
  }

  private sample(pulse: Pulse): Envelope {
    const envelope = new Envelope();
    const length = Math.round(pulse.duration * this.rate) / this.rate;
    if (length === 0) return envelope;
    const { i, q } = distinctSamples(pulse.phase ? { ...pulse, phase: 0 } : pulse, this.rate);
    for (let k = 0; k < i.length; k++)
      envelope.holdUntil(((k + 1) * length) / i.length, i[k]!, q[k]);
    return envelope;
  }
}
