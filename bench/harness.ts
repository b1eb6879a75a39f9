import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "../src/analysis/statistics.js";
import { shippedPath } from "../src/base/shipped.js";
import type { TaskRecord } from "../src/store/records.js";

/** One measured figure beside its target, if it has one. */
export interface Row {
  work: string;
  measured: string;
  target?: string;
  met?: boolean;
}

/** A file in bench/cases. */
export interface BenchCase {
  measure: () => Promise<Row[]>;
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

// Extra certificates slow every start of Node, which would flatter the ratios beside `node -e 0`.
delete process.env.NODE_EXTRA_CA_CERTS;

const REPORT_PEAK_MEMORY = join(scratch, "peak-memory.cjs");
writeFileSync(
  REPORT_PEAK_MEMORY,
  'process.on("exit", () => process.stderr.write(` peak-kB=${process.resourceUsage().maxRSS}`));',
);

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
  megabytes: number;
}

/** Runs the built CLI as a process of its own. */
export function qcal(...args: string[]): Finished {
  const command = ["--require", REPORT_PEAK_MEMORY, shippedPath("bin", "qcal.js"), ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  return { status, stdout, stderr, megabytes: Number(/peak-kB=(\d+)/.exec(stderr)?.[1]) / 1024 };
}

export interface Outcome {
  status: string;
  tasks: TaskRecord[];
}

/** A command's median time, and the peak memory and the --json output of its last repeat. */
export async function timeQcal(
  args: readonly string[],
  repeats = 5,
): Promise<Outcome & { seconds: number; megabytes: number }> {
  const runs: Finished[] = [];
  const seconds = await medianSeconds(() => {
    // A new folder each time, so that no repeat pays for deleting the one before.
    runs.push(qcal(...args, "--json", "-o", join(mkdtempSync(join(scratch, "out-")), "run")));
  }, repeats);
  const { status, stdout, stderr, megabytes } = runs.at(-1)!;
  if (status !== 0 && status !== 1) throw new Error(`qcal ${args.join(" ")}: ${stderr}`);
  return { ...(JSON.parse(stdout) as Outcome), seconds, megabytes };
}

/** The platform that `qcal init` writes for this many qubits. */
export function starPlatform(qubits: number): string {
  const lab = join(mkdtempSync(join(scratch, "star-")), "lab");
  qcal("init", lab, "--qubits", String(qubits));
  return join(lab, "platform");
}
