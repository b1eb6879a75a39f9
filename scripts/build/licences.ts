import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(licen[sc]e|notice|copying)/i;

/** The licence and notice texts of the packages that these bundled files come from. */
export function licenceTexts(files: readonly string[]): string {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  return [...folders]
    .sort()
    .map(noticeOf)
    .join(`\n\n${"-".repeat(80)}\n\n`);
}

function noticeOf(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), "utf8").trim();
  const { name, version, license } = JSON.parse(read("package.json")) as Record<string, string>;
  const texts = readdirSync(folder)
    .filter((file) => NOTICE_FILE.test(file))
    .map(read);
  // Some packages keep their licence at the end of the README.
  if (texts.length === 0)
    texts.push(read("README.md").split(/^(?:#+ )?licen[sc]e(?: \(\w+\))?$/im)[1] ?? "");
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}
