// Experiments on different qubits, played in one program.
import type { ChannelTable } from "../../platform/channel-settings.js";
import type { Experiment } from "../../platform/driver.js";
import { channelOf, lineOf, ownerOf } from "../../pulses/channels.js";
import type { Channel } from "../../pulses/channels.js";
import type { Measure } from "../../pulses/instructions.js";
import type { Timeline } from "../../pulses/schedule.js";

export function measurementsOf({ events }: Timeline): (Measure & { start: number })[] {
  return events.flatMap(({ start, instruction }) =>
    instruction.kind === "measure" ? [{ ...instruction, start }] : [],
  );
}

function channelsOf({ events }: Timeline): Channel[] {
  return events.flatMap(({ instruction }) => ("channel" in instruction ? instruction.channel : []));
}

/** Experiments with one key can share a program. Undefined for one that must play alone. */
function mergeKey(experiment: Experiment, channels: ChannelTable): string | undefined {
  const timeline = experiment.timeline(0);
  const measurements = measurementsOf(timeline);
  // Qubits on one feedline share its pump and its attenuator.
  const setsFeedline = timeline.events.some(
    ({ instruction }) =>
      instruction.kind === "configure" &&
      (lineOf(instruction.channel) === "twpa" || instruction.setting === "attenuation"),
  );
  // Multiplexed readout starts all its tones at once, and only one instant can be lined up.
  const instants = new Set(measurements.map(({ start }) => start));
  if (setsFeedline || instants.size !== 1 || experiment.acquisition === "trace") return undefined;
  const feedline = measurements.map(({ channel }) => [
    channels.get(channelOf(ownerOf(channel), "twpa")),
    channels.get(channel)?.attenuation,
  ]);
  const { shape, shots, relaxation, acquisition, averaged, unrolled } = experiment;
  return JSON.stringify([shape, shots, relaxation, acquisition, averaged, unrolled, feedline]);
}

/** The experiments' indices, in groups that can be merged. */
export function mergeable(experiments: readonly Experiment[], channels: ChannelTable): number[][] {
  const groups = new Map<string | number, { members: number[]; used: Set<Channel> }>();
  for (const [index, experiment] of experiments.entries()) {
    const own = channelsOf(experiment.timeline(0));
    let key = mergeKey(experiment, channels) ?? index;
    if (own.some((channel) => groups.get(key)?.used.has(channel))) key = index;
    const group = groups.get(key) ?? { members: [], used: new Set() };
    groups.set(key, group);
    group.members.push(index);
    for (const channel of own) group.used.add(channel);
  }
  return [...groups.values()].map(({ members }) => members);
}

/** One experiment whose measurements are those of the parts, in order, and start together. */
export function merged(parts: readonly Experiment[]): Experiment {
  if (parts.length === 1) return parts[0]!;
  const timeline = (point: number): Timeline => {
    const timelines = parts.map((part) => part.timeline(point));
    const readouts = timelines.map((own) => measurementsOf(own)[0]!.start);
    const readout = Math.max(...readouts);
    const events = timelines.flatMap(({ events }, k) =>
      events.map((event) => ({ ...event, start: readout + (event.start - readouts[k]!) })),
    );
    const ends = timelines.map(({ duration }, k) => readout + (duration - readouts[k]!));
    return { events: events.sort((a, b) => a.start - b.start), duration: Math.max(...ends) };
  };
  return { ...parts[0]!, timeline };
}
