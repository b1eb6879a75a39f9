import { statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError } from "../../base/errors.js";
import { operationNamed } from "../../executor/refit.js";
import { targetOf } from "../../platform/platform.js";
import { targetSizeIn } from "../../protocols/catalogue.js";
import type { Catalogue } from "../../protocols/catalogue.js";
import type { Dataset } from "../../protocols/dataset.js";
import type { CsvOptions } from "../../store/csv/read-csv.js";
import { RUN_FILES, TASK_FILES } from "../../store/layout.js";
import { readRun } from "../../store/read-run.js";
import type { StoredRun } from "../../store/records.js";
import { foreignTask } from "../../store/task-folder.js";
import { completion } from "./settings.js";

export interface SourceOptions extends CsvOptions {
  readonly operation?: string;
  /** `name=value` */
  readonly set?: readonly string[];
}

/** A file that people point at when they mean its folder. */
const FOLDER_FILES = new Set<string>([...Object.values(TASK_FILES), RUN_FILES.meta]);
/** The target of a CSV file that names none. */
const DEFAULT_TARGET = "0";

/** What `qcal fit` was given, as a run. Its `meta.warnings` say what was assumed. */
export async function openSource(
  path: string,
  catalogue: Catalogue,
  options: SourceOptions,
): Promise<StoredRun> {
  const isFile = statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
  const run =
    isFile && !FOLDER_FILES.has(basename(path))
      ? await csvRun(path, catalogue, options)
      : folderRun(isFile ? dirname(path) : path, catalogue, options);
  if (!options.set) return run;
  if (run.origin === "qcal" || run.tasks.length !== 1) {
    throw new InputError("--set is for a CSV file, or for one task that another program measured.");
  }
  const task = run.tasks[0]!;
  const { protocol } = operationNamed(task.record.operation, catalogue, path);
  const complete = completion(options.set, protocol);
  return {
    ...run,
    tasks: [foreignTask({ ...task, datasets: () => task.datasets().map(complete) })],
  };
}

function folderRun(folder: string, catalogue: Catalogue, options: SourceOptions): StoredRun {
  const { operation, x, y, error, xUnit, decimal } = options;
  if ((x ?? y ?? error ?? xUnit ?? decimal) !== undefined) {
    throw new InputError(`${folder} is a folder, and columns can be chosen only in a CSV file.`);
  }
  const run = readRun(folder, { operation, targetSize: targetSizeIn(catalogue) });
  if (operation === undefined) return run;
  if (run.tasks.length > 1) {
    throw new InputError(
      `--operation is for one task, and ${folder} has ${run.tasks.length}. Give a folder in its data/.`,
    );
  }
  // As a task, so that the run's own results stay as they are.
  const tasks = run.tasks.map((task) => ({ ...task, record: { ...task.record, operation } }));
  return { ...run, kind: "task", tasks };
}

async function csvRun(
  file: string,
  catalogue: Catalogue,
  options: SourceOptions,
): Promise<StoredRun> {
  const { operation } = options;
  if (file.endsWith(".npz")) {
    throw new InputError(`${file}: name it ${TASK_FILES.arrays}, and give its folder.`);
  }
  const axis = operation && operationNamed(operation, catalogue, file).protocol.axis;
  if (!axis) {
    const names = [...catalogue.values()].filter(
      ({ protocol, variant }) => protocol.axis && !variant,
    );
    const cause = operation
      ? `${operation} needs more than one sweep.`
      : "a CSV file does not say what was measured.";
    const message = `${cause} Give --operation, one of: ${names.map(({ name }) => name).join(", ")}.`;
    throw new InputError({ place: { file }, message });
  }
  const { readCsv } = await import("../../store/csv/read-csv.js");
  const { targets, notes } = readCsv(file, axis, options);
  const datasets = [...targets].map(([key, tables]): Dataset => {
    const target = targetOf(key || DEFAULT_TARGET);
    return { target, tables, parameters: {}, qubits: { [target.key]: {} } };
  });
  const record = {
    id: operation,
    iteration: 0,
    operation,
    status: "completed",
    targets: {},
  } as const;
  const task = foreignTask({
    record,
    order: 0,
    folder: file,
    hasData: true,
    datasets: () => datasets,
  });
  const warnings = notes.map((note) => `${file}: ${note}`);
  const meta = { title: basename(file), state: "finished", warnings } as const;
  return { folder: file, kind: "task", origin: "csv", meta, tasks: [task] };
}
