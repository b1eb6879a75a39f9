import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { QcalError, StorageError, messageOf } from "../base/errors.js";

/** Locks and half-written files start so. They are never copied, and never count as content. */
export const PRIVATE_PREFIX = ".qcal-";

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full. Free some space",
  EDQUOT: "the disk quota is used up. Free some space",
  EFBIG: "the file is larger than this system allows",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs file operations, and turns the system's errors into a StorageError about `path`. */
export function onDisk<Result>(path: string, operations: () => Result): Result {
  try {
    return operations();
  } catch (error) {
    const code = codeOf(error);
    if (error instanceof QcalError || code === undefined) throw error;
    const cause = CAUSES[code] ?? messageOf(error);
    throw new StorageError(`Cannot write ${path}: ${cause}. What was stored before is whole.`);
  }
}

export function privateName(purpose: string): string {
  return `${PRIVATE_PREFIX}${purpose}-${randomBytes(6).toString("hex")}`;
}

export interface FileContent {
  readonly path: string;
  readonly content: string | Uint8Array;
}

/** A reader sees the old content or the new, whenever this process dies. */
export function replaceFile(path: string, content: FileContent["content"], durable = false): void {
  replaceFiles([{ path, content }], { durable });
}

/**
 * Writes every file aside and only then renames them, in order, so a full disk changes none. A link
 * stays a link, and a file keeps its mode and, where allowed, its owner. `durable` content outlasts
 * a power cut once its folder is synced, which `ordered` does after each rename.
 */
export function replaceFiles(
  files: readonly FileContent[],
  { durable = false, ordered = false }: { durable?: boolean; ordered?: boolean },
): void {
  const moves = files.map(({ path, content }) => {
    const to = realPath(path);
    return { path, content, to, from: join(dirname(to), privateName("writing")) };
  });
  try {
    for (const { path, content, from, to } of moves) {
      onDisk(path, () => writeLike(from, content, to, durable));
    }
    for (const { path, from, to } of moves) {
      onDisk(path, () => fs.renameSync(from, to));
      if (ordered) syncFolder(dirname(to));
    }
  } catch (error) {
    for (const { from } of moves) succeeds(() => fs.rmSync(from));
    throw error;
  }
}

function writeLike(
  file: string,
  content: FileContent["content"],
  model: string,
  sync: boolean,
): void {
  const old = fs.statSync(model, { throwIfNoEntry: false });
  // A rename would get round the protection of a file that was made read-only.
  if (old) fs.accessSync(model, fs.constants.W_OK);
  const descriptor = fs.openSync(file, "wx");
  try {
    fs.writeFileSync(descriptor, content);
    if (old) copyOwnership(descriptor, old);
    if (sync) fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function copyOwnership(descriptor: number, { mode, uid, gid }: fs.Stats): void {
  // Only root may give a file away, but a member of the group may keep the group.
  if (!succeeds(() => fs.fchownSync(descriptor, uid, gid))) {
    succeeds(() => fs.fchownSync(descriptor, -1, gid));
  }
  succeeds(() => fs.fchmodSync(descriptor, mode));
}

/** Makes a folder's renames durable, where the system can sync a folder at all. */
export function syncFolder(folder: string): void {
  succeeds(() => {
    const descriptor = fs.openSync(folder, "r");
    succeeds(() => fs.fsyncSync(descriptor));
    fs.closeSync(descriptor);
  });
}

export function succeeds(operation: () => unknown): boolean {
  try {
    operation();
    return true;
  } catch {
    return false;
  }
}

export function isWritable(path: string): boolean {
  return succeeds(() => fs.accessSync(path, fs.constants.W_OK));
}

export function isFolder(path: string): boolean {
  return fs.existsSync(path) && fs.statSync(path).isDirectory();
}

/** Whether `path` is `folder` or lies below it, by its own place or by where its links lead. */
export function isWithin(path: string, folder: string): boolean {
  const places = [realPath(path), join(realPath(dirname(resolve(path))), basename(path))];
  return places.some((place) => {
    const way = relative(realPath(folder), place);
    return way.split(sep)[0] !== ".." && !isAbsolute(way);
  });
}

/** With links followed as far as the path exists. */
export function realPath(path: string): string {
  const absolute = resolve(path);
  if (fs.existsSync(absolute)) return fs.realpathSync.native(absolute);
  const parent = dirname(absolute);
  return parent === absolute ? absolute : join(realPath(parent), basename(absolute));
}

/** The paths of the folders in a folder, but for hidden ones. None if it is absent. */
export function subfolders(folder: string): string[] {
  if (!isFolder(folder)) return [];
  const names = fs.readdirSync(folder).filter((name) => !name.startsWith("."));
  return names.map((name) => join(folder, name)).filter(isFolder);
}
