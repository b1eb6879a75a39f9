import type { ParameterChange } from "../platform/parameters.js";
import type { Target } from "../platform/platform.js";
import type { Dataset } from "../protocols/dataset.js";
import type { Operation } from "../protocols/protocol.js";
import type { PlannedAction } from "../runcard/plan.js";
import type { TaskRecord } from "../store/records.js";

export type Parameters = Record<string, unknown>;

/** One attempt at an action, on some of its targets. */
export interface TaskRequest {
  readonly action: PlannedAction;
  readonly targets: readonly Target[];
  /** Those of the targets that are not to be measured, and why. */
  readonly skipped?: ReadonlyMap<Target, string>;
  /** In place of the action's own. */
  readonly parameters?: ReadonlyMap<Target, Parameters>;
  readonly purpose?: TaskRecord["purpose"];
}

/** A task that has been measured. */
export interface Task {
  readonly request: TaskRequest;
  /** Fits it, if that has not been done yet. */
  readonly record: () => TaskRecord;
  /** By target key. */
  readonly datasets: () => ReadonlyMap<string, Dataset>;
}

/** What the request plays: the action's scan, or its check. */
export function stepOf({ action, purpose }: TaskRequest): {
  operation: Operation;
  parameters: PlannedAction["parameters"];
} {
  return purpose === "check" ? action.check! : action;
}

/** The changes that a task made. */
export function changesOf({ targets }: TaskRecord, order: readonly Target[]): ParameterChange[] {
  return order.flatMap(({ key, qubits }) => {
    const owner = { kind: qubits.length === 1 ? "qubits" : "pairs", id: key } as const;
    return (targets[key]?.updates ?? []).map((update) => ({ owner, ...update }));
  });
}

export function taskName({ id, iteration }: TaskRecord): string {
  return `${id}-${iteration}`;
}
