import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { peerPython } from "../../test/peers/python.js";
import { scratch } from "../harness.js";

/** Runs Qibocal's CLI, with the platforms in `scratch`. Gives the last line of its complaint if it fails. */
export function qq(args: readonly string[]): string | undefined {
  const { status, stderr } = spawnSync(join(dirname(peerPython("qibo")), "qq"), args, {
    env: { ...process.env, QIBOLAB_PLATFORMS: scratch },
    // Its classification leaves a folder wherever it runs.
    cwd: scratch,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  return status === 0 ? undefined : stderr.trim().split("\n").at(-1);
}

/** One result of a task's only target, without its error. NaN where the fit gave none. */
export function qqResult(task: string, name: string): number {
  // Python writes NaN and Infinity, which are not JSON.
  const text = readFileSync(join(task, "results.json"), "utf8").replace(
    /-?\b(NaN|Infinity)\b/g,
    "null",
  );
  const results = JSON.parse(text) as Record<string, Record<string, number | number[]>>;
  return Object.values(results[JSON.stringify(name)] ?? {}).flat()[0] ?? NaN;
}
