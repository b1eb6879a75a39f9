import { messageOf } from "../../base/errors.js";
import type { Catalogue } from "../../protocols/catalogue.js";
import type { Dataset } from "../../protocols/dataset.js";
import { draw, judge } from "../../protocols/judge.js";
import type { Operation } from "../../protocols/protocol.js";
import type { StoredTask, TargetFigures, TargetRecord, TaskRecord } from "../../store/records.js";
import type { State } from "../states.js";
import { rawFigures } from "./raw-figures.js";

export interface ReadOptions {
  readonly catalogue: Catalogue;
  /** Fit, for the page alone, the data that have no results of ours. Otherwise only draw them. */
  readonly fit?: boolean;
}

/** What one task found for one target. */
export interface Attempt extends Omit<TargetRecord, "verdict"> {
  readonly task: TaskRecord;
  readonly target: string;
  readonly state: State;
  /** The fit was made for this page, and is stored nowhere. */
  readonly fittedHere?: boolean;
  readonly details: () => Details;
}

/** The bulky side of an attempt, which is read only while its part of the page is made. */
export interface Details extends TargetFigures {
  readonly parameters?: Readonly<Record<string, unknown>>;
  /** Why stored files could not be read. */
  readonly problem?: string;
}

/** The key of a task that names no target: it failed or was skipped as a whole. */
export const ALL_TARGETS = "";

export function isTrusted({ state, withheld }: Attempt, result: string): boolean {
  return state === "good" && !withheld?.includes(result);
}

export function attemptsOf(stored: StoredTask, options: ReadOptions): Attempt[] {
  const task = stored.record;
  const operation = options.catalogue.get(task.operation);
  const targets = Object.entries(task.targets);
  if (targets.length > 0) {
    const details = detailsReader(stored, operation);
    return targets.map(([target, { verdict, ...record }]) => ({
      ...record,
      task,
      target,
      state: task.status === "failed" && verdict === "bad" ? "failed" : verdict,
      details: () => details(target),
    }));
  }
  try {
    const datasets = stored.datasets();
    if (datasets.length > 0) return datasets.map((one) => fromData(task, one, operation, options));
    const state = task.status === "completed" ? "unfitted" : task.status;
    return [withoutResults(task, ALL_TARGETS, state, task.error ?? "no data were stored")];
  } catch (error) {
    return [withoutResults(task, ALL_TARGETS, "failed", messageOf(error))];
  }
}

function fromData(
  task: TaskRecord,
  dataset: Dataset,
  operation: Operation | undefined,
  { fit }: ReadOptions,
): Attempt {
  const { target, parameters } = dataset;
  if (!operation || !fit) {
    const reason = operation
      ? (task.error ?? "these data are not fitted yet: run qcal fit")
      : `qcal has no operation "${task.operation}", so it shows the stored columns as they are`;
    const details = (): Details => ({ parameters, figures: dataFigures(dataset, operation) });
    return { ...withoutResults(task, target.key, "unfitted", reason), details };
  }
  const { verdict, findings, results, figures } = judge(operation.protocol, dataset);
  return {
    task,
    target: target.key,
    state: verdict,
    reasons: findings.map((finding) => finding.reason),
    results,
    withheld: findings.flatMap((finding) => finding.only ?? []),
    updates: [],
    fittedHere: true,
    details: () => ({ parameters, figures: figures.length > 0 ? figures : rawFigures(dataset) }),
  };
}

function withoutResults(task: TaskRecord, target: string, state: State, reason: string): Attempt {
  const details = (): Details => ({ figures: [] });
  return { task, target, state, reasons: [reason], results: {}, updates: [], details };
}

function dataFigures(dataset: Dataset, operation?: Operation): TargetFigures["figures"] {
  const figures = operation ? draw(operation.protocol, dataset) : [];
  return figures.length > 0 ? figures : rawFigures(dataset);
}

/** Reads a task's files once for all its targets, and lets go of each target as it is taken. */
function detailsReader(stored: StoredTask, operation?: Operation): (target: string) => Details {
  let unread = new Map<string, Details>();
  return (target) => {
    if (!unread.has(target)) unread = readDetails(stored, operation);
    const details = unread.get(target)!;
    unread.delete(target);
    return details;
  };
}

function readDetails(stored: StoredTask, operation?: Operation): Map<string, Details> {
  let problem: string | undefined;
  const orNothing = <Item>(read: () => Iterable<Item>): Item[] => {
    try {
      return [...read()];
    } catch (error) {
      problem = messageOf(error);
      return [];
    }
  };
  const targets = Object.keys(stored.record.targets);
  const figures = new Map(orNothing(stored.figures));
  const parameters = new Map(orNothing(stored.parameters));
  const lacksFigures = (target: string): boolean =>
    parameters.has(target) && !figures.get(target)?.figures.length;
  for (const dataset of targets.some(lacksFigures) ? orNothing(stored.datasets) : []) {
    const { key } = dataset.target;
    if (!lacksFigures(key)) continue;
    figures.set(key, { ...figures.get(key), figures: dataFigures(dataset, operation) });
  }
  return new Map(
    targets.map((target) => [
      target,
      { figures: [], ...figures.get(target), parameters: parameters.get(target), problem },
    ]),
  );
}
