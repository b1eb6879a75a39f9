import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { shippedPath } from "../../../src/base/shipped.js";
import { qcal } from "../../support/cli.js";
import { temporaryFolder } from "../../support/folders.js";
import { peerPython } from "../python.js";

// Every child inherits these, whether a test starts it or the CLI does.
process.env.QCAL_PYTHON = peerPython("qibo");
process.env.PYTHONPATH = import.meta.dirname;

export const EMULATOR = shippedPath("bridges", "examples", "emulator");

export function dummyFolder() {
  const code = "import qibolab; print(qibolab.__path__[0])";
  const root = execFileSync(peerPython("qibo"), ["-c", code], { encoding: "utf8" });
  return join(root.trim(), "_core", "dummy");
}

/** A copy of a Qibolab folder, and the platform that `qcal import` makes of it. */
export function importLab(source: string) {
  const root = temporaryFolder();
  const [lab, platform] = [join(root, "lab"), join(root, "platform")];
  cpSync(source, lab, { recursive: true });
  expect(qcal(["import", lab, "-o", platform]).status).toBe(0);
  const believe = (values: object) => {
    const file = join(platform, "parameters.json");
    const parameters = JSON.parse(readFileSync(file, "utf8"));
    for (const qubit of Object.values<object>(parameters.qubits)) Object.assign(qubit, values);
    writeFileSync(file, JSON.stringify(parameters));
  };
  return { root, lab, platform, believe };
}

/** The dummy platform, and a reader of what its instrument was asked. */
export function recordingLab() {
  const imported = importLab(dummyFolder());
  const log = join(imported.lab, "played.jsonl");
  cpSync(join(import.meta.dirname, "recording_platform.py"), join(imported.lab, "platform.py"));
  const notes = () =>
    (existsSync(log) ? readFileSync(log, "utf8") : "")
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  return { ...imported, notes };
}
