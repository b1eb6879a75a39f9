import { QcalError } from "../../base/errors.js";
import { loadPlatform } from "../../platform/load.js";
import type { Platform } from "../../platform/platform.js";
import { targetSizeIn } from "../../protocols/catalogue.js";
import { readRun } from "../../store/read-run.js";
import type { GraphNode, StoredRun } from "../../store/records.js";
import { groupBy } from "../lists.js";
import { ALL_TARGETS, attemptsOf } from "./attempts.js";
import type { Attempt, ReadOptions } from "./attempts.js";

/** One action on one target: its checks, scans and retries, of which the last one counts. */
export interface Outcome {
  readonly anchor: string;
  readonly last: Attempt;
  readonly attempts: readonly Attempt[];
}

export interface Action extends GraphNode {
  readonly anchor: string;
  /** The id, numbered where it is repeated. */
  readonly name: string;
  readonly outcomes: readonly Outcome[];
}

/** A stored run, arranged as its reader thinks of it. */
export interface Run {
  readonly stored: StoredRun;
  readonly actions: readonly Action[];
  /** In the order in which they ran. */
  readonly attempts: readonly Attempt[];
}

export function loadRun(folder: string, options: ReadOptions): Run {
  const stored = readRun(folder, {
    targetSize: targetSizeIn(options.catalogue),
  });
  const nodes = stored.kind === "run" ? [...(stored.meta.graph ?? [])] : [];
  const planned = nodes.length;
  const placed = stored.tasks.flatMap((task) => {
    const { id, operation, action = planned } = task.record;
    // Another program's tasks name no action: each stands for itself.
    const index = action < planned ? action : nodes.push({ id, operation, needs: [] }) - 1;
    return attemptsOf(task, options).map((attempt) => ({ index, attempt }));
  });
  const byAction = groupBy(placed, ({ index }) => index);
  const seen = new Map<string, number>();
  const actions = nodes.map((node, index): Action => {
    const repeat = (seen.get(node.id) ?? 0) + 1;
    seen.set(node.id, repeat);
    const anchor = `a${index}`;
    const attempts = (byAction.get(index) ?? []).map(({ attempt }) => attempt);
    const name = repeat > 1 ? `${node.id} (${repeat})` : node.id;
    return { ...node, anchor, name, outcomes: outcomesOf(attempts, anchor) };
  });
  return { stored, actions, attempts: placed.map(({ attempt }) => attempt) };
}

/** Anchors are numbered, so that no user's text is ever part of one. */
function outcomesOf(attempts: readonly Attempt[], anchor: string): Outcome[] {
  const byTarget = groupBy(attempts, ({ target }) => target);
  // A task that failed as a whole is superseded by a later one that ran.
  if (attempts.at(-1)?.target !== ALL_TARGETS) byTarget.delete(ALL_TARGETS);
  return [...byTarget.values()].map((own, index) => ({
    anchor: `${anchor}-${index}`,
    last: own.at(-1)!,
    attempts: own,
  }));
}

/** The platform as the run left it. A report does without one that is absent or damaged. */
export function finalPlatform({ stored }: Run): Platform | undefined {
  const folder = stored.newPlatformFolder ?? stored.platformFolder;
  if (folder === undefined) return undefined;
  try {
    return loadPlatform(folder);
  } catch (error) {
    if (error instanceof QcalError) return undefined;
    throw error;
  }
}
