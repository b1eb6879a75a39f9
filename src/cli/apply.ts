import type { ParameterChange } from "../platform/parameters.js";
import type { Platform } from "../platform/platform.js";
import { applyRun } from "../store/apply.js";
import type { Applied } from "../store/apply.js";
import { describeOwner, describeValue } from "../store/conflicts.js";
import type { PlatformLock } from "../store/lock.js";
import { formatTable, printable } from "./table.js";

/** Applies a run to its platform and says what changed. False if a conflict held something back. */
export async function applyAndTell(
  runFolder: string,
  lock: PlatformLock,
  platform: Platform,
  {
    skipQubits,
    output = process.stderr,
  }: { skipQubits?: readonly string[]; output?: NodeJS.WritableStream } = {},
): Promise<boolean> {
  const outcome = await applyRun(runFolder, lock, { skipQubits });
  return tellChanges(outcome, platform, output);
}

/** Conflicts go to stderr, whatever `output` is. False if there are any. */
export function tellChanges(
  { applied, conflicts, notes }: Applied,
  { folder }: Platform,
  output: NodeJS.WritableStream,
): boolean {
  const count = `${applied.length} parameter${applied.length === 1 ? "" : "s"}`;
  const heading =
    applied.length > 0 ? `Changed ${count} in ${folder}:` : `Nothing changed in ${folder}.`;
  output.write(`${[heading, ...changeLines(applied), ...notes.map(printable)].join("\n")}\n`);
  for (const conflict of conflicts) process.stderr.write(`Conflict: ${printable(conflict)}\n`);
  if (conflicts.length > 0) {
    process.stderr.write("The newer values stay. Measure again, or roll them back first.\n");
  }
  return conflicts.length === 0;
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
