import fs from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../base/errors.js";
import { makeFolder } from "../base/make-folder.js";
import { PRIVATE_PREFIX, isFolder, isWithin, onDisk, privateName, syncFolder } from "./disk.js";
import { PLATFORM_FILES, RUN_FILES, isRunFolder } from "./layout.js";

/** `runs/<time>`, or the first of `runs/<time>-2`, ... that is free. It is made, so that runs that start together get one each. */
export function defaultRunFolder(label = ""): string {
  const time = new Date().toISOString().slice(0, 19).replaceAll(":", "-");
  const first = join("runs", label ? `${time}-${label}` : time);
  return onDisk(first, () => {
    makeFolder("runs");
    for (let count = 1; ; count++) {
      const folder = count === 1 ? first : `${first}-${count}`;
      try {
        fs.mkdirSync(folder);
        return folder;
      } catch (error) {
        if (!fs.existsSync(folder)) throw error;
      }
    }
  });
}

/** Throws unless a run may be written to the folder. `keep` are the files that the run reads. */
export function checkOutputFolder(folder: string, force: boolean, keep: readonly string[]): void {
  if (!fs.existsSync(folder)) return;
  const refusal = (cause: string): InputError => new InputError(`${folder} ${cause}`);
  if (!isFolder(folder)) throw refusal("is a file. Choose another folder with -o.");
  const names = onDisk(folder, () => fs.readdirSync(folder));
  if (names.every((name) => name.startsWith(PRIVATE_PREFIX))) return;
  if (!isRunFolder(folder) || names.includes(PLATFORM_FILES.layout)) {
    throw refusal(
      "is not empty, and --force deletes only a run directory. Choose another folder with -o.",
    );
  }
  if (!force)
    throw refusal("already holds a run. Choose another folder, or replace it with --force.");
  const needed = keep.find((path) => isWithin(path, folder));
  if (needed !== undefined) {
    throw refusal(`holds ${needed}, which --force would delete. Choose another folder with -o.`);
  }
}

/**
 * Has `fill` write a run's first files out of sight, and then puts them in place of whatever the
 * folder holds. So a folder that has a meta.json can be resumed, whenever its process died.
 */
export function publishRun(folder: string, fill: (staging: string) => void): void {
  onDisk(folder, () => {
    // A folder that exists may be a mount, a link or someone's working directory, so it stays.
    const exists = fs.existsSync(folder);
    const name = privateName("starting");
    const staging = join(exists ? folder : dirname(folder), name);
    try {
      makeFolder(staging);
      fill(staging);
      if (!exists) return fs.renameSync(staging, folder);
      const old = entriesMetaLast(folder).filter((entry) => entry !== name);
      for (const entry of old) fs.rmSync(join(folder, entry), { recursive: true });
      for (const entry of entriesMetaLast(staging)) {
        fs.renameSync(join(staging, entry), join(folder, entry));
      }
    } finally {
      fs.rmSync(staging, { recursive: true, force: true });
    }
  });
  syncFolder(folder);
}

function entriesMetaLast(folder: string): string[] {
  const isMeta = (name: string): number => Number(name === RUN_FILES.meta);
  return fs.readdirSync(folder).sort((one, other) => isMeta(one) - isMeta(other));
}
