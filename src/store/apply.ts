import { join, resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { didYouMean } from "../base/suggest.js";
import { loadPlatform } from "../platform/load.js";
import { parameterValue } from "../platform/parameters.js";
import type { Owner, ParameterChange } from "../platform/parameters.js";
import { pairKey } from "../platform/platform.js";
import type { Platform, PlatformLayout } from "../platform/platform.js";
import { commit } from "./commit.js";
import type { WriteBack } from "./commit.js";
import { describeOwner, merge } from "./conflicts.js";
import { isSameValue, parameterKey, readHistory } from "./history.js";
import type { HistoryEntry, Times } from "./history.js";
import { RUN_FILES } from "./layout.js";
import type { PlatformLock } from "./lock.js";

export type { WriteBack } from "./commit.js";

export interface ApplyOptions {
  /** Leave these qubits, and the pairs that they are in, as they are. */
  readonly skipQubits?: readonly string[];
  readonly writeBack?: WriteBack;
}

export interface Applied {
  readonly applied: readonly ParameterChange[];
  /** A sentence for each change that was held back. */
  readonly conflicts: readonly string[];
  readonly notes: readonly string[];
}

/** Carries the difference between a run's platform/ and new_platform/ to the locked platform. */
export async function applyRun(
  runFolder: string,
  lock: PlatformLock,
  { skipQubits = [], writeBack }: ApplyOptions = {},
): Promise<Applied> {
  const start = loadPlatform(join(runFolder, RUN_FILES.platform));
  const end = loadPlatform(join(runFolder, RUN_FILES.newPlatform));
  const current = loadPlatform(lock.folder);
  const measured = readHistory(end.folder).calibrated;
  const changes = changesBetween(start, end, measured, ownersBut(start.layout, skipQubits));
  refuseStrangers(changes, current);

  const { accepted, conflicts } = merge(changes, start.parameters, current.parameters);
  const applied = accepted.filter(({ from, to }) => !isSameValue(from, to));
  const before = readHistory(lock.folder);
  const calibrated = { ...before.calibrated };
  for (const { owner, parameter, from, to } of accepted) {
    const key = parameterKey(owner, parameter);
    const isOlder = (measured[key] ?? "") < (calibrated[key] ?? "");
    if (!isSameValue(from, to) || !isOlder) calibrated[key] = measured[key];
  }
  const keys = applied.map(({ owner, parameter }) => parameterKey(owner, parameter));
  const entry: HistoryEntry = {
    action: "apply",
    time: new Date().toISOString(),
    run: resolve(runFolder),
    changes: applied,
    calibrated_before: Object.fromEntries(keys.map((key) => [key, before.calibrated[key]])),
  };
  const entries = applied.length > 0 ? [...before.entries, entry] : before.entries;
  const after = { ...before, entries, calibrated };
  const notes = await commit(lock, { changes: applied, before, after, writeBack });
  return { applied, conflicts, notes };
}

function ownersBut(layout: PlatformLayout, skipped: readonly string[]): Owner[] {
  const unknown = skipped.find((id) => !layout.qubits.includes(id));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, layout.qubits);
    throw new InputError(
      `--skip-qubits: the platform has no qubit "${unknown}", only ${layout.qubits.join(", ")}.${hint}`,
    );
  }
  const isKept = (id: string): boolean => !skipped.includes(id);
  const pairs = layout.pairs.filter((pair) => pair.qubits.every(isKept));
  return [
    ...layout.qubits.filter(isKept).map((id): Owner => ({ kind: "qubits", id })),
    ...pairs.map((pair): Owner => ({ kind: "pairs", id: pairKey(pair) })),
  ];
}

/** A value that was measured again and found the same is among them, for its time. */
function changesBetween(
  start: Platform,
  end: Platform,
  measured: Times,
  owners: readonly Owner[],
): ParameterChange[] {
  const known = readHistory(start.folder).calibrated;
  return owners.flatMap((owner) => {
    const values = [start, end].map(({ parameters }) => parameters[owner.kind][owner.id]);
    return Object.keys({ ...values[0], ...values[1] }).flatMap((parameter) => {
      const from = parameterValue(start.parameters, owner, parameter);
      const to = parameterValue(end.parameters, owner, parameter);
      const key = parameterKey(owner, parameter);
      const isUntouched = isSameValue(from, to) && measured[key] === known[key];
      return isUntouched ? [] : { owner, parameter, from, to };
    });
  });
}

function refuseStrangers(changes: readonly ParameterChange[], { layout, folder }: Platform): void {
  const known = new Set(ownersBut(layout, []).map(describeOwner));
  const stranger = changes
    .map(({ owner }) => describeOwner(owner))
    .find((name) => !known.has(name));
  if (stranger === undefined) return;
  throw new InputError(
    `the run changed ${stranger}, which ${folder} does not have. Check the platform, or use --skip-qubits.`,
  );
}
