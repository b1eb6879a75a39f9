import { isMapping } from "../files/document.js";
import { replaceFile } from "./disk.js";
import type { TargetFigures } from "./records.js";
import { FORMAT, readStored } from "./stored-json.js";

/** Rounding below this share of a series' span is far less than a pixel, at any useful zoom. */
const INVISIBLE_SHARE = 1e-6;

/** Arrays of numbers are stored as base64, which is compact and keeps NaN. */
export function writeFigures(file: string, figures: ReadonlyMap<string, TargetFigures>): void {
  const content = { format: FORMAT, targets: Object.fromEntries(figures) };
  replaceFile(file, JSON.stringify(content, packed));
}

export function readFigures(file: string): Map<string, TargetFigures> {
  const { targets } = readStored<{ targets: Record<string, TargetFigures> }>(
    file,
    (content) => isMapping(content.targets),
    unpacked,
  );
  return new Map(Object.entries(targets));
}

function packed(_: string, value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) return undefined;
  const isNumbers = Array.isArray(value) && typeof value[0] === "number";
  if (!isNumbers && !(value instanceof Float64Array)) return value;
  const exact = value instanceof Float64Array ? value : Float64Array.from(value as number[]);
  return survivesRounding(exact)
    ? { float32: base64(new Float32Array(exact)) }
    : { float64: base64(exact) };
}

function survivesRounding(values: Float64Array): boolean {
  let [low, high, worst] = [Infinity, -Infinity, 0];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
    worst = Math.max(worst, Math.abs(Math.fround(value) - value));
  }
  return worst <= INVISIBLE_SHARE * (high - low);
}

function base64({ buffer, byteOffset, byteLength }: Float32Array | Float64Array): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString("base64");
}

function unpacked(_: string, value: unknown): unknown {
  if (!isMapping(value)) return value;
  const { float32, float64 } = value;
  if (typeof float32 === "string") return new Float64Array(new Float32Array(bytesOf(float32)));
  return typeof float64 === "string" ? new Float64Array(bytesOf(float64)) : value;
}

function bytesOf(text: string): ArrayBuffer {
  return new Uint8Array(Buffer.from(text, "base64")).buffer;
}
