// Becomes dist/load.cjs, through which the CLI and the API both start.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

/** Reading the full cache would be a quarter of the time of --help or --version. */
type Cache = "full" | "help";
type Entries = Record<"cli" | "api", () => Promise<unknown>>;

const BUNDLE = join(__dirname, "bundle.js");
const cacheFile = (cache: Cache): string => join(__dirname, `${cache}.cache`);

let script: Script | undefined;
const bundle = { exports: {} as Entries };

function readCodeCache(cache: Cache): Buffer | undefined {
  try {
    return readFileSync(cacheFile(cache));
  } catch {
    return undefined;
  }
}

/** Loads once, so that a plug-in that imports qcal shares the CLI's classes. */
export function load(cache: Cache): Entries {
  if (script) return bundle.exports;
  // V8 ignores a cache that another version of it wrote, and compiles the source as usual.
  const options = { filename: BUNDLE, cachedData: readCodeCache(cache) };
  script = new Script(readFileSync(BUNDLE, "latin1"), options);
  script.runInThisContext()(bundle, require, pathToFileURL(BUNDLE).href);
  return bundle.exports;
}

/** Stores every function that has been compiled so far. */
export function writeCodeCache(cache: Cache): void {
  writeFileSync(cacheFile(cache), script!.createCachedData());
}
