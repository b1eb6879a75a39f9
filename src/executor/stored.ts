import { StorageError } from "../base/errors.js";
import type { Target } from "../platform/platform.js";
import type { Dataset } from "../protocols/dataset.js";
import type { StoredTask, TaskRecord } from "../store/records.js";
import type { Acquired } from "./conclude.js";

export function datasetsOf(stored: StoredTask): Map<string, Dataset> {
  return new Map(stored.datasets().map((dataset) => [dataset.target.key, dataset]));
}

/** A task whose process died between its measurement and its fit. */
export function recalled(stored: StoredTask): Acquired {
  return {
    raw: stored.record,
    datasets: datasetsOf(stored),
    deviceTime: stored.record.device_time ?? 0,
    refusals: new Map(),
    shots: new Map(),
  };
}

/** Edited files, or another version's verdicts, can lead a resume to a task that the run never had. */
export function refuseMismatch(
  stored: StoredTask,
  head: TaskRecord,
  targets: readonly Target[],
): void {
  const { record, fitted, folder } = stored;
  const isSameStep = (["action", "operation", "purpose"] as const).every(
    (key) => record[key] === head[key],
  );
  if (isSameStep && (!fitted || targets.every(({ key }) => Object.hasOwn(record.targets, key))))
    return;
  throw new StorageError(`${folder} is not the task that this run would do next. Start a new run.`);
}
