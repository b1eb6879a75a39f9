import { readFileSync, statSync } from "node:fs";
import { InputError, messageOf } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";

/** Bytes 0x80 to 0x9f of Windows-1252. Some versions of Node decode them as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const NOT_ASCII = new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\xff]`, "g");

/** Western words have no four accented letters in a row. Cyrillic or Chinese text would. */
const OTHER_CODE_PAGE = /[\x80-\x9f\xa1-\xff]{4}/;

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
    return decodeLegacy(bytes.toString("latin1"), file);
  }
}

/** A file that two editors have touched can hold both UTF-8 and Windows-1252. */
function decodeLegacy(bytes: string, file: string): string {
  const lines = bytes.split("\n").map((line, index) => {
    const stray = line.split("#")[0]!.replace(UTF8_SEQUENCE, " ");
    if (!OTHER_CODE_PAGE.test(stray)) return line.replace(NOT_ASCII, decodeCharacter);
    const message = "this text is in an unknown code page. Save the file as UTF-8.";
    throw new InputError({ message, place: { file, line: index + 1 } });
  });
  return lines.join("\n");
}

function decodeCharacter(bytes: string): string {
  if (bytes.length > 1) return Buffer.from(bytes, "latin1").toString("utf8");
  return WINDOWS_1252[bytes.charCodeAt(0) - 0x80] ?? bytes;
}

/** With no mark, UTF-16 shows in the zero byte of a first character that is ASCII. */
function unicodeEncoding([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}
