import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { InputError } from "../base/errors.js";
import type { ParameterChange } from "../platform/parameters.js";
import type { Dataset } from "../protocols/dataset.js";
import { checkOutputFolder, publishRun } from "./create-run.js";
import { replaceFile } from "./disk.js";
import { copyCalibrationTimes, parameterKey } from "./history.js";
import { PLATFORM_FILES, RUN_FILES, TaskNames } from "./layout.js";
import { editedParameters } from "./parameters-file.js";
import { copyPlatform } from "./platform-copy.js";
import { readRun } from "./read-run.js";
import type { FitTerms, RunMeta, TargetFigures, TaskRecord } from "./records.js";
import { writeStored } from "./stored-json.js";
import { writeRaw, writeResults } from "./task-folder.js";

export { defaultRunFolder } from "./create-run.js";

export interface NewRun {
  readonly meta: RunMeta;
  /** Copied into the run. Another program's data come with none. */
  readonly platformFolder?: string;
  /** The runcard's text. */
  readonly runcard?: string;
  /** Replace the run that the folder holds. */
  readonly force?: boolean;
  /** Files in use, beside the platform, that `force` must not delete. */
  readonly keep?: readonly string[];
}

/** Writes a run directory. What one task costs does not depend on how many came before it. */
export class RunWriter {
  private readonly names = new TaskNames();
  private readonly tasks = new Map<string, { name: string; order: number }>();
  private nextOrder = 0;

  private constructor(
    readonly folder: string,
    public meta: RunMeta,
  ) {}

  static create(folder: string, run: NewRun): RunWriter {
    const { meta, platformFolder, runcard, force = false, keep = [] } = run;
    checkOutputFolder(folder, force, platformFolder ? [platformFolder, ...keep] : keep);
    publishRun(resolve(folder), (staging) => {
      mkdirSync(join(staging, RUN_FILES.data));
      if (runcard !== undefined) writeFileSync(join(staging, RUN_FILES.runcard), runcard);
      if (platformFolder) {
        for (const copy of [RUN_FILES.platform, RUN_FILES.newPlatform]) {
          copyPlatform(platformFolder, join(staging, copy));
          copyCalibrationTimes(platformFolder, join(staging, copy));
        }
      }
      new RunWriter(staging, meta).writeMeta({});
    });
    return new RunWriter(folder, meta);
  }

  /** Goes on with one of qcal's runs. */
  static open(folder: string): RunWriter {
    const run = readRun(folder);
    if (run.origin !== "qcal" || run.kind !== "run") {
      throw new InputError(`${folder} is not a run directory that qcal wrote.`);
    }
    const writer = new RunWriter(folder, run.meta);
    for (const { record, folder: taskFolder, order } of run.tasks) {
      writer.names.reserve(basename(taskFolder));
      writer.tasks.set(keyOf(record), { name: basename(taskFolder), order });
      writer.nextOrder = order + 1;
    }
    return writer;
  }

  /** The data outlast a power cut once this returns. */
  writeRaw(task: TaskRecord, datasets: readonly Dataset[], terms?: FitTerms): void {
    const { folder, order } = this.place(task);
    writeRaw(folder, { ...task, order }, datasets, terms);
  }

  /** Also for a task with no data. A second call replaces the first. */
  writeResults(task: TaskRecord, figures?: ReadonlyMap<string, TargetFigures>): void {
    const { folder, order } = this.place(task);
    writeResults(folder, { ...task, order }, figures);
  }

  /** Makes new_platform/ the run's platform/ after all these changes, calibrated at the run's start. */
  writeNewPlatform(changes: readonly ParameterChange[]): void {
    const before = join(this.folder, RUN_FILES.platform);
    const after = join(this.folder, RUN_FILES.newPlatform);
    const text = editedParameters(before, changes);
    replaceFile(join(after, PLATFORM_FILES.parameters), text, true);
    const time = this.meta.start_time ?? new Date().toISOString();
    const times = changes.map(
      ({ owner, parameter, to }) =>
        [parameterKey(owner, parameter), to === null ? undefined : time] as const,
    );
    copyCalibrationTimes(before, after, Object.fromEntries(times));
  }

  /** Merges into meta.json, and lists the tasks so far in history.json. */
  writeMeta(patch: Partial<RunMeta>): void {
    this.meta = { ...this.meta, ...patch };
    const tasks = [...this.tasks.values()].map(({ name }) => name);
    writeStored(join(this.folder, RUN_FILES.history), { tasks });
    const content = { program: "qcal", ...this.meta };
    writeStored(join(this.folder, RUN_FILES.meta), content, { durable: true });
  }

  private place(task: TaskRecord): { folder: string; order: number } {
    let place = this.tasks.get(keyOf(task));
    if (!place) {
      place = { name: this.names.next(task.id, task.iteration), order: this.nextOrder++ };
      this.tasks.set(keyOf(task), place);
    }
    return { folder: join(this.folder, RUN_FILES.data, place.name), order: place.order };
  }
}

function keyOf({ id, iteration }: TaskRecord): string {
  return `${id}-${iteration}`;
}
