import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { shippedPath } from "../../src/base/shipped.js";
import { QCAL } from "./cli.js";
import { temporaryFolder } from "./folders.js";

/** The page's fenced blocks of one language, in order. */
export function codeBlocks(page: string, language: string): string[] {
  const blocks = readFileSync(shippedPath(page), "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms);
  return [...blocks].filter((block) => block[1] === language).map((block) => block[2]);
}

/** An empty home folder in which `qcal` is a command and a package, as after installing it. */
export function userAccount() {
  const home = temporaryFolder();
  const bin = join(home, "node_modules", ".bin");
  mkdirSync(bin, { recursive: true });
  symlinkSync(shippedPath(), join(home, "node_modules", "qcal"));
  writeFileSync(join(bin, "qcal"), `#!/bin/sh\nexec node "${QCAL}" "$@"\n`, { mode: 0o755 });
  const PATH = [bin, dirname(process.execPath), process.env.PATH].join(delimiter);
  /** Runs a script that stops at its first failure. */
  const shell = (script: string, variables = {}) =>
    spawnSync("bash", ["-e", "-c", script], {
      cwd: home,
      env: { ...process.env, HOME: home, PATH, ...variables },
      encoding: "utf8",
    });
  return { home, shell };
}
