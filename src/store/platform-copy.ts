import fs from "node:fs";
import { join } from "node:path";
import { makeFolder } from "../base/make-folder.js";
import { succeeds } from "./disk.js";
import { PLATFORM_FILES, RUN_FILES } from "./layout.js";

/** A larger file beside a platform is somebody's data, and would be copied twice into every run. */
const MAX_COPIED_BYTES = 32 * 2 ** 20;
const OWNER_MAY_WRITE = 0o200;

/** A platform often shares its folder with runs, reports and installed packages. */
const FOREIGN_NAMES = new Set(["node_modules", "__pycache__"]);
const FOREIGN_MARKS = [RUN_FILES.meta, "index.html", "pyvenv.cfg", PLATFORM_FILES.layout];

/** Copies a platform's files, without its history. Links to files become files, so the copy stands alone. */
export function copyPlatform(source: string, destination: string): void {
  for (const entry of fs.readdirSync(source, { withFileTypes: true })) {
    if (entry.name !== PLATFORM_FILES.history) copyEntry(entry, source, destination);
  }
}

function copyEntry(entry: fs.Dirent, source: string, destination: string): void {
  const [from, to] = [join(source, entry.name), join(destination, entry.name)];
  if (entry.name.startsWith(".") || !succeeds(() => fs.accessSync(from, fs.constants.R_OK))) return;
  if (entry.isDirectory()) {
    if (isForeign(entry.name, from)) return;
    for (const inner of fs.readdirSync(from, { withFileTypes: true })) copyEntry(inner, from, to);
    return;
  }
  const stats = fs.statSync(from);
  if (!stats.isFile() || stats.size > MAX_COPIED_BYTES) return;
  makeFolder(destination);
  fs.writeFileSync(to, fs.readFileSync(from), { mode: stats.mode | OWNER_MAY_WRITE });
}

function isForeign(name: string, folder: string): boolean {
  return FOREIGN_NAMES.has(name) || FOREIGN_MARKS.some((mark) => fs.existsSync(join(folder, mark)));
}
