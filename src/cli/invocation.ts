import { delimiter, dirname, join, relative, resolve } from "node:path";
import { shippedPath } from "../base/shipped.js";
import { realPath } from "../store/disk.js";

/** The word as a POSIX shell must be given it. */
export function shellWord(word: string): string {
  return /^[\w./:@+=,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** What the user can type, in the working folder, to start this very copy of qcal. */
export function invocation(): string {
  const script = realPath(shippedPath("bin", "qcal.js"));
  const holdsIt = (folder: string): boolean => realPath(join(folder, "qcal")) === script;
  // npx adds node_modules/.bin to the PATH of this one process only.
  const searched = (process.env.PATH ?? "").split(delimiter);
  if (searched.some((folder) => !folder.includes("node_modules") && holdsIt(folder))) return "qcal";
  for (let folder = resolve(); folder !== dirname(folder); folder = dirname(folder)) {
    if (holdsIt(join(folder, "node_modules", ".bin"))) return "npx qcal";
  }
  const nearby = relative(".", script);
  return `node ${shellWord(nearby.startsWith("..") ? script : nearby)}`;
}
