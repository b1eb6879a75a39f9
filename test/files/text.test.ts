import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readText } from "../../src/files/text.js";
import { temporaryFolder } from "../support/folders.js";

const TEXT = "delay: 10 µs – 5 €\nshots: 3\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

function read(bytes, limit?) {
  const file = join(temporaryFolder(), "card.yml");
  writeFileSync(file, bytes);
  return readText(file, limit);
}

describe("readText", () => {
  it.each([
    ["UTF-8 with a mark", `\ufeff${TEXT}`],
    ["CRLF", TEXT.replaceAll("\n", "\r\n")],
    ["CR", TEXT.replaceAll("\n", "\r")],
    ["UTF-16 LE", utf16(`\ufeff${TEXT}`)],
    ["UTF-16 BE", utf16(`\ufeff${TEXT}`).swap16()],
    ["UTF-16 with no mark", utf16(TEXT)],
    [
      "UTF-8 mixed with Windows-1252",
      Buffer.from("delay: 10 \xc2\xb5s \x96 5 \x80\nshots: 3\n", "latin1"),
    ],
    ["Windows-1252", Buffer.from("delay: 10 \xb5s \x96 5 \x80\nshots: 3\n", "latin1")],
  ])("reads %s as the clean file", (_, bytes) => {
    expect(read(bytes)).toBe(TEXT);
  });

  it("names why it cannot read a file", () => {
    expect(() => read(Buffer.from([80, 75, 3, 4, 0, 0]))).toThrow("not a text file");
    expect(() => read(utf16("\ufeffabc").subarray(0, 5))).toThrow("cut short");
    expect(() => read(Buffer.alloc(2 ** 20 + 1, 32), 2 ** 20)).toThrow("limit of 1 MiB");
    const cyrillic = Buffer.from("# \xd0\xe0\xe1\xe8\nid: \xd0\xe0\xe1\xe8", "latin1");
    expect(() => read(cyrillic)).toThrow("card.yml:2: this text is in an unknown code page");
    expect(() => readText(temporaryFolder())).toThrow("this is a folder");
    expect(() => readText("absent.yml")).toThrow("absent.yml: there is no such file");
  });
});
