import type { DataPath, Place } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";

export type Part = "key" | "value";

/** Parsed data that remembers where each of its parts was written. */
export interface SourceDocument {
  readonly file: string;
  readonly text: string;
  readonly value: unknown;
  /** The top-level keys under which a YAML anchor is defined. */
  readonly anchoredKeys?: ReadonlySet<string>;
  /** Where the path does not exist, the place of the last key on it that does. */
  readonly placeOf: (path: DataPath, part?: Part) => Place;
}

/** Offsets in the text of a value, of its key, and of what it holds. */
export interface Outline {
  readonly key?: number;
  readonly value: number;
  readonly children?: ReadonlyMap<string, Outline>;
}

export const TOO_DEEP = `lists and mappings are nested past the limit of ${LIMITS.nesting} levels.`;

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Data that came from a script. `name` stands for the file in messages. */
export function documentOf(value: unknown, name: string): SourceDocument {
  return { file: name, text: "", value, placeOf: () => ({ file: name }) };
}

export function offsetOf(root: Outline, path: DataPath, part: Part = "value"): number {
  let node = root;
  for (const step of path) {
    const child = node.children?.get(String(step));
    if (!child) return node.key ?? node.value;
    node = child;
  }
  return node[part] ?? node.value;
}

/** Turns offsets in the text into lines and columns. */
export function placeFinder(file: string, text: string): (offset: number) => Place {
  let lineStarts: number[] | undefined;
  return (offset) => {
    lineStarts ??= [0, ...Array.from(text.matchAll(/\n/g), (match) => match.index + 1)];
    let [low, high] = [0, lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (lineStarts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return { file, line: low + 1, column: offset - lineStarts[low]! + 1 };
  };
}

export function duplicateKey(key: string, first: Place): string {
  return `duplicate key "${key}": it is also on line ${first.line}. Keep one of the two.`;
}
