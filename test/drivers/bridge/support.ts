import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { loadPlatform } from "../../../src/platform/load.js";
import { temporaryFolder } from "../../support/folders.js";

export const NODE_CHILD = join(import.meta.dirname, "child.mjs");

const QUBIT = {
  ...{ drive_frequency: 5e9, drive_amplitude: 0.2, drive_duration: 40 },
  ...{ readout_frequency: 7e9, readout_amplitude: 0.1, readout_duration: 500 },
  ...{ iq_angle: 0, threshold: 0.5 },
};

/** A platform of two qubits behind a script, and a reader of what that script noted. */
export function bridgedPlatform(settings = {}, options = {}) {
  const folder = temporaryFolder();
  const log = join(folder, "asked.log");
  const driver_options = {
    ...{ python: process.execPath, script: NODE_CHILD, ...options },
    settings: { log, ...settings },
  };
  const layout = { driver: "bridge", qubits: [0, 1], driver_options };
  writeFileSync(join(folder, "platform.yml"), JSON.stringify(layout));
  writeFileSync(
    join(folder, "parameters.json"),
    JSON.stringify({ qubits: { 0: QUBIT, 1: QUBIT } }),
  );
  const notes = () =>
    (existsSync(log) ? readFileSync(log, "utf8") : "")
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  return {
    platform: loadPlatform(folder),
    asked: () => notes().flatMap(({ method }) => method ?? []),
    pids: (): number[] => notes().flatMap(({ pids }) => pids ?? []),
  };
}

/** A zombie has ended, and only waits for its parent to notice. */
function isRunning(pid: number) {
  const state = spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).stdout;
  return /^\s*[^Z\s]/.test(state);
}

export async function expectEnded(pids: number[]) {
  expect(pids.length).toBeGreaterThan(0);
  await vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), {
    timeout: 20_000,
    interval: 100,
  });
}
