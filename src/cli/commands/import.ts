import { existsSync, readdirSync } from "node:fs";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import { makeFolder } from "../../base/make-folder.js";
import { importPlatform } from "../../drivers/qibolab/import.js";
import type { Imported } from "../../drivers/qibolab/import.js";
import { SOURCE_FILE } from "../../drivers/qibolab/source-file.js";
import { loadPlatform } from "../../platform/load.js";
import { pairKey } from "../../platform/platform.js";
import { isFolder, onDisk, replaceFiles } from "../../store/disk.js";
import { lockPlatform } from "../../store/lock.js";
import { printable } from "../table.js";

interface Options {
  readonly folder: string;
  readonly force?: boolean;
}

export async function run(source: string, { folder, force }: Options): Promise<number> {
  const lab = locateSource(source);
  const lock = holdsEarlierImport(folder, force) ? await lockPlatform(folder) : undefined;
  try {
    const imported = importPlatform(lab, lock && loadPlatform(folder));
    onDisk(folder, () => makeFolder(folder));
    const files = Object.entries(imported.files);
    replaceFiles(
      files.map(([name, content]) => ({ path: join(folder, name), content })),
      { durable: true, ordered: true },
    );
    tell(imported, lab, folder);
    return 0;
  } finally {
    lock?.release();
  }
}

/** A folder, its parameters.json, or a name that Qibolab would find. */
function locateSource(source: string): string {
  const path = basename(source) === "parameters.json" ? dirname(source) : source;
  const roots = (process.env.QIBOLAB_PLATFORMS ?? "").split(delimiter).filter(Boolean);
  const candidates = [path, ...roots.map((root) => join(root, path))];
  const found = candidates.find((each) => existsSync(join(each, "parameters.json")));
  if (found !== undefined) return resolve(found);
  throw new InputError(
    `${source} is not a Qibolab platform: ` +
      `${isFolder(path) ? "it has no parameters.json" : "there is no such folder"}. ` +
      "Give the platform's folder, or its name under QIBOLAB_PLATFORMS.",
  );
}

function holdsEarlierImport(folder: string, force = false): boolean {
  if (!existsSync(folder) || (isFolder(folder) && readdirSync(folder).length === 0)) return false;
  if (!existsSync(join(folder, SOURCE_FILE))) {
    throw new InputError(`${folder} is not empty. Choose another folder with -o.`);
  }
  if (force) return true;
  throw new InputError(`${folder} already holds an import. Bring it up to date with --force.`);
}

function tell({ qubits, pairs, warnings }: Imported, lab: string, folder: string): void {
  for (const warning of warnings) process.stderr.write(`Warning: ${printable(warning)}\n`);
  const lines = [
    `Imported ${lab} into ${folder}.`,
    `Qubits: ${qubits.join(", ")}. Pairs: ${pairs.map(pairKey).join(", ") || "none"}.`,
    `--apply, update and rollback will also write to ${lab}.`,
    `Next: qcal driver check ${folder}`,
  ];
  process.stdout.write(`${lines.map(printable).join("\n")}\n`);
}
