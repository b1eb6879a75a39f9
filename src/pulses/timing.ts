import { InputError } from "../base/errors.js";
import { didYouMean } from "../base/suggest.js";
import { durationOf } from "./instructions.js";
import type { Instruction } from "./instructions.js";
import { isSchedule } from "./schedule.js";
import type { Constraint, Placed, Schedule, Step, Timeline } from "./schedule.js";

/** In `ideal` time every instruction lasts 1, so a start is a depth in the circuit. */
export type TimeUnit = "physical" | "ideal";

/** A schedule whose constraints have no solution. */
export class TimingError extends InputError {
  constructor(
    message: string,
    readonly step: Placed,
    /** The step's constraint at fault; none where its label is. */
    readonly constraint?: number,
  ) {
    super(message);
  }
}

interface Event {
  start: number;
  readonly instruction: Instruction;
  label: string | undefined;
}

type Length = (instruction: Instruction) => number;

export const LENGTHS: Readonly<Record<TimeUnit, Length>> = {
  physical: durationOf,
  // A standing setting holds for the whole shot, so it has no place in the order.
  ideal: ({ kind }) => (kind === "configure" ? 0 : 1),
};

/**
 * Absolute times from relative constraints, in time linear in the schedule's size. A schedule's
 * first step has nothing to refer to and starts at 0; where another would start before it, all are
 * moved later. Inside a nested schedule labelled `a`, the label `b` comes out as `a.b`.
 */
export function resolveTiming(schedule: Schedule, unit: TimeUnit = "physical"): Timeline {
  const events: Event[] = [];
  const duration = emit(schedule, 0, events, LENGTHS[unit]);
  for (let index = 1; index < events.length; index++) {
    if (events[index]!.start >= events[index - 1]!.start) continue;
    events.sort((a, b) => a.start - b.start);
    break;
  }
  return { events, duration };
}

function isPlaced(step: Step): step is Placed {
  return !isSchedule(step) && step.kind === "placed";
}

function labelOf(step: Step | undefined): string | undefined {
  return step && isPlaced(step) ? step.label : undefined;
}

/** Appends the events of a step that starts at `start`, and returns its end. */
function emit(
  step: Instruction | Schedule,
  start: number,
  events: Event[],
  length: Length,
): number {
  if (!isSchedule(step)) {
    events.push({ start, instruction: step, label: undefined });
    return start + length(step);
  }
  if (step.some(isPlaced)) return emitPlaced(step, start, events, length);
  let time = start;
  for (const inner of step) time = emit(inner as Instruction | Schedule, time, events, length);
  return time;
}

/** Each step is laid out from 0 to learn its length, and then moved to its start. */
function emitPlaced(schedule: Schedule, origin: number, events: Event[], length: Length): number {
  const firstEvents = [events.length];
  const lengths = schedule.map((step) => {
    const end = emit(isPlaced(step) ? step.step : step, 0, events, length);
    firstEvents.push(events.length);
    return end;
  });
  const starts = solveStarts(schedule, lengths);
  const shift = origin - starts.reduce((earliest, start) => Math.min(earliest, start), 0);
  let end = origin;
  schedule.forEach((step, index) => {
    const start = starts[index]! + shift;
    const label = labelOf(step);
    for (let at = firstEvents[index]!; at < firstEvents[index + 1]!; at++) {
      const event = events[at]!;
      event.start += start;
      if (label === undefined) continue;
      event.label = event.label === undefined ? label : `${label}.${event.label}`;
    }
    end = Math.max(end, start + lengths[index]!);
  });
  return end;
}

const SHARE = { start: 0, center: 0.5, end: 1 } as const;
const AFTER_PREVIOUS: readonly Constraint[] = [{}];

function constraintsOf(step: Step): readonly Constraint[] {
  return isPlaced(step) && step.constraints?.length ? step.constraints : AFTER_PREVIOUS;
}

/** A step whose start is being worked out: the constraint that it is at, and the latest start yet. */
interface Pending {
  readonly index: number;
  constraint: number;
  start: number;
}

/** Depth first, on a stack of its own: a chain of forward references may be very long. */
function solveStarts(schedule: Schedule, lengths: readonly number[]): number[] {
  const referenceOf = referenceFinder(schedule);
  const starts = lengths.map(() => 0);
  const states = lengths.map((): "new" | "pending" | "solved" => "new");
  const stack: Pending[] = [];
  const open = (index: number): void => {
    states[index] = "pending";
    stack.push({ index, constraint: 0, start: -Infinity });
  };
  for (let root = 0; root < schedule.length; root++) {
    if (states[root] === "new") open(root);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const constraint = constraintsOf(schedule[top.index]!)[top.constraint];
      if (!constraint) {
        starts[top.index] = top.start;
        states[top.index] = "solved";
        stack.pop();
        continue;
      }
      const reference = referenceOf(top);
      if (states[reference] === "pending") throw cycle(schedule, stack, reference);
      if (states[reference] === "new") {
        open(reference);
        continue;
      }
      const { ref_pt = "end", ref_pt_new = "start", rel_time = 0 } = constraint;
      const lead = rel_time - SHARE[ref_pt_new] * lengths[top.index]!;
      const start =
        reference < 0 ? 0 : starts[reference]! + SHARE[ref_pt] * lengths[reference]! + lead;
      top.start = Math.max(top.start, start);
      top.constraint++;
    }
  }
  return starts;
}

/** Finds the index of the step that a constraint refers to: -1 before the first step. */
function referenceFinder(schedule: Schedule): (pending: Pending) => number {
  let labels: Map<string, number> | undefined;
  schedule.forEach((step, index) => {
    if (!isPlaced(step) || step.label === undefined) return;
    labels ??= new Map();
    if (labels.size === labels.set(step.label, index).size) {
      throw new TimingError(`the label "${step.label}" is used twice. Rename one.`, step);
    }
  });
  return ({ index, constraint }) => {
    const step = schedule[index]!;
    const { ref_op } = constraintsOf(step)[constraint]!;
    // Most references are to the step before, and a look-up in a large map misses the cache.
    if (ref_op === undefined || ref_op === labelOf(schedule[index - 1])) return index - 1;
    const found = labels?.get(ref_op);
    if (found !== undefined) return found;
    const hint = didYouMean(ref_op, labels?.keys() ?? []) || " Give a step that label.";
    const message = `ref_op "${ref_op}" is not the label of a step in the same schedule.${hint}`;
    throw new TimingError(message, step as Placed, constraint);
  };
}

/** More names than this do not help to find the fault. */
const MOST_NAMED_IN_CYCLE = 8;

function cycle(schedule: Schedule, stack: readonly Pending[], first: number): TimingError {
  const loop = stack.slice(stack.findIndex(({ index }) => index === first));
  const names = loop.slice(0, MOST_NAMED_IN_CYCLE).map(({ index }) => {
    const label = labelOf(schedule[index]);
    return label === undefined ? `step ${index + 1}` : `"${label}"`;
  });
  const chain = [...names, ...(loop.length > names.length ? ["..."] : []), names[0]].join(" -> ");
  // The earliest step of a cycle refers forward, which only a written ref_op does.
  const { index, constraint } = loop.reduce((a, b) => (b.index < a.index ? b : a));
  return new TimingError(
    `the timing constraints form a cycle: ${chain}. ` +
      "Change a ref_op; a step that has none refers to the step before it.",
    schedule[index] as Placed,
    constraint,
  );
}
