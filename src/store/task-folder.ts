import { existsSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { stringify } from "yaml";
import { makeFolder } from "../base/make-folder.js";
import { isMapping } from "../files/document.js";
import { targetOf } from "../platform/platform.js";
import type { Dataset, Table } from "../protocols/dataset.js";
import { onDisk, replaceFile, syncFolder } from "./disk.js";
import { readFigures, writeFigures } from "./figures-file.js";
import { TASK_FILES } from "./layout.js";
import { encodeNpz, readNpz } from "./npz.js";
import type { FitTerms, StoredTask, TargetFigures, TaskRecord } from "./records.js";
import { damaged, readStored, writeStored } from "./stored-json.js";
import type { JsonObject } from "./stored-json.js";

/** A task and its place in the run, counted from 0. */
export type OrderedRecord = TaskRecord & { readonly order: number };

/** A dataset in data.json. `tables` gives each table's key in data.npz. */
interface StoredDataset extends Pick<Dataset, "parameters" | "qubits" | "pair"> {
  readonly target: readonly string[];
  readonly tables: Readonly<Record<string, string>>;
  readonly resonator_type?: Dataset["resonatorType"];
}

interface DataFile {
  readonly terms?: FitTerms;
  readonly datasets: readonly StoredDataset[];
}

/** data.json comes last: a folder without it holds no finished acquisition. */
export function writeRaw(
  folder: string,
  task: OrderedRecord,
  datasets: readonly Dataset[],
  terms?: FitTerms,
): void {
  const arrays = new Map<string, Table>();
  const stored = datasets.map((dataset): StoredDataset => {
    const { target, tables, parameters, qubits, pair, resonatorType } = dataset;
    const keys = Object.entries(tables).map(([name, table]) => {
      let key = name === "main" ? target.key : `${target.key}/${name}`;
      while (arrays.has(key)) key += "~";
      arrays.set(key, table);
      return [name, key] as const;
    });
    const beliefs = { qubits, pair, resonator_type: resonatorType };
    return { target: target.qubits, tables: Object.fromEntries(keys), parameters, ...beliefs };
  });
  onDisk(folder, () => {
    if (makeFolder(folder)) return;
    // What an earlier attempt left here must not pass for this one's.
    const { results, figures, data } = TASK_FILES;
    for (const name of [results, figures, data]) rmSync(join(folder, name), { force: true });
  });
  replaceFile(join(folder, TASK_FILES.action), actionText(task, datasets));
  replaceFile(join(folder, TASK_FILES.arrays), encodeNpz(arrays), true);
  const content = { ...task, targets: undefined, terms, datasets: stored };
  writeStored(join(folder, TASK_FILES.data), content, { durable: true });
  syncFolder(folder);
  syncFolder(dirname(folder));
}

/** For people. The parameters are the first target's; data.json has those of each. */
function actionText({ id, operation }: TaskRecord, datasets: readonly Dataset[]): string {
  const targets = datasets.map(({ target }) =>
    target.qubits.length > 1 ? target.qubits : target.key,
  );
  return stringify({ id, operation, targets, parameters: datasets[0]?.parameters });
}

/** Results can be worked out again from the data, so they are not synced. */
export function writeResults(
  folder: string,
  task: OrderedRecord,
  figures: ReadonlyMap<string, TargetFigures> | undefined,
): void {
  onDisk(folder, () => makeFolder(folder));
  if (figures) writeFigures(join(folder, TASK_FILES.figures), figures);
  writeStored(join(folder, TASK_FILES.results), task);
}

/** One of our own task folders. Nothing, if the run died before it held anything. */
export function readTask(folder: string): StoredTask | undefined {
  const path = (name: keyof typeof TASK_FILES): string => join(folder, TASK_FILES[name]);
  const fitted = hasContent(path("results"));
  const hasData = existsSync(path("data"));
  if (!fitted && !hasData) return undefined;
  const { order, ...record } = fitted
    ? readStored<OrderedRecord>(path("results"), isResultsFile)
    : readDataFile(path("data")).task;
  return {
    record,
    order,
    folder,
    fitted,
    hasData,
    datasets: () => (hasData ? readDatasets(path("data"), path("arrays")) : []),
    parameters: () => {
      const stored = hasData ? readDataFile(path("data")).datasets : [];
      return new Map(stored.map(({ target, parameters }) => [targetOf(...target).key, parameters]));
    },
    terms: () => (hasData && readDataFile(path("data")).terms) || {},
    figures: () => (hasContent(path("figures")) ? readFigures(path("figures")) : new Map()),
  };
}

/** Data from another program, as a task that has not been fitted. */
export function foreignTask(
  task: Pick<StoredTask, "record" | "order" | "folder" | "hasData" | "datasets">,
): StoredTask {
  return {
    ...task,
    fitted: false,
    parameters: () =>
      new Map(task.datasets().map(({ target, parameters }) => [target.key, parameters])),
    terms: () => ({}),
    figures: () => new Map(),
  };
}

/** A power cut can leave a file that was not synced empty. */
function hasContent(file: string): boolean {
  return Boolean(statSync(file, { throwIfNoEntry: false })?.size);
}

function readDataFile(file: string): DataFile & { task: OrderedRecord } {
  const { terms, datasets, ...task } = readStored<DataFile & OrderedRecord>(file, isDataFile);
  return { task: { ...task, targets: {} }, terms, datasets };
}

function readDatasets(dataFile: string, arraysFile: string): Dataset[] {
  const { datasets } = readDataFile(dataFile);
  const arrays = readNpz(arraysFile);
  return datasets.map(({ target, tables, parameters, qubits, pair, resonator_type }) => {
    const columns = Object.entries(tables).map(([name, key]) => {
      const array = arrays.get(key);
      if (!array) throw damaged(arraysFile, `it has no array ${key}`);
      return [name, array.columns] as const;
    });
    const beliefs = { qubits, pair, resonatorType: resonator_type };
    return {
      target: targetOf(...target),
      tables: Object.fromEntries(columns),
      parameters,
      ...beliefs,
    };
  });
}

function isTask({ id, operation, iteration, order }: JsonObject): boolean {
  const isNamed = typeof id === "string" && typeof operation === "string";
  return isNamed && Number.isInteger(iteration) && Number.isInteger(order);
}

function isResultsFile(content: JsonObject): boolean {
  const isTarget = (target: unknown): boolean =>
    isMapping(target) &&
    isMapping(target.results) &&
    [target.reasons, target.updates].every(Array.isArray);
  return (
    isTask(content) && isMapping(content.targets) && Object.values(content.targets).every(isTarget)
  );
}

function isDataFile(content: JsonObject): boolean {
  const isDataset = (dataset: unknown): boolean =>
    isMapping(dataset) &&
    Array.isArray(dataset.target) &&
    [dataset.tables, dataset.parameters, dataset.qubits].every(isMapping);
  return isTask(content) && Array.isArray(content.datasets) && content.datasets.every(isDataset);
}
