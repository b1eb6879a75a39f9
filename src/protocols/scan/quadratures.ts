import { play } from "../../pulses/instructions.js";
import type { Instruction, Play } from "../../pulses/instructions.js";
import type { Channel } from "../../pulses/channels.js";
import type { Schedule, TimedInstruction, Timeline } from "../../pulses/schedule.js";
import { resolveTiming } from "../../pulses/timing.js";
import { sampleCountFault, samplePulse, shapeFault } from "../../pulses/waveform.js";

type TimedPlay = TimedInstruction & { readonly instruction: Play };

const endOf = ({ start, instruction }: TimedPlay): number => start + instruction.pulse.duration;

/** Pulses that follow one another on a channel, and when its x and its y are free again. */
interface Run {
  readonly plays: TimedPlay[];
  readonly until: [x: number, y: number];
}

/** Runs in which each pulse overlaps another, and only one of the other quadrature. */
function overlappingRuns({ events }: Timeline, isY: (play: Instruction) => boolean): TimedPlay[][] {
  const runs: Run[] = [];
  const open = new Map<Channel, Run>();
  for (const event of events) {
    const { instruction, start } = event;
    if (!("channel" in instruction)) continue;
    let run = open.get(instruction.channel);
    open.delete(instruction.channel);
    if (instruction.kind !== "play") continue;
    const side = Number(isY(instruction));
    if (!run || start < run.until[side]! || start >= run.until[1 - side]!) {
      runs.push((run = { plays: [], until: [0, 0] }));
    }
    run.plays.push(event as TimedPlay);
    run.until[side] = endOf(event as TimedPlay);
    open.set(instruction.channel, run);
  }
  return runs.map(({ plays }) => plays).filter((plays) => plays.length > 1);
}

/** One pulse with the sum of the run's waveforms; none where the run cannot be sampled as one. */
function summed(plays: readonly TimedPlay[], rate: number): TimedPlay | undefined {
  const { start, instruction } = plays[0]!;
  const duration = plays.reduce((end, each) => Math.max(end, endOf(each)), 0) - start;
  const isSound = ({ start: own, instruction: { pulse } }: TimedPlay): boolean =>
    pulse.duration >= 0 && Number.isInteger((own - start) * rate) && !shapeFault(pulse, rate);
  if (sampleCountFault(duration, rate) || !plays.every(isSound)) return undefined;
  const samples = new Array<number>(Math.round(duration * rate)).fill(0);
  const samples_q = [...samples];
  for (const each of plays) {
    const { i, q } = samplePulse(each.instruction.pulse, rate);
    const first = (each.start - start) * rate;
    i.forEach((value, k) => (samples[first + k]! += value));
    q.forEach((value, k) => (samples_q[first + k]! += value));
  }
  const pulse = { shape: "samples", duration, amplitude: 1, samples, samples_q } as const;
  const label = plays.flatMap((each) => each.label ?? []).join(" + ") || undefined;
  return { start, label, instruction: play(instruction.channel, pulse) };
}

/**
 * x and y are one line, which plays one pulse at a time. Where they overlap, this gives the same
 * shot with their sum in their place, and tells `onSum` of each sum and the first of its parts.
 */
export function withQuadraturesSummed(
  schedule: Schedule,
  rate: number,
  isY: (play: Instruction) => boolean,
  onSum: (sum: Instruction, first: Instruction) => void,
): Schedule {
  const timeline = resolveTiming(schedule);
  const replaced = new Map<TimedInstruction, TimedInstruction[]>();
  for (const plays of overlappingRuns(timeline, isY)) {
    const sum = summed(plays, rate);
    if (!sum) continue;
    plays.forEach((each, index) => replaced.set(each, index === 0 ? [sum] : []));
    onSum(sum.instruction, plays[0]!.instruction);
  }
  if (replaced.size === 0) return schedule;
  const events = timeline.events.flatMap((event) => replaced.get(event) ?? event);
  // Each label gets a schedule of its own, as repeats of a step share theirs.
  return events.map(({ start, instruction, label }, index) => ({
    kind: "placed",
    step: [{ kind: "placed", step: instruction, label }],
    constraints: [{ ref_pt: "start", rel_time: start - (events[index - 1]?.start ?? 0) }],
  }));
}
