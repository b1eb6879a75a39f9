import { basename, join, resolve } from "node:path";
import { exportRun } from "../../store/csv/export.js";
import { isWritable } from "../../store/disk.js";
import { readRun } from "../../store/read-run.js";
import { createCatalogue, targetSizeIn } from "../../protocols/catalogue.js";

export function run(folder: string, options: { folder?: string }): number {
  const stored = readRun(folder, { targetSize: targetSizeIn(createCatalogue()) });
  const isOurs = stored.origin === "qcal" && stored.kind === "run" && isWritable(folder);
  const output =
    options.folder ?? (isOurs ? join(folder, "csv") : `${basename(resolve(folder))}-csv`);
  process.stdout.write(`${exportRun(stored, output).join("\n")}\n`);
  if (stored.tasks.some(({ hasData, fitted }) => hasData && !fitted)) {
    process.stderr.write(
      'Some tasks have no results yet. Export what "qcal fit" writes to get them.\n',
    );
  }
  return 0;
}
