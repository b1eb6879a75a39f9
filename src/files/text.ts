import { readFileSync, statSync } from "node:fs";
import { InputError, messageOf } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";

/** Bytes 0x80 to 0x9f of Windows-1252. Some versions of Node decode them as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file. Check the path.",
  ENOTDIR: "there is no such file. Check the path.",
  EACCES: "you have no permission to read it.",
};

function refuse(file: string, message: string): never {
  throw new InputError({ message, place: { file } });
}

/** A text file in any common encoding, with no byte-order mark and with "\n" ending its lines. */
export function readText(file: string, maxBytes: number = LIMITS.textBytes): string {
  const text = decode(readBytes(file, maxBytes), file).replace(/^\ufeff+/, "");
  if (text.includes("\0")) refuse(file, "this is not a text file. Save it as UTF-8 text.");
  return text.replace(/\r+\n|\r/g, "\n");
}

function readBytes(file: string, maxBytes: number): Buffer {
  const refuseHuge = (size: number): void => {
    if (size <= maxBytes) return;
    refuse(file, `its ${size} bytes are past the file size limit of ${maxBytes / 2 ** 20} MiB.`);
  };
  try {
    const stats = statSync(file);
    if (stats.isDirectory()) refuse(file, "this is a folder. Name a file.");
    if (stats.isCharacterDevice()) refuse(file, "this is a device. Name a file.");
    refuseHuge(stats.size);
    const bytes = readFileSync(file);
    // A pipe has no size until it is read.
    refuseHuge(bytes.length);
    return bytes;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = "" } = error as NodeJS.ErrnoException;
    return refuse(file, READ_FAILURES[code] ?? `it cannot be read: ${messageOf(error)}`);
  }
}

function decode(bytes: Buffer, file: string): string {
  const encoding = unicodeEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== "utf-8") refuse(file, "this is cut short, or is not text. Save it as UTF-8.");
    return bytes
      .toString("latin1")
      .replace(/^\xef\xbb\xbf/, "")
      .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]!);
  }
}

/** With no mark, UTF-16 shows in the zero byte of a first character that is ASCII. */
function unicodeEncoding([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}
