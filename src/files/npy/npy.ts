import { endianness } from "node:os";
import { LIMITS } from "../../base/limits.js";
import { layoutOf, product, shapeOf } from "./dtype.js";
import type { Field } from "./dtype.js";
import { parseLiteral, quote } from "./python-literal.js";
import type { Literal } from "./python-literal.js";

type Columns = Readonly<Record<string, Float64Array>>;

/** An array as columns of equal length, in C order: the last dimension runs fastest. */
export interface NumpyArray {
  readonly columns: Columns;
  /** The array's dimensions, then those of its sub-arrays. */
  readonly shape: readonly number[];
}

const MAGIC = Buffer.from("\x93NUMPY", "latin1");
const ALIGNMENT = 64;
const FLOAT_BYTES = 8;
/** NumPy itself refuses a header above 10 kB unless told otherwise. */
const MAX_HEADER_BYTES = 1_000_000;

/** A structured array of float64, in version 2 of the format. */
export function encodeNpy(table: Columns): Uint8Array {
  const columns = Object.values(table);
  const rows = columns[0]?.length ?? 0;
  if (columns.some((column) => column.length !== rows)) {
    throw new Error(`the columns ${Object.keys(table).join(", ")} differ in length`);
  }
  const values = new Float64Array(rows * columns.length);
  columns.forEach((column, index) => {
    for (let row = 0; row < rows; row++) values[row * columns.length + index] = column[row]!;
  });
  const fields = Object.keys(table).map((name) => `(${quote(name)}, '<f8')`);
  return npyBytes(`[${fields.join(", ")}]`, [rows], values);
}

/** Any array that is made of float64, such as `descr` `'<c16'`. The values are in C order. */
export function npyBytes(descr: string, shape: readonly number[], values: Float64Array): Buffer {
  const dimensions = shape.map((length) => `${length},`).join(" ");
  const header = `{'descr': ${descr}, 'fortran_order': False, 'shape': (${dimensions}), }`;
  const headerStart = MAGIC.length + 6;
  const start = Math.ceil((headerStart + header.length + 1) / ALIGNMENT) * ALIGNMENT;

  const bytes = Buffer.alloc(start + values.byteLength);
  bytes.set([...MAGIC, 2, 0]);
  bytes.writeUInt32LE(start - headerStart, MAGIC.length + 2);
  bytes.write(`${header.padEnd(start - headerStart - 1)}\n`, headerStart, "latin1");
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), start);
  if (endianness() === "BE") bytes.subarray(start).swap64();
  return bytes;
}

/** `budget` is how many bytes of float64 the columns may take. */
export function decodeNpy(bytes: Buffer, budget: number = LIMITS.unpackedBytes): NumpyArray {
  const { header, start } = readHeader(bytes);
  const { fields, size } = layoutOf(header.get("descr"));
  const shape = shapeOf(header.get("shape"));
  const items = product(shape);
  if (start + items * size > bytes.length) throw new Error("it is cut short");

  const inner = fields.find((field) => field.shape.length > 0)?.shape ?? [];
  const width = product(inner);
  if (fields.some((field) => field.shape.length > 0 && product(field.shape) !== width)) {
    throw new Error("its columns hold arrays of different sizes: save them as separate arrays");
  }
  if (items * width * fields.length * FLOAT_BYTES > budget) throw tooLarge();

  const view = new DataView(bytes.buffer, bytes.byteOffset + start, items * size);
  const stored = header.get("fortran_order") ? fortranIndex(shape) : (item: number) => item;
  const readColumn = (field: Field): Float64Array => {
    const column = new Float64Array(items * width);
    // A single number beside a sub-array is repeated for each of that array's rows.
    const step = field.shape.length > 0 ? field.stride : 0;
    for (let row = 0; row < column.length; row++) {
      const offset = stored(Math.floor(row / width)) * size + field.offset + (row % width) * step;
      column[row] = field.read(view, offset, field.littleEndian);
    }
    return column;
  };
  const columns = Object.fromEntries(fields.map((field) => [field.name, readColumn(field)]));
  return { columns, shape: [...shape, ...inner] };
}

export function tooLarge(): Error {
  return new Error(`it unpacks to more than the limit of ${LIMITS.unpackedBytes / 2 ** 20} MiB`);
}

function readHeader(bytes: Buffer): { header: Map<Literal, Literal>; start: number } {
  if (bytes.length < MAGIC.length + 6 || !MAGIC.equals(bytes.subarray(0, MAGIC.length))) {
    throw new Error("it is not a NumPy array");
  }
  const version = bytes[MAGIC.length]!;
  const lengthBytes = version === 1 ? 2 : 4;
  const length = bytes.readUIntLE(MAGIC.length + 2, lengthBytes);
  const headerStart = MAGIC.length + 2 + lengthBytes;
  const start = headerStart + length;
  if (start > bytes.length) throw new Error("it is cut short");
  if (length > MAX_HEADER_BYTES) throw new Error("its header is damaged");
  const header = parseLiteral(bytes.toString(version > 2 ? "utf8" : "latin1", headerStart, start));
  if (!(header instanceof Map)) throw new Error("its header is damaged");
  return { header, start };
}

/** Where an item, counted in C order, lies in an array whose first dimension runs fastest. */
function fortranIndex(shape: readonly number[]): (item: number) => number {
  return (item) => {
    let index = 0;
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      index = index * shape[axis]! + (item % shape[axis]!);
      item = Math.floor(item / shape[axis]!);
    }
    return index;
  };
}
