import type { Literal } from "./python-literal.js";

type ReadNumber = (view: DataView, offset: number, littleEndian: boolean) => number;

/** One column within an array's item. */
export interface Field {
  readonly name: string;
  readonly littleEndian: boolean;
  readonly read: ReadNumber;
  readonly offset: number;
  /** The dimensions of a sub-array, and the bytes from one of its numbers to the next. */
  readonly shape: readonly number[];
  readonly stride: number;
}

export interface ItemLayout {
  readonly fields: readonly Field[];
  /** Bytes. */
  readonly size: number;
}

const READERS: Readonly<Record<string, ReadNumber>> = {
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  f2: (view, at, little) => halfFloat(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

/** Bytes a character, for the kinds that hold text or padding and give no column. */
const SKIPPED_KINDS: Readonly<Record<string, number>> = { S: 1, V: 1, U: 4 };

export const PLAIN_COLUMN = "value";

export function product(shape: readonly number[]): number {
  return shape.reduce((total, length) => total * length, 1);
}

export function shapeOf(literal: Literal | undefined): number[] {
  const shape = [literal].flat();
  if (shape.every((length) => typeof length === "number")) return shape;
  throw new Error("its header is damaged");
}

/** The columns of NumPy's `descr`. A complex number gives `<name>_real` and `<name>_imag`. */
export function layoutOf(descr: Literal | undefined, name?: string): ItemLayout {
  if (typeof descr === "string") return scalarLayout(descr, name ?? PLAIN_COLUMN);
  if (!Array.isArray(descr)) throw new Error("its header is damaged");
  const fields: Field[] = [];
  let size = 0;
  for (const member of descr) {
    const [label, type, dimensions = []] = Array.isArray(member) ? member : [];
    // A field with a title is written as (title, name).
    const own = [label].flat().at(-1);
    if (typeof own !== "string") throw new Error("its header is damaged");
    const shape = shapeOf(dimensions);
    const inner = layoutOf(type, name === undefined ? own : `${name}.${own}`);
    for (const field of inner.fields) {
      if (shape.length > 0 && field.shape.length > 0) {
        throw new Error(`its column "${own}" has arrays inside arrays: save them as plain columns`);
      }
      const repeated = shape.length > 0 ? { shape, stride: inner.size } : {};
      fields.push({ ...field, ...repeated, offset: size + field.offset });
    }
    size += inner.size * product(shape);
  }
  return { fields, size };
}

function scalarLayout(type: string, name: string): ItemLayout {
  const [, order, kind = "", digits] = /^([<>|=]?)([a-zA-Z])(\d*)$/.exec(type) ?? [];
  if (kind === "O") {
    throw new Error("it holds pickled Python objects, which can run code: save numeric arrays");
  }
  const size = Number(digits);
  if (SKIPPED_KINDS[kind]) return { fields: [], size: size * SKIPPED_KINDS[kind] };
  const read = READERS[kind === "c" ? `f${size / 2}` : `${kind}${size}`];
  if (!read) throw new Error(`its type ${type} is not one that qcal reads: save it as float64`);
  const field = { name, littleEndian: order !== ">", read, offset: 0, shape: [], stride: size };
  if (kind !== "c") return { fields: [field], size };
  const real = { ...field, name: `${name}_real` };
  return { fields: [real, { ...field, name: `${name}_imag`, offset: size / 2 }], size };
}

function halfFloat(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = (bits & 0x3ff) / 0x400;
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1 + fraction : 2 * fraction) * 2 ** (exponent - 15);
}
