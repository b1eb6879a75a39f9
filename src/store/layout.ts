import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isMapping } from "../files/document.js";
import type { JsonObject } from "./stored-json.js";

export const RUN_FILES = {
  meta: "meta.json",
  runcard: "runcard.yml",
  history: "history.json",
  platform: "platform",
  newPlatform: "new_platform",
  data: "data",
  log: "log.jsonl",
  summary: "summary.md",
} as const;

export const TASK_FILES = {
  action: "action.yml",
  data: "data.json",
  arrays: "data.npz",
  results: "results.json",
  figures: "figures.json",
} as const;

export const PLATFORM_FILES = {
  layout: "platform.yml",
  parameters: "parameters.json",
  history: "history.json",
} as const;

/** A JSON file's object, for telling what a folder is. Nothing if it is anything else. */
export function peek(file: string): JsonObject | undefined {
  try {
    const content: unknown = JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
    return isMapping(content) ? content : undefined;
  } catch {
    return undefined;
  }
}

/** Which program made this run directory. A meta.json alone proves nothing: many programs write one. */
export function runOrigin(folder: string): "qcal" | "qibocal" | undefined {
  const meta = peek(join(folder, RUN_FILES.meta));
  if (meta?.program === "qcal") return "qcal";
  return isMapping(meta?.versions) && "qibocal" in meta.versions ? "qibocal" : undefined;
}

export function isRunFolder(folder: string): boolean {
  return runOrigin(folder) !== undefined;
}

export function isTaskFolder(folder: string): boolean {
  const { arrays, data, action, results } = TASK_FILES;
  return [arrays, data, action, results].some((name) => existsSync(join(folder, name)));
}

/** File systems allow 255 bytes, and a letter takes up to 4. */
const MAX_NAME_LETTERS = 56;
const MAX_PLAIN_NAME_BYTES = 200;
/** What some file system refuses or reads as a path, a leading dot, and our own mark. */
const UNSAFE = /[\p{C}/\\:*?"<>|~]|^\./gu;

/** Names of task folders that differ even on a disk that ignores letter case. */
export class TaskNames {
  private readonly taken = new Set<string>();

  reserve(name: string): void {
    this.taken.add(folded(name));
  }

  next(id: string, iteration: number): string {
    const safe = id.replace(UNSAFE, "_");
    let name = `${id}-${iteration}`;
    if (
      safe !== id ||
      Buffer.byteLength(id) > MAX_PLAIN_NAME_BYTES ||
      this.taken.has(folded(name))
    ) {
      const mark = createHash("sha256").update(id, "utf16le").digest("hex").slice(0, 12);
      name = `${[...safe].slice(0, MAX_NAME_LETTERS).join("")}~${mark}-${iteration}`;
    }
    this.reserve(name);
    return name;
  }
}

function folded(name: string): string {
  return name.normalize("NFD").toUpperCase().toLowerCase();
}
