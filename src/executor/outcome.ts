import type { TargetRecord, TaskRecord } from "../store/records.js";

/** The last word on one target of one action. */
export interface Attempt {
  readonly task: TaskRecord;
  readonly target: string;
  readonly record: TargetRecord;
}

export type Status = "good" | "doubtful" | "bad";

/** Each target's last attempt in each action, in the runcard's order. */
export function lastAttempts(tasks: readonly TaskRecord[]): Attempt[] {
  const actions = new Map<number | TaskRecord, Map<string, Attempt>>();
  for (const task of tasks.toSorted((one, other) => (one.action ?? 0) - (other.action ?? 0))) {
    // Another program's tasks name no action: each stands for itself.
    const action = task.action ?? task;
    const attempts = actions.get(action) ?? new Map<string, Attempt>();
    actions.set(action, attempts);
    for (const [target, record] of Object.entries(task.targets)) {
      attempts.set(target, { task, target, record });
    }
  }
  return [...actions.values()].flatMap((attempts) => [...attempts.values()]);
}

/** The worst of the last attempts. What was skipped or could not run counts as bad. */
export function statusOf(tasks: readonly TaskRecord[]): Status {
  const verdicts = new Set(lastAttempts(tasks).map(({ record }) => record.verdict));
  if (verdicts.has("bad") || verdicts.has("skipped") || tasks.some(neverRan)) return "bad";
  return verdicts.has("doubtful") ? "doubtful" : "good";
}

/** A task that failed or was skipped as a whole, and so names no target. */
export function neverRan(task: TaskRecord): boolean {
  return task.status !== "completed" && Object.keys(task.targets).length === 0;
}

/** ns */
export function deviceTimeOf(tasks: readonly TaskRecord[]): number {
  return tasks.reduce((sum, task) => sum + (task.device_time ?? 0), 0);
}
