// Qibolab keeps an array in JSON as the base64 of a .npy file.
import { decodeNpy, npyBytes } from "../../files/npy/npy.js";

export interface LabArray {
  readonly real: number[];
  readonly imaginary: number[];
  readonly shape: readonly number[];
}

/** Undefined for null, and for what is not an array of finite numbers. */
export function decodeArray(stored: unknown): LabArray | undefined {
  if (typeof stored !== "string") return undefined;
  try {
    const { columns, shape } = decodeNpy(Buffer.from(stored, "base64"));
    const real = Array.from(columns.value ?? columns.value_real!);
    const imaginary = Array.from(columns.value_imag ?? real.map(() => 0));
    const finite = real.every(Number.isFinite) && imaginary.every(Number.isFinite);
    return finite && real.length > 0 ? { real, imaginary, shape } : undefined;
  } catch {
    return undefined;
  }
}

export function encodeReal(values: ArrayLike<number>, shape = [values.length]): string {
  return npyBytes("'<f8'", shape, Float64Array.from(values)).toString("base64");
}

/** From I, Q, I, Q, ... */
export function encodeComplex(pairs: readonly number[]): string {
  const length = Math.floor(pairs.length / 2);
  return npyBytes("'<c16'", [length], Float64Array.from(pairs)).toString("base64");
}
