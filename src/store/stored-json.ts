import { readFileSync } from "node:fs";
import { InputError, messageOf } from "../base/errors.js";
import { isMapping } from "../files/document.js";
import { replaceFile } from "./disk.js";

/** The version of every file that qcal stores. docs/formats.md describes it. */
export const FORMAT = 1;

export type JsonObject = Record<string, unknown>;

export function writeStored(file: string, content: object, { durable = false } = {}): void {
  replaceFile(file, storedText(content), durable);
}

export function storedText(content: object): string {
  return `${JSON.stringify({ format: FORMAT, ...content }, listed, 2)}\n`;
}

function listed(_: string, value: unknown): unknown {
  return value instanceof Float64Array ? Array.from(value) : value;
}

/** Reads a file that qcal wrote. `isWhole` checks as much of its shape as its readers lean on. */
export function readStored<Content>(
  file: string,
  isWhole: (content: JsonObject) => boolean,
  reviver?: (key: string, value: unknown) => unknown,
): Content {
  let content: unknown;
  try {
    content = JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, ""), reviver);
  } catch (error) {
    throw damaged(file, messageOf(error));
  }
  if (!isMapping(content)) throw damaged(file, "it is not a JSON object");
  const { format, ...rest } = content;
  if (typeof format === "number" && format > FORMAT) {
    const message = `this file has format ${format}, and this qcal reads up to ${FORMAT}. Upgrade qcal.`;
    throw new InputError({ place: { file }, message });
  }
  if (format !== FORMAT || !isWhole(rest)) throw damaged(file, "it is not as qcal writes it");
  return rest as Content;
}

export function damaged(file: string, cause: string): InputError {
  const message = `this file cannot be read (${cause}). Restore it from a copy.`;
  return new InputError({ place: { file }, message });
}
