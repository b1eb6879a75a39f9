import { readFileSync, statSync } from "node:fs";
import { zipSync } from "fflate";
import { InputError, messageOf } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import type { Table } from "../protocols/dataset.js";
import { decodeNpy, encodeNpy, tooLarge } from "../files/npy/npy.js";
import type { NumpyArray } from "../files/npy/npy.js";
import { zipEntries } from "./unzip.js";

const SUFFIX = ".npy";
/** The same data give the same bytes. */
const FIXED_DATE = "2000-01-01T12:00:00";
const PICKLE_START = 0x80;

/** What `numpy.savez` writes. Noise hardly compresses, so nothing is compressed. */
export function encodeNpz(tables: ReadonlyMap<string, Table>): Uint8Array {
  const files = [...tables].map(([key, table]) => [key + SUFFIX, encodeNpy(table)] as const);
  return zipSync(Object.fromEntries(files), { level: 0, mtime: FIXED_DATE });
}

export function readNpz(file: string): Map<string, NumpyArray> {
  let bytes: Buffer;
  try {
    if (statSync(file).size > LIMITS.unpackedBytes) throw tooLarge();
    bytes = readFileSync(file);
  } catch (error) {
    throw unreadable(file, "the file", error);
  }
  return decodeNpz(bytes, file);
}

/** The arrays of an .npz file by key. `file` is for messages. */
export function decodeNpz(bytes: Buffer, file: string): Map<string, NumpyArray> {
  const arrays = new Map<string, NumpyArray>();
  let subject = "the file";
  try {
    if (bytes[0] === PICKLE_START) throw new Error("it is a pickle: save it with numpy.savez");
    const entries = zipEntries(bytes).filter(({ name }) => name.endsWith(SUFFIX));
    let budget: number = LIMITS.unpackedBytes;
    if (entries.reduce((total, { size }) => total + size, 0) > budget) throw tooLarge();
    for (const { name, unpack } of entries) {
      const key = name.slice(0, -SUFFIX.length);
      subject = `the array ${key}`;
      const array = decodeNpy(unpack(), budget);
      for (const column of Object.values(array.columns)) budget -= column.byteLength;
      arrays.set(key, array);
    }
    return arrays;
  } catch (error) {
    throw unreadable(file, subject, error);
  }
}

function unreadable(file: string, subject: string, error: unknown): InputError {
  const cause =
    error instanceof RangeError
      ? "it is truncated, damaged or not an .npz archive. Copy it again from its source"
      : messageOf(error);
  return new InputError({ place: { file }, message: `${subject} cannot be read: ${cause}.` });
}
