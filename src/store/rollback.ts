import { basename } from "node:path";
import { InputError } from "../base/errors.js";
import { didYouMean } from "../base/suggest.js";
import { loadPlatform } from "../platform/load.js";
import { withChanges } from "../platform/parameters.js";
import type { ParameterChange } from "../platform/parameters.js";
import type { Applied } from "./apply.js";
import { commit } from "./commit.js";
import type { WriteBack } from "./commit.js";
import { merge } from "./conflicts.js";
import { realPath } from "./disk.js";
import { isSameValue, parameterKey, readHistory } from "./history.js";
import type { HistoryEntry } from "./history.js";
import type { PlatformLock } from "./lock.js";

export interface RollbackOptions {
  /** A run's directory or its name: go back to the platform as that run left it. */
  readonly to?: string;
  readonly writeBack?: WriteBack;
}

/** Undoes the last applied run, or all after `to`. A value that was edited by hand since then stays. */
export async function rollBack(
  lock: PlatformLock,
  { to, writeBack }: RollbackOptions = {},
): Promise<Applied> {
  const before = readHistory(lock.folder);
  const undone = entriesToUndo(before.entries, to, lock.folder);
  if (undone.length === 0) return { applied: [], conflicts: [], notes: [] };

  const reversals = new Map<string, ParameterChange>();
  const times = new Map<string, string | undefined>();
  for (const entry of undone.toReversed()) {
    for (const change of entry.changes) {
      const key = parameterKey(change.owner, change.parameter);
      const { from } = reversals.get(key) ?? { from: change.to };
      reversals.set(key, { ...change, from, to: change.from });
      times.set(key, entry.calibrated_before?.[key]);
    }
  }
  const changes = [...reversals.values()];
  const { parameters } = loadPlatform(lock.folder);
  const asApplied = withChanges(
    parameters,
    changes.map((change) => ({ ...change, to: change.from })),
  );
  const { accepted, conflicts } = merge(changes, asApplied, parameters);
  const applied = accepted.filter((change) => !isSameValue(change.from, change.to));

  const calibrated = { ...before.calibrated };
  for (const { owner, parameter } of accepted) {
    const key = parameterKey(owner, parameter);
    calibrated[key] = times.get(key);
  }
  const runs = undone.map(({ run }) => run);
  const entries: HistoryEntry[] = [
    ...before.entries.map((entry) => (undone.includes(entry) ? { ...entry, undone: true } : entry)),
    { action: "rollback", time: new Date().toISOString(), run: runs[0]!, changes: applied },
  ];
  const after = { ...before, entries, calibrated };
  const notes = await commit(lock, { changes: applied, before, after, writeBack });
  return { applied, conflicts, notes: [...notes, ...runs.map((run) => `Undid ${run}`)] };
}

function entriesToUndo(
  entries: readonly HistoryEntry[],
  to: string | undefined,
  folder: string,
): HistoryEntry[] {
  const standing = entries.filter(({ action, undone }) => action === "apply" && !undone);
  if (standing.length === 0) throw new InputError(`${folder} has no applied run to undo.`);
  if (to === undefined) return standing.slice(-1);

  const runs = [...new Set(standing.map(({ run }) => run))];
  const byPath = runs.filter((run) => realPath(run) === realPath(to));
  const matches = byPath.length > 0 ? byPath : runs.filter((run) => basename(run) === basename(to));
  if (matches.length > 1) {
    throw new InputError(`--to ${to} could be ${matches.join(" or ")}. Give the whole path.`);
  }
  if (matches.length === 0) {
    const hint = didYouMean(
      basename(to),
      runs.map((run) => basename(run)),
    );
    throw new InputError(
      `--to ${to}: no such run is applied to ${folder}.${hint} "qcal history" lists them.`,
    );
  }
  return standing.slice(standing.findLastIndex(({ run }) => run === matches[0]) + 1);
}
