import { formatValue } from "../base/units.js";
import type { Channel } from "../pulses/channels.js";
import type { InstrumentLimits } from "../pulses/limits.js";
import type { Pulse } from "../pulses/pulse.js";
import type { TimedInstruction, Timeline } from "../pulses/schedule.js";
import { timingTable } from "../pulses/timing-table.js";
import type { TimeUnit } from "../pulses/timing.js";
import { distinctSamples } from "../pulses/waveform.js";
import type { Figure, Marker, Plot, Series, TextTable } from "./figures.js";

/** How much a diagram shows. A report holds one for each task and target, so it shows little. */
export interface Detail {
  /** Events from the start of the shot. Its measurements are always shown. */
  readonly events: number;
  /** Points in one channel's curve, about. */
  readonly points: number;
}

const COMPACT: Detail = { events: 40, points: 400 };
/** Fewer points than this do not show a pulse's shape. */
const FEWEST_POINTS_A_PULSE = 12;
/** More labelled lines than this hide the waveform. */
const MOST_MARKERS = 8;
/** A time axis on which all pulses together take less than this share shows none of them. */
const LEAST_VISIBLE_SHARE = 0.05;

/**
 * The timing table, and each channel's envelope in the frame of its clock. Channels share one time
 * axis, unless their pulses would be too narrow to see on it.
 */
export function pulseFigures(
  timeline: Timeline,
  limits: InstrumentLimits,
  detail = COMPACT,
): Figure[] {
  const events = timeline.events.filter(
    ({ instruction }, index) => index < detail.events || instruction.kind === "measure",
  );
  const shown = { events: events.slice(0, 2 * detail.events), duration: timeline.duration };
  const hidden = timeline.events.length - shown.events.length;
  const note = hidden > 0 ? ` (${hidden} later events are not shown)` : "";
  const plots = [...outputsOf(shown.events)].map(([channel, own]) => ({
    ...channelPlot(own, shown, limits.sampling_rate, detail.points),
    title: channel + note,
  }));
  const title = `One shot of ${formatValue(timeline.duration, "ns", 6)}${note}`;
  return [...plots, { ...timingFigure(shown), title }];
}

export function timingFigure(timeline: Timeline, unit: TimeUnit = "physical"): TextTable {
  const inUnit = unit === "physical" ? " (ns)" : "";
  const time = (ns: number): string => String(Number(ns.toFixed(6)));
  return {
    kind: "table",
    header: ["label", "channel", `start${inUnit}`, `duration${inUnit}`, "plays"],
    rows: timingTable(timeline, unit).map(({ label, channel, start, duration, details }) => [
      label,
      channel ?? "",
      time(start),
      time(duration),
      details,
    ]),
  };
}

function pulseOf({ instruction }: TimedInstruction): Pulse | undefined {
  if (instruction.kind !== "marker") return "pulse" in instruction ? instruction.pulse : undefined;
  return { shape: "square", amplitude: 1, duration: instruction.duration };
}

/** The events of each channel that puts something out. */
function outputsOf(events: readonly TimedInstruction[]): Map<Channel, TimedInstruction[]> {
  const channels = new Map<Channel, TimedInstruction[]>();
  for (const event of events) {
    if (!("channel" in event.instruction)) continue;
    const { channel } = event.instruction;
    if (!channels.has(channel)) channels.set(channel, []);
    channels.get(channel)!.push(event);
  }
  const puts = (event: TimedInstruction): unknown =>
    pulseOf(event) ?? event.instruction.kind === "offset";
  return new Map([...channels].filter(([, own]) => own.some(puts)));
}

/** From `time` on, the pulses or the offset have this value. */
interface Change {
  readonly time: number;
  readonly of: "pulse" | "offset";
  readonly i: number;
  readonly q: number;
  /** Reach the value along a line from the change before, and not in a step. */
  readonly smooth?: boolean;
}

function pulseChanges(pulse: Pulse, start: number, rate: number, points: number): Change[] {
  if (pulse.duration === 0) return [];
  const { i, q } = distinctSamples(pulse, rate);
  const stride = Math.ceil(i.length / points);
  const changes: Change[] = [];
  for (let k = 0; k < i.length; k += stride) {
    const smooth = stride > 1 && k > 0;
    changes.push({ time: start + k / rate, of: "pulse", i: i[k]!, q: q[k]!, smooth });
  }
  return [...changes, { time: start + pulse.duration, of: "pulse", i: 0, q: 0 }];
}

function changesOf(events: readonly TimedInstruction[], rate: number, points: number): Change[] {
  const pointsEach = Math.max(FEWEST_POINTS_A_PULSE, points / 2 / events.length);
  let phase = 0;
  const changes = events.flatMap((event): Change[] => {
    const { start, instruction } = event;
    if (instruction.kind === "shift_phase") phase += instruction.phase;
    if (instruction.kind === "reset_phase") phase = 0;
    if (instruction.kind === "offset") return [{ ...instruction, time: start, of: "offset" }];
    const pulse = pulseOf(event);
    if (!pulse) return [];
    return pulseChanges({ ...pulse, phase: phase + (pulse.phase ?? 0) }, start, rate, pointsEach);
  });
  return changes.sort((a, b) => a.time - b.time);
}

function curves(changes: readonly Change[], from: number, to: number): Series[] {
  const series = (["i", "q"] as const).map((part): Series => {
    const [x, y] = [[from], [0]];
    const levels = { pulse: 0, offset: 0 };
    const add = (time: number): void => {
      // Five decimals are finer than a screen, and keep stored figures small.
      const value = Math.round((levels.pulse + levels.offset) * 1e5) / 1e5;
      if (value === y.at(-1) && (time === x.at(-1) || value === y.at(-2))) x[x.length - 1] = time;
      else [x[x.length], y[y.length]] = [time, value];
    };
    for (const change of changes) {
      if (!change.smooth) add(change.time);
      levels[change.of] = change[part];
      add(change.time);
    }
    add(to);
    return { name: part.toUpperCase(), style: "line", x, y };
  });
  return series.filter(({ name, y }) => name === "I" || y.some((value) => value !== 0));
}

function markersOf(events: readonly TimedInstruction[]): Marker[] {
  const markers = events.flatMap(({ start, instruction }): Marker[] => {
    if (instruction.kind === "set_frequency") {
      return [{ label: formatValue(instruction.frequency, "Hz", 7), x: start }];
    }
    if (instruction.kind !== "window") return [];
    return [
      { label: instruction.name, x: start },
      { label: `end of ${instruction.name}`, x: start + instruction.duration },
    ];
  });
  return markers.slice(0, MOST_MARKERS);
}

function channelPlot(
  own: readonly TimedInstruction[],
  { events, duration }: Timeline,
  rate: number,
  points: number,
): Plot {
  const changes = changesOf(own, rate, points);
  const [first, last] = [changes[0]?.time ?? 0, changes.at(-1)?.time ?? duration];
  const zoomed = last > first && last - first < LEAST_VISIBLE_SHARE * duration;
  const [from, to] = zoomed ? [first, last] : [0, duration];
  const windows = events.filter(({ instruction }) => instruction.kind === "window");
  return {
    kind: "plot",
    x: { label: "Time", unit: "ns" },
    y: { label: "Amplitude", unit: "" },
    series: curves(changes, from, to),
    markers: markersOf([...windows, ...own]),
  };
}
