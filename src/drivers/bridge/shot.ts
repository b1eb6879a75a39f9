// One timeline as an instrument wants it: on each channel, steps that follow one another.
import { InputError } from "../../base/errors.js";
import type { Channel } from "../../pulses/channels.js";
import { durationOf } from "../../pulses/instructions.js";
import type {
  Configure,
  Marker,
  Offset,
  ResetPhase,
  SetFrequency,
} from "../../pulses/instructions.js";
import type { Pulse } from "../../pulses/pulse.js";
import type { Timeline } from "../../pulses/schedule.js";
import { instrumentSamples } from "./envelopes.js";
import type { Envelopes } from "./envelopes.js";
import type { ProgramStep } from "./program.js";

export interface Shot {
  readonly steps: readonly ProgramStep[];
  readonly settings: readonly Configure[];
  /** ns of idling after the last step. */
  readonly tail: number;
}

/** A pulse with the channel's phase shifts folded in. */
interface Sound {
  start: number;
  end: number;
  pulse: Pulse;
  measure?: { window: number; reading: number };
}

interface Lane {
  sounds: Sound[];
  others: { start: number; instruction: Marker | ResetPhase | SetFrequency }[];
  shift: number;
  /** The offset that is being held. */
  held?: Sound;
}

/** Sums of times differ in their last bits; a femtosecond is below every clock. */
const tidy = (time: number): number => Math.round(time * 1e6) / 1e6 + 0;

export function endOf(step: ProgramStep): number {
  return step.start + Math.max(step.duration, step.kind === "measure" ? step.window : 0);
}

export function shotOf(timeline: Timeline, envelopes: Envelopes): Shot {
  const { lanes, settings } = sortIntoLanes(timeline);
  const steps = [...lanes.keys()]
    .sort()
    .flatMap((channel) => stepsOf(channel, lanes.get(channel)!, envelopes));
  const end = steps.reduce((latest, step) => Math.max(latest, endOf(step)), 0);
  return { steps, settings, tail: Math.max(0, tidy(timeline.duration - end)) };
}

function sortIntoLanes(timeline: Timeline): { lanes: Map<Channel, Lane>; settings: Configure[] } {
  const lanes = new Map<Channel, Lane>();
  const settings = new Map<string, Configure>();
  let readings = 0;
  for (const { start, instruction } of timeline.events) {
    if (instruction.kind === "idle" || instruction.kind === "window") continue;
    if (instruction.kind === "pauli_error")
      throw new InputError("only a simulator injects errors.");
    if (instruction.kind === "configure") {
      settings.set(`${instruction.channel} ${instruction.setting}`, instruction);
      continue;
    }
    const lane = lanes.get(instruction.channel) ?? { sounds: [], others: [], shift: 0 };
    lanes.set(instruction.channel, lane);
    if (instruction.kind === "shift_phase") {
      lane.shift += instruction.phase;
    } else if (instruction.kind === "offset") {
      hold(lane, instruction, start, timeline.duration);
    } else if (instruction.kind === "play" || instruction.kind === "measure") {
      lane.sounds.push({
        start,
        end: start + durationOf(instruction),
        pulse: { ...instruction.pulse, phase: (instruction.pulse.phase ?? 0) + lane.shift },
        measure:
          instruction.kind === "measure"
            ? { window: instruction.window, reading: readings++ }
            : undefined,
      });
    } else {
      if (instruction.kind === "reset_phase") lane.shift = 0;
      lane.others.push({ start, instruction });
    }
  }
  return { lanes, settings: [...settings.keys()].sort().map((key) => settings.get(key)!) };
}

/** An offset is a square pulse that lasts until the next offset, or the end of the shot. */
function hold(lane: Lane, { i, q }: Offset, start: number, shotEnd: number): void {
  if (lane.held) {
    lane.held.end = start;
    lane.held.pulse = { ...lane.held.pulse, duration: start - lane.held.start };
  }
  lane.held = undefined;
  if (i === 0 && q === 0) return;
  const [amplitude, angle] = q === 0 ? [i, 0] : [Math.hypot(i, q), Math.atan2(q, i)];
  const duration = shotEnd - start;
  const pulse: Pulse = { shape: "square", amplitude, phase: angle + lane.shift, duration };
  lane.held = { start, end: shotEnd, pulse };
  lane.sounds.push(lane.held);
}

function stepsOf(channel: Channel, lane: Lane, envelopes: Envelopes): ProgramStep[] {
  const others = lane.others.map(({ start, instruction }): ProgramStep => {
    return { ...instruction, start, delay: 0, duration: durationOf(instruction) };
  });
  const tones = overlapping(lane.sounds).flatMap((sounds) =>
    sounds.length === 1
      ? toneOf(channel, sounds[0]!, envelopes)
      : summed(channel, sounds, envelopes),
  );
  let free = 0;
  return [...others, ...tones]
    .sort((a, b) => a.start - b.start)
    .map((step) => {
      const delay = tidy(step.start - free);
      if (delay < 0) {
        throw new InputError(
          `the ${step.kind} at ${step.start} ns on ${channel} begins before the step ahead of it ` +
            `ends at ${free} ns, which instruments cannot play. Move it later.`,
        );
      }
      free = endOf(step);
      return { ...step, delay };
    });
}

function overlapping(sounds: readonly Sound[]): Sound[][] {
  const groups: Sound[][] = [];
  let end = -Infinity;
  for (const sound of sounds) {
    if (tidy(sound.start - end) >= 0) groups.push([]);
    groups.at(-1)!.push(sound);
    end = Math.max(end, sound.end);
  }
  return groups;
}

function toneOf(channel: Channel, sound: Omit<Sound, "end">, envelopes: Envelopes): ProgramStep {
  const { start, pulse, measure } = sound;
  const tone = {
    channel,
    start,
    delay: 0,
    duration: tidy(pulse.duration),
    ...envelopes.of(pulse),
    phase: 0 - (pulse.phase ?? 0),
  };
  return measure ? { kind: "measure", ...tone, ...measure } : { kind: "play", ...tone };
}

/** Pulses that overlap become one waveform, cut where each measurement begins. */
function summed(channel: Channel, sounds: readonly Sound[], envelopes: Envelopes): ProgramStep[] {
  const origin = sounds[0]!.start;
  const end = sounds.reduce((latest, sound) => Math.max(latest, sound.end), origin);
  const sampleAt = (time: number): number => Math.round((time - origin) * envelopes.rate);
  const [i, q] = [new Float64Array(sampleAt(end)), new Float64Array(sampleAt(end))];
  for (const { start, pulse } of sounds) {
    const part = instrumentSamples(pulse, envelopes.rate);
    const first = sampleAt(start);
    for (let k = 0; k < part.i.length && first + k < i.length; k++) {
      i[first + k]! += part.i[k]!;
      q[first + k]! += part.q[k]!;
    }
  }
  const cuts = sounds.filter((sound) => sound.measure);
  if (cuts[0]?.start !== origin) cuts.unshift({ ...sounds[0]!, measure: undefined });
  return cuts.map(({ start, measure }, index) => {
    const stop = cuts[index + 1]?.start ?? end;
    const span = [sampleAt(start), sampleAt(stop)];
    const scaled = envelopes.ofSamples({ i: i.subarray(...span), q: q.subarray(...span) });
    const pulse: Pulse = { shape: "square", amplitude: 1, duration: stop - start };
    return { ...toneOf(channel, { start, pulse, measure }, envelopes), ...scaled };
  });
}
