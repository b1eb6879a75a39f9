import { existsSync } from "node:fs";
import { InputError } from "../../base/errors.js";
import { loadPlatform } from "../../platform/load.js";
import { locatePlatform } from "../../platform/locate.js";
import { lockPlatform } from "../../store/lock.js";
import { readRun } from "../../store/read-run.js";
import type { StoredRun } from "../../store/records.js";
import { applyAndTell } from "../apply.js";

interface Options {
  readonly platform?: string;
  readonly skipQubits?: readonly string[];
}

export async function run(folder: string, options: Options): Promise<number> {
  const stored = readRun(folder);
  const obstacle = obstacleTo(stored, options);
  if (obstacle) throw new InputError(`${folder} ${obstacle}`);
  const platform = loadPlatform(locatePlatform(options.platform ?? stored.meta.platform_folder!));
  const skipQubits = options.skipQubits?.flatMap((list) => list.match(/[^\s,[\]]+/g) ?? []);
  const lock = await lockPlatform(platform.folder);
  try {
    return (await applyAndTell(folder, lock, platform, { skipQubits, output: process.stdout }))
      ? 0
      : 1;
  } finally {
    lock.release();
  }
}

function obstacleTo(run: StoredRun, { platform }: Options): string | undefined {
  const { kind, meta, tasks, newPlatformFolder } = run;
  if (kind === "task") return "is one task's folder. Give its run directory.";
  if (!newPlatformFolder)
    return "holds no qcal platform: only a run that qcal measured can be applied.";
  if (meta.state === "running") {
    return 'is still running, or was killed. Let it end, or finish it with "qcal run --resume".';
  }
  if (
    tasks.some(({ hasData }) => hasData) &&
    !tasks.some(({ hasData, fitted }) => hasData && fitted)
  ) {
    return 'has not been fitted. Run "qcal fit" on it first.';
  }
  if (platform !== undefined || existsSync(meta.platform_folder ?? "")) return undefined;
  return `was measured on ${meta.platform_folder}, which is not there now. Give its place with --platform.`;
}
