// Where qcal's parameters lie in a lab's files. Import reads through these, and write-back writes.
import { isDeepStrictEqual } from "node:util";
import type { Owner, ParameterValue } from "../../platform/parameters.js";
import type { Platform } from "../../platform/platform.js";
import type { Lab, Path } from "./lab.js";

export type Values = Record<string, ParameterValue | undefined>;

/** Parameters that mean something only together, such as a pulse's amplitude and its length. */
export interface Binding {
  readonly owner: Owner;
  readonly parameters: readonly string[];
  read(): Values;
  /** Writes all of them, from the owner's values in `platform`. Throws NoPlace if it cannot. */
  write(values: Values, platform: Platform): void;
  /** How qcal's idea of it differs from the lab's. Such a binding is read and never written. */
  readonly caveat?: string;
}

/** The lab's files cannot hold a value. The message says why. */
export class NoPlace extends Error {}

/** How one stored value is read and written. */
export interface Cell {
  readonly path: Path;
  /** The mapping that must exist for the cell to be written; the cell's own parent by default. */
  readonly anchor?: Path;
  readonly decode?: (stored: unknown) => ParameterValue | undefined;
  readonly encode?: (value: never) => unknown;
}

export function finite(stored: unknown): number | undefined {
  return Number.isFinite(stored) ? (stored as number) : undefined;
}

/** Labs write 0 for a frequency, a time or a fidelity that they have not measured. */
export function positive(stored: unknown): number | undefined {
  return finite(stored)! > 0 ? (stored as number) : undefined;
}

export function numbers(stored: unknown): number[] | undefined {
  const isList = Array.isArray(stored) && stored.length > 0 && stored.every(Number.isFinite);
  return isList ? (stored as number[]) : undefined;
}

/** `[value, error]`. The old error does not belong to a new value. */
export const MEASURED = {
  decode: (stored: unknown): number | undefined =>
    positive(Array.isArray(stored) ? stored[0] : stored),
  encode: (value: number): unknown => [value, null],
};

/** Each parameter is read from the first of its cells that has a value, and written to all. */
export function cellBinding(
  lab: Lab,
  owner: Owner,
  table: Record<string, readonly Cell[]>,
): Binding {
  const read = (cells: readonly Cell[]): ParameterValue | undefined =>
    cells.map(({ path, decode = finite }) => decode(lab.get(path))).find((v) => v !== undefined);
  return {
    owner,
    parameters: Object.keys(table),
    read: () =>
      Object.fromEntries(Object.entries(table).map(([name, cells]) => [name, read(cells)])),
    write(values) {
      for (const [name, cells] of Object.entries(table)) {
        const value = values[name];
        const present = cells.filter(({ path, anchor }) => lab.get(anchor ?? path.slice(0, -1)));
        if (present.length === 0) throw new NoPlace("the lab's files have no place for it");
        if (value === undefined) continue;
        const stale = present.filter((cell) => !isDeepStrictEqual(value, read([cell])));
        for (const { path, encode } of stale)
          lab.set(path, encode ? encode(value as never) : value);
      }
    },
  };
}

/** One instruction of a native gate. */
export interface Entry {
  readonly channel: string;
  readonly kind: unknown;
  readonly path: Path;
}

export function entriesOf(lab: Lab, gate: Path): Entry[] {
  if (!Array.isArray(lab.get(gate))) return [];
  return lab.keys(gate).map((index) => {
    const path = [...gate, index, "1"];
    return {
      channel: String(lab.get([...gate, index, "0"])),
      kind: lab.get([...path, "kind"]),
      path,
    };
  });
}
