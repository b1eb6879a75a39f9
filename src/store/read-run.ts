import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { isFolder, subfolders } from "./disk.js";
import { RUN_FILES, TASK_FILES, isTaskFolder, peek, runOrigin } from "./layout.js";
import { readQibocalRun, readQibocalTask } from "./qibocal/run.js";
import type { QibocalOptions } from "./qibocal/run.js";
import type { RunMeta, StoredRun, StoredTask } from "./records.js";
import { readStored } from "./stored-json.js";
import { readTask } from "./task-folder.js";

export type ReadOptions = QibocalOptions;

/** Opens a run directory or one task's folder, qcal's or Qibocal's, finished or not. */
export function readRun(folder: string, options: ReadOptions = {}): StoredRun {
  if (!isFolder(folder)) {
    const cause = existsSync(folder) ? "is a file" : "does not exist";
    throw new InputError(`${folder} ${cause}. Give a run directory or one task's folder.`);
  }
  if (runOrigin(folder) === "qcal") return ownRun(folder);
  if (isOwnTask(folder)) return ownTask(folder);
  const tasks = subfolders(join(folder, RUN_FILES.data)).filter(isTaskFolder);
  // Our tasks under a meta.json that is not ours: reading that file names the damage.
  if (tasks.some(isOwnTask)) return ownRun(folder);
  if (tasks.length > 0 || runOrigin(folder)) return readQibocalRun(folder, tasks, options);
  if (isTaskFolder(folder)) return readQibocalTask(folder, options);
  throw new InputError(
    `${folder} is neither a run directory (with meta.json and data/) nor a task's folder (with data.npz).`,
  );
}

function isOwnTask(folder: string): boolean {
  const { data, results } = TASK_FILES;
  const content = peek(join(folder, data)) ?? peek(join(folder, results));
  return typeof content?.format === "number";
}

function ownRun(folder: string): StoredRun {
  const shared = runParts(folder);
  const tasks = subfolders(join(folder, RUN_FILES.data))
    .flatMap((taskFolder): StoredTask | [] => readTask(taskFolder) ?? [])
    .sort((one, other) => one.order - other.order);
  return { folder, kind: "run", origin: "qcal", tasks, ...shared };
}

function ownTask(folder: string): StoredRun {
  const parent = dirname(dirname(resolve(folder)));
  const alone = { meta: { title: basename(resolve(folder)), state: "finished" } } as const;
  const shared = runOrigin(parent) === "qcal" ? runParts(parent) : alone;
  return { folder, kind: "task", origin: "qcal", tasks: [readTask(folder)!], ...shared };
}

/** What a run's tasks share. */
function runParts(folder: string): Omit<StoredRun, "folder" | "kind" | "origin" | "tasks"> {
  const present = (name: string): string | undefined =>
    existsSync(join(folder, name)) ? join(folder, name) : undefined;
  return {
    meta: readMeta(folder),
    platformFolder: present(RUN_FILES.platform),
    newPlatformFolder: present(RUN_FILES.newPlatform),
    runcardFile: present(RUN_FILES.runcard),
  };
}

/** The meta.json of one of qcal's runs. */
export function readMeta(folder: string): RunMeta {
  const meta = readStored<RunMeta & { program?: string }>(
    join(folder, RUN_FILES.meta),
    ({ title, state }) => typeof title === "string" && typeof state === "string",
  );
  delete meta.program;
  return meta;
}
