import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import { isMapping } from "../../files/document.js";
import { readJson } from "../../files/json.js";
import { readYaml } from "../../files/yaml.js";
import type { Dataset } from "../../protocols/dataset.js";
import { RUN_FILES, TASK_FILES, peek } from "../layout.js";
import { readNpz } from "../npz.js";

import type { RunMeta, StoredRun, StoredTask } from "../records.js";
import type { JsonObject } from "../stored-json.js";
import { foreignTask } from "../task-folder.js";
import { qibocalDatasets } from "./datasets.js";

/** A tomography's copy of its circuit. */
const CIRCUIT_FILE = "circuit.json";

export interface QibocalOptions {
  /** In place of what action.yml or the folder's name says. */
  readonly operation?: string;
  /** How many qubits an operation's target has. Where it is not known, action.yml tells. */
  readonly targetSize?: (operation: string) => number | undefined;
}

export function readQibocalRun(
  folder: string,
  taskFolders: readonly string[],
  options: QibocalOptions,
): StoredRun {
  const planned = plannedActions(folder);
  const tasks = inOrder(folder, taskFolders).map((taskFolder, order) =>
    taskOf(taskFolder, order, planned, options),
  );
  return { folder, kind: "run", origin: "qibocal", meta: metaOf(folder), tasks };
}

export function readQibocalTask(folder: string, options: QibocalOptions): StoredRun {
  const parent = dirname(resolve(folder));
  const planned = basename(parent) === RUN_FILES.data ? plannedActions(dirname(parent)) : undefined;
  const tasks = [taskOf(folder, 0, planned, options)];
  return { folder, kind: "task", origin: "qibocal", meta: metaOf(folder), tasks };
}

function metaOf(folder: string): RunMeta {
  const meta = peek(join(folder, RUN_FILES.meta)) ?? {};
  const time = (value: unknown): string | undefined => {
    const date = new Date(textOf(value) ?? NaN);
    return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
  };
  // Qibocal 0.1 has a date and a time of day, in UTC.
  const timeOf = (edge: string): string | undefined =>
    time(meta[`${edge}_time`]) ?? time(`${textOf(meta.date)}T${textOf(meta[`${edge}-time`])}Z`);
  const versions = Object.entries(isMapping(meta.versions) ? meta.versions : {});
  return {
    title: textOf(meta.title) ?? basename(resolve(folder)),
    state: "finished",
    platform: textOf(meta.platform),
    start_time: timeOf("start"),
    end_time: timeOf("end"),
    versions: Object.fromEntries(versions.map(([name, version]) => [name, textOf(version) ?? ""])),
  };
}

function textOf(value: unknown): string | undefined {
  return typeof value === "string" || typeof value === "number" ? String(value) : undefined;
}

/** As history.json lists them, or else meta.json's timings, or else by age, as Qibocal does. */
function inOrder(folder: string, taskFolders: readonly string[]): string[] {
  const historyFile = join(folder, RUN_FILES.history);
  const history = existsSync(historyFile) ? readJson(historyFile).value : undefined;
  const stats = peek(join(folder, RUN_FILES.meta))?.stats;
  const listed: unknown[] = Array.isArray(history)
    ? history
    : Object.keys(isMapping(stats) ? stats : {});
  const places = new Map(listed.map((name, place) => [name, place]));
  return taskFolders
    .map((path) => ({
      path,
      place: places.get(basename(path)) ?? listed.length,
      age: statSync(path).mtimeMs,
    }))
    .sort((one, other) => one.place - other.place || one.age - other.age)
    .map(({ path }) => path);
}

/** The runcard's actions by id, for task folders that have no action.yml. */
function plannedActions(folder: string): Map<string | undefined, JsonObject> {
  const card = optionalFile(join(folder, RUN_FILES.runcard), readYaml);
  const actions = Array.isArray(card.actions) ? card.actions.filter(isMapping) : [];
  return new Map(actions.map((action) => [textOf(action.id), action]));
}

function taskOf(
  folder: string,
  order: number,
  planned: ReadonlyMap<string | undefined, JsonObject> | undefined,
  options: QibocalOptions,
): StoredTask {
  const name = basename(resolve(folder));
  const [, stem = name, iteration = 0] = /^(.+)[-_](\d+)$/s.exec(name) ?? [];
  const action = {
    ...planned?.get(stem),
    ...optionalFile(join(folder, TASK_FILES.action), readYaml),
  };
  const operation = options.operation ?? textOf(action.operation) ?? stem;
  const arraysFile = join(folder, TASK_FILES.arrays);
  const hasData = existsSync(arraysFile);

  function datasets(): Dataset[] {
    if (!hasData) return [];
    const arrays = readNpz(arraysFile);
    const entries = optionalFile(join(folder, TASK_FILES.data), readJson);
    const circuit = optionalFile(join(folder, CIRCUIT_FILE), readJson);
    const parameters = {
      ...(isMapping(action.parameters) && action.parameters),
      ...("queue" in circuit && { circuit }),
    };
    const first: unknown = Array.isArray(action.targets) ? action.targets[0] : undefined;
    const targetSize = options.targetSize?.(operation) ?? [first].flat().length;
    return qibocalDatasets({ arrays, entries, parameters, targetSize });
  }

  const identity = { id: textOf(action.id) ?? stem, iteration: Number(iteration), operation };
  const outcome = hasData
    ? ({ status: "completed" } as const)
    : ({ status: "failed", error: `the folder has no ${TASK_FILES.arrays}` } as const);
  const record = { ...identity, ...outcome, targets: {} };
  return foreignTask({ record, order, folder, hasData, datasets });
}

function optionalFile(file: string, read: (file: string) => { value: unknown }): JsonObject {
  const content = (existsSync(file) ? read(file).value : undefined) ?? {};
  if (isMapping(content)) return content;
  if (Array.isArray(content) && basename(file) === RUN_FILES.runcard) return { actions: content };
  throw new InputError({
    place: { file },
    message: "expected names with values, as Qibocal writes.",
  });
}
