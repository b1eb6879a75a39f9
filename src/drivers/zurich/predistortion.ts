// An HDAWG's own filters cannot hold arbitrary taps, so the flux waveforms are filtered here.
import type { ChannelTable } from "../../platform/channel-settings.js";
import type { Job } from "../../platform/driver.js";
import type { Channel } from "../../pulses/channels.js";
import { play } from "../../pulses/instructions.js";
import type { TimedInstruction, Timeline } from "../../pulses/schedule.js";
import { samplePulse } from "../../pulses/waveform.js";
import { fluxFilter } from "../flux-filter.js";

/** On each line that has taps, one waveform runs from its first pulse to the end of the shot. */
export function withPredistortion(job: Job, rate: number): Job {
  const experiments = job.experiments.map((experiment) => ({
    ...experiment,
    timeline: (point: number) => predistorted(experiment.timeline(point), job.channels, rate),
  }));
  return { ...job, experiments };
}

function predistorted(timeline: Timeline, channels: ChannelTable, rate: number): Timeline {
  const lanes = new Map<Channel, TimedInstruction[]>();
  const others = timeline.events.filter((event) => {
    const { instruction } = event;
    if (instruction.kind !== "play" && instruction.kind !== "offset") return true;
    const { feedforward, feedback } = channels.get(instruction.channel) ?? {};
    if (!feedforward?.length && !feedback?.length) return true;
    lanes.set(instruction.channel, [...(lanes.get(instruction.channel) ?? []), event]);
    return false;
  });
  if (lanes.size === 0) return timeline;
  const waveforms = Array.from(lanes, ([channel, events]) => {
    const { start } = events[0]!;
    const duration = timeline.duration - start;
    const samples = rendered(events, duration, rate).map(fluxFilter(channels.get(channel)!));
    const instruction = play(channel, { shape: "samples", amplitude: 1, duration, samples });
    return { start, instruction };
  });
  return { ...timeline, events: [...others, ...waveforms].sort((a, b) => a.start - b.start) };
}

function rendered(events: readonly TimedInstruction[], duration: number, rate: number): number[] {
  const levels = new Array<number>(Math.round(duration * rate)).fill(0);
  const pulses = [...levels];
  for (const { start, instruction } of events) {
    const first = Math.round((start - events[0]!.start) * rate);
    if (instruction.kind === "offset") levels.fill(instruction.i, first);
    if (instruction.kind !== "play") continue;
    samplePulse(instruction.pulse, rate).i.forEach((value, k) => (pulses[first + k] = value));
  }
  return levels.map((level, k) => level + pulses[k]!);
}
