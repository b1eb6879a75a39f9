import { existsSync } from "node:fs";
import { join } from "node:path";
import { isMapping } from "../files/document.js";
import { loadPlatform } from "../platform/load.js";
import { parameterValue } from "../platform/parameters.js";
import type { Owner, ParameterChange, ParameterValue } from "../platform/parameters.js";
import { PLATFORM_FILES } from "./layout.js";
import { readStored, writeStored } from "./stored-json.js";
import type { JsonObject } from "./stored-json.js";

export interface HistoryEntry {
  readonly action: "apply" | "rollback";
  /** ISO 8601 */
  readonly time: string;
  /** The directory of the run that was applied, or of the earliest that was undone. */
  readonly run: string;
  readonly changes: readonly ParameterChange[];
  /** When the replaced values had been calibrated, for a rollback to restore. */
  readonly calibrated_before?: Times;
  /** A later rollback undid it. */
  readonly undone?: boolean;
}

/** ISO 8601 times, by `parameterKey`. */
export type Times = Readonly<Record<string, string | undefined>>;

/** The content of a platform's history.json. */
export interface History {
  /** Oldest first. */
  readonly entries: readonly HistoryEntry[];
  readonly calibrated: Times;
}

/**
 * Two files cannot be replaced at once. So the next history is first stored as `pending`, and it
 * counts from the moment that parameters.json holds its last entry's values.
 */
export type HistoryFile = History & { readonly pending?: History };

export function parameterKey(owner: Owner, parameter: string): string {
  return `${owner.kind}.${owner.id}.${parameter}`;
}

export function isSameValue(one: ParameterValue | null, other: ParameterValue | null): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

export function readHistory(folder: string): History {
  const file = join(folder, PLATFORM_FILES.history);
  if (!existsSync(file)) return { entries: [], calibrated: {} };
  const { pending, ...history } = readStored<HistoryFile>(file, isHistory);
  if (!pending) return history;
  const { parameters } = loadPlatform(folder);
  const wasWritten = pending.entries
    .at(-1)
    ?.changes.some(({ owner, parameter, to }) =>
      isSameValue(parameterValue(parameters, owner, parameter), to),
    );
  return wasWritten ? pending : history;
}

function isHistory({ entries, calibrated, pending }: JsonObject): boolean {
  const isChange = (change: unknown): boolean => isMapping(change) && isMapping(change.owner);
  const isEntry = (entry: unknown): boolean =>
    isMapping(entry) &&
    typeof entry.run === "string" &&
    Array.isArray(entry.changes) &&
    entry.changes.every(isChange);
  const isPending = pending === undefined || (isMapping(pending) && isHistory(pending));
  return Array.isArray(entries) && entries.every(isEntry) && isMapping(calibrated) && isPending;
}

/** When each of the platform's parameters was last measured, where that is known. */
export function calibrationTimes(
  folder: string,
): (owner: Owner, parameter: string) => Date | undefined {
  const { calibrated } = readHistory(folder);
  return (owner, parameter) => {
    const time = calibrated[parameterKey(owner, parameter)];
    return time === undefined ? undefined : new Date(time);
  };
}

/** A run's copies of a platform carry its calibration times, and not its ever longer list of changes. */
export function copyCalibrationTimes(source: string, destination: string, newer: Times = {}): void {
  const calibrated = { ...readHistory(source).calibrated, ...newer };
  const file = join(destination, PLATFORM_FILES.history);
  if (Object.keys(calibrated).length === 0 && !existsSync(file)) return;
  writeStored(file, { entries: [], calibrated });
}
