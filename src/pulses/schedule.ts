import type { Instruction } from "./instructions.js";

export type ReferencePoint = "start" | "center" | "end";

/** The point `ref_pt_new` of a step lies `rel_time` ns after the point `ref_pt` of `ref_op`. */
export interface Constraint {
  /** A label in the same schedule; the step before by default. */
  readonly ref_op?: string;
  /** "end" by default. */
  readonly ref_pt?: ReferencePoint;
  /** "start" by default. */
  readonly ref_pt_new?: ReferencePoint;
  readonly rel_time?: number;
}

/** A step with a label or its own timing. Of several constraints, the latest start wins. */
export interface Placed {
  readonly kind: "placed";
  readonly step: Instruction | Schedule;
  readonly label?: string;
  readonly constraints?: readonly Constraint[];
}

/** A step starts when the one before it ends, unless it is placed. A nested schedule is one step. */
export type Step = Instruction | Placed | Schedule;
export type Schedule = readonly Step[];

export interface TimedInstruction {
  /** ns from the start of the shot. */
  readonly start: number;
  readonly instruction: Instruction;
  readonly label?: string;
}

/** One shot in absolute time. Events are sorted by start; ties keep the schedule's order. */
export interface Timeline {
  readonly events: readonly TimedInstruction[];
  readonly duration: number;
}

export function isSchedule(step: Step): step is Schedule {
  return Array.isArray(step);
}

const WITH_PREVIOUS: readonly Constraint[] = [{ ref_pt: "start" }];

/** Steps that start at once. The whole lasts as long as the longest. */
export function together(...steps: readonly (Instruction | Schedule)[]): Schedule {
  return steps.map((step) => ({ kind: "placed", step, constraints: WITH_PREVIOUS }));
}
