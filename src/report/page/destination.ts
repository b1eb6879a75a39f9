import { closeSync, existsSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../base/errors.js";

/** Stands near the top of templates/page.ejs. */
const SIGNATURE = '<meta name="generator" content="qcal">';
const NAMES = ["index.html", "qcal-report.html"];

/** The file to write for a user's folder or .html path. Another program's page is never chosen. */
export function pageFile(output: string): string {
  const files = /\.html?$/i.test(output) ? [output] : NAMES.map((name) => join(output, name));
  const free = files.find((file) => !existsSync(file) || isOurs(file));
  if (free !== undefined) return free;
  throw new InputError({
    place: { file: files.at(-1)! },
    message: "qcal did not write this page and will not replace it: choose another with -o",
  });
}

/** The page that a reader of this folder should open: ours, else another program's. */
export function existingPage(folder: string): string | undefined {
  return NAMES.map((name) => join(folder, name)).findLast((file) => existsSync(file));
}

function isOurs(file: string): boolean {
  const head = Buffer.alloc(512);
  try {
    const descriptor = openSync(file, "r");
    try {
      readSync(descriptor, head);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return false;
  }
  return head.includes(SIGNATURE);
}
