import { join } from "node:path";
import type { ParameterChange } from "../platform/parameters.js";
import { replaceFiles } from "./disk.js";
import type { FileContent } from "./disk.js";
import type { History, HistoryFile } from "./history.js";
import { PLATFORM_FILES, peek } from "./layout.js";
import type { PlatformLock } from "./lock.js";
import { editedParameters } from "./parameters-file.js";
import { storedText } from "./stored-json.js";

export interface PreparedFiles {
  readonly files: readonly { readonly path: string; readonly text: string }[];
  readonly notes: readonly string[];
}

/**
 * Works out the new text of a lab's own files, and writes nothing. If it throws, nothing changes.
 * After a kill it may be asked again for values that those files hold already.
 */
export type WriteBack = (
  changes: readonly ParameterChange[],
) => PreparedFiles | Promise<PreparedFiles>;

export interface Commit {
  readonly changes: readonly ParameterChange[];
  readonly before: History;
  readonly after: History;
  readonly writeBack?: WriteBack;
}

/** Changes a platform and its history as one. Gives the write-back's notes. */
export async function commit(
  { folder }: PlatformLock,
  { changes, before, after, writeBack }: Commit,
): Promise<readonly string[]> {
  const history = (content: HistoryFile): FileContent => ({
    path: join(folder, PLATFORM_FILES.history),
    content: storedText(content),
  });
  const safely = { durable: true, ordered: true };
  if (changes.length === 0) {
    const isUnsettled = peek(history(after).path)?.pending !== undefined;
    if (isUnsettled || storedText(before) !== storedText(after))
      replaceFiles([history(after)], safely);
    return [];
  }
  const { files = [], notes = [] } = (await writeBack?.(changes)) ?? {};
  const steps = [
    history({ ...before, pending: after }),
    ...files.map(({ path, text }) => ({ path, content: text })),
    { path: join(folder, PLATFORM_FILES.parameters), content: editedParameters(folder, changes) },
    history(after),
  ];
  replaceFiles(steps, safely);
  return notes;
}
