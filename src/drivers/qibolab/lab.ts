// The two JSON files of a Qibolab platform folder, as data that can be read and changed.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../base/errors.js";
import { isMapping } from "../../files/document.js";
import type { SourceDocument } from "../../files/document.js";
import { readJson } from "../../files/json.js";
import { rewriteJson } from "../../files/rewrite-json.js";

/** The file's name without `.json`, then the keys within it. */
export type Path = readonly string[];

export const CONFIGS: Path = ["parameters", "configs"];
export const NATIVES: Path = ["parameters", "native_gates"];

/** `from` is absent for a key that was not there. */
export interface Edit {
  readonly path: Path;
  readonly from?: unknown;
  readonly to: unknown;
}

type Members = Record<string, unknown>;

const isContainer = (value: unknown): value is Members => typeof value === "object" && !!value;

export class Lab {
  /** Every change so far, in order. */
  readonly edits: Edit[] = [];
  private readonly documents = new Map<string, SourceDocument>();
  private readonly data: Members = {};

  constructor(readonly folder: string) {
    for (const name of ["parameters", "calibration"]) {
      const file = join(folder, `${name}.json`);
      if (name === "calibration" && !existsSync(file)) continue;
      const document = readJson(file);
      this.documents.set(name, document);
      this.data[name] = structuredClone(document.value);
    }
    if (isMapping(this.get(CONFIGS)) && isMapping(this.get(NATIVES))) return;
    throw new InputError({
      message: this.get(NATIVES)
        ? 'it has no "configs", as in Qibolab 0.1. Convert the platform to Qibolab 0.2 first.'
        : 'it has no "native_gates", so it is not the parameters of a Qibolab platform.',
      place: { file: join(folder, "parameters.json") },
    });
  }

  get isQuantumMachines(): boolean {
    const kinds = this.keys(CONFIGS).map((name) => this.get([...CONFIGS, name, "kind"]));
    return kinds.includes("opx-output") || kinds.includes("qm-acquisition");
  }

  get isEmulator(): boolean {
    return this.get([...CONFIGS, "hamiltonian"]) !== undefined;
  }

  get(path: Path): unknown {
    let value: unknown = this.data;
    for (const key of path) {
      value = isContainer(value) && Object.hasOwn(value, key) ? value[key] : undefined;
    }
    return value;
  }

  /** null, NaN and Infinity all say that nothing is known. */
  number(path: Path): number | undefined {
    const value = this.get(path);
    return Number.isFinite(value) ? (value as number) : undefined;
  }

  /** In the file's order, which an object forgets where keys are whole numbers. */
  keys(path: Path): string[] {
    const value = this.get(path);
    if (!isContainer(value)) return [];
    const keys = Object.keys(value);
    if (Array.isArray(value) || !keys.some((key) => /^\d+$/.test(key))) return keys;
    const [file, ...within] = path;
    const placed = keys.map((key) => {
      const { line = 0, column = 0 } = this.documents.get(file!)!.placeOf([...within, key], "key");
      return { key, line, column };
    });
    return placed.sort((a, b) => a.line - b.line || a.column - b.column).map(({ key }) => key);
  }

  /** Makes the mappings that lead to the value, where they are absent. */
  set(path: Path, to: unknown): void {
    const parent = this.get(path.slice(0, -1));
    if (!isMapping(parent) && !(Array.isArray(parent) && path.at(-1)! in parent)) {
      return this.set(path.slice(0, -1), { [path.at(-1)!]: to });
    }
    const from = this.get(path);
    if (isDeepStrictEqual(from, to)) return;
    this.edits.push({ path, from, to: structuredClone(to) });
    this.put(path, to);
  }

  /** Takes back these changes, from the last. They leave no trace in `edits`. */
  undo(edits: readonly Edit[]): void {
    for (const { path, from } of edits.toReversed()) this.put(path, structuredClone(from));
  }

  /** The new text of each file that differs from what was read. */
  changedFiles(): { path: string; text: string }[] {
    return [...this.documents].flatMap(([name, { file, text, value }]) => {
      if (isDeepStrictEqual(value, this.data[name])) return [];
      // UTF-8 is taken as it was saved, with its own line ends. Qibolab reads nothing else.
      const saved = readFileSync(file, "utf8");
      const original = saved.includes("\0") || saved.includes("\ufffd") ? text : saved;
      return { path: file, text: rewriteJson(original, value, this.data[name]) };
    });
  }

  private put(path: Path, value: unknown): void {
    const parent = this.get(path.slice(0, -1)) as Members;
    if (value === undefined) delete parent[path.at(-1)!];
    else parent[path.at(-1)!] = value;
  }
}
