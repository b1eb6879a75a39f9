import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "../src/analysis/statistics.js";
import { shippedPath } from "../src/base/shipped.js";

/** One measured figure beside its target. */
export interface Row {
  work: string;
  measured: string;
  target: string;
  met: boolean;
}

/** A file in bench/cases. `peers` cases need Python packages and run only with --peers. */
export interface BenchCase {
  measure: () => Promise<Row[]>;
  peers?: boolean;
}

export const scratch: string = mkdtempSync(join(tmpdir(), "qcal-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** The median wall time of `work`, in seconds. */
export async function medianSeconds(work: () => unknown, repeats = 5): Promise<number> {
  const times: number[] = [];
  for (let repeat = 0; repeat < repeats; repeat++) {
    const start = performance.now();
    await work();
    times.push((performance.now() - start) / 1000);
  }
  return median(times);
}

const REPORT_PEAK_MEMORY =
  "data:text/javascript,process.on('exit',()=>process.stderr.write(" +
  "' peak-kB='+process.resourceUsage().maxRSS))";

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
  megabytes: number;
}

/** Runs the built CLI as a process of its own. */
export function qcal(...args: string[]): Finished {
  const command = ["--import", REPORT_PEAK_MEMORY, shippedPath("bin", "qcal.js"), ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  return { status, stdout, stderr, megabytes: Number(/peak-kB=(\d+)/.exec(stderr)?.[1]) / 1024 };
}
