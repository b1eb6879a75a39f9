import { spawnSync } from "node:child_process";
import type { SpawnSyncOptions } from "node:child_process";
import { shippedPath } from "../../src/base/shipped.js";

export const QCAL = shippedPath("bin", "qcal.js");

/** Runs the built CLI as a user would. */
export function qcal(args: string[], options: SpawnSyncOptions = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [QCAL, ...args], {
    maxBuffer: 2 ** 28,
    ...options,
    encoding: "utf8",
  });
  return { status, stdout, stderr };
}
