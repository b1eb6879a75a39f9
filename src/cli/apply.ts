import { InputError } from "../base/errors.js";
import { prepareWriteBack } from "../drivers/qibolab/write-back.js";
import { loadPlatform } from "../platform/load.js";
import type { ParameterChange } from "../platform/parameters.js";
import type { Platform } from "../platform/platform.js";
import { applyRun } from "../store/apply.js";
import type { Applied, WriteBack } from "../store/apply.js";
import { describeOwner, describeValue } from "../store/conflicts.js";
import type { PlatformLock } from "../store/lock.js";
import { formatTable, printable } from "./table.js";

interface Options {
  readonly skipQubits?: readonly string[];
  readonly output?: NodeJS.WritableStream;
}

/** Applies a run to its platform and says what changed. False if a conflict held something back. */
export function applyAndTell(
  runFolder: string,
  lock: PlatformLock,
  platform: Platform,
  { skipQubits, output = process.stderr }: Options = {},
): Promise<boolean> {
  return changeAndTell(platform, output, (writeBack) =>
    applyRun(runFolder, lock, { skipQubits, writeBack }),
  );
}

/** Conflicts go to stderr, whatever `output` is. False if there are any. */
export async function changeAndTell(
  { folder }: Platform,
  output: NodeJS.WritableStream,
  change: (writeBack: WriteBack) => Promise<Applied>,
): Promise<boolean> {
  const { applied, conflicts, notes } = await withLabFiles(folder, change);
  const count = `${applied.length} parameter${applied.length === 1 ? "" : "s"}`;
  const heading =
    applied.length > 0 ? `Changed ${count} in ${folder}:` : `Nothing changed in ${folder}.`;
  output.write(`${[heading, ...changeLines(applied), ...notes.map(printable)].join("\n")}\n`);
  for (const conflict of conflicts) process.stderr.write(`${printable(conflict)}\n`);
  return conflicts.length === 0;
}

/** A refusal by the lab's own files is a conflict like any other, and no fault of the input. */
async function withLabFiles(
  folder: string,
  change: (writeBack: WriteBack) => Promise<Applied>,
): Promise<Applied> {
  let refusal: unknown;
  try {
    return await change((changes) => {
      try {
        return prepareWriteBack(loadPlatform(folder), changes);
      } catch (error) {
        refusal = error;
        throw error;
      }
    });
  } catch (error) {
    if (error !== refusal || !(error instanceof InputError)) throw error;
    return { applied: [], conflicts: error.message.split("\n"), notes: [] };
  }
}

export function changeLines(changes: readonly ParameterChange[]): string[] {
  const rows = changes.map(({ owner, parameter, from, to }) => [
    "",
    describeOwner(owner),
    parameter,
    `${describeValue(parameter, from)} -> ${describeValue(parameter, to)}`,
  ]);
  return formatTable(rows);
}
