import { durationOf } from "./instructions.js";
import { isSchedule } from "./schedule.js";
import type { Schedule, TimedInstruction, Timeline } from "./schedule.js";

const SHARE = { start: 0, center: 0.5, end: 1 } as const;

/** Absolute times from relative constraints. */
export function resolveTiming(schedule: Schedule): Timeline {
  const events: TimedInstruction[] = [];
  const spans = new Map<string | undefined, { start: number; duration: number }>();
  let previous = { start: 0, duration: 0 };
  let end = 0;
  for (const entry of schedule) {
    const placed = !isSchedule(entry) && entry.kind === "placed" ? entry : undefined;
    const step = placed ? placed.step : (entry as Exclude<typeof entry, { kind: "placed" }>);
    const inner: Timeline = isSchedule(step)
      ? resolveTiming(step)
      : {
          events: [{ start: 0, instruction: step, label: placed?.label }],
          duration: durationOf(step),
        };
    const starts = (placed?.constraints ?? [{}]).map((constraint) => {
      const reference = spans.get(constraint.ref_op) ?? previous;
      const anchor = reference.start + SHARE[constraint.ref_pt ?? "end"] * reference.duration;
      return (
        anchor +
        (constraint.rel_time ?? 0) -
        SHARE[constraint.ref_pt_new ?? "start"] * inner.duration
      );
    });
    previous = { start: Math.max(...starts), duration: inner.duration };
    if (placed?.label !== undefined) spans.set(placed.label, previous);
    for (const event of inner.events)
      events.push({ ...event, start: event.start + previous.start });
    end = Math.max(end, previous.start + previous.duration);
  }
  return { events: events.sort((a, b) => a.start - b.start), duration: end };
}
