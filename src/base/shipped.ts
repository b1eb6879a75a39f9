import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** This file sits at a different depth in the source and in the bundle. */
function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && folder !== dirname(folder)) {
    folder = dirname(folder);
  }
  return folder;
}

const ROOT = packageRoot();

/** The path of a file that ships with qcal, such as `shippedPath("platforms", "sim1")`. */
export function shippedPath(...parts: string[]): string {
  return join(ROOT, ...parts);
}
