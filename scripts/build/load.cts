// Becomes dist/load.cjs, through which the CLI and the API both start.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

const BUNDLE = join(__dirname, "bundle.js");
const CODE_CACHE = join(__dirname, "bundle.cache");

function readCodeCache(): Buffer | undefined {
  try {
    return readFileSync(CODE_CACHE);
  } catch {
    return undefined;
  }
}

// V8 ignores a cache that another version of it wrote, and compiles the source as usual.
const source = readFileSync(BUNDLE, "latin1");
const script = new Script(source, { filename: BUNDLE, cachedData: readCodeCache() });
const bundle = { exports: {} as Record<"cli" | "api", () => Promise<unknown>> };
script.runInThisContext()(bundle, require, pathToFileURL(BUNDLE).href);

export const { cli, api } = bundle.exports;

/** Stores every function that has been compiled so far. */
export function writeCodeCache(): void {
  writeFileSync(CODE_CACHE, script.createCachedData());
}
