import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { mean } from "../../src/analysis/statistics.js";
import { shippedPath } from "../../src/base/shipped.js";
import { medianSeconds, qcal, scratch } from "../harness.js";
import type { Finished, Row } from "../harness.js";

const SEEDS = 12;
/** Action and result. */
const FINAL_RESULTS = [
  ["ramsey", "frequency"],
  ["flipping", "amplitude"],
  ["t1", "t1"],
  ["t2", "t2"],
  ["echo", "t2_spin_echo"],
  ["benchmarking", "fidelity"],
];
/** Stated errors vary by about this much from run to run. */
const SAME_ERROR = 1.15;
const BRINGUP = shippedPath("runcards", "bringup.yml");

interface Output {
  status: string;
  device_time: number;
  tasks: {
    id: string;
    targets: Record<string, { results: Record<string, { value: number; error: number }> }>;
  }[];
}

function run(runcard: string, seed: number): Finished {
  return qcal(
    "run",
    runcard,
    "-o",
    join(scratch, "bringup"),
    "-f",
    "--json",
    "--seed",
    String(seed),
  );
}

function resultOf({ tasks }: Output, id: string, name: string): { value: number; error: number } {
  return tasks.findLast((task) => task.id === id)!.targets[0]!.results[name]!;
}

function isRight(output: Output): boolean {
  const truth = parse(readFileSync(shippedPath("platforms", "sim1", "device.yml"), "utf8"))
    .qubits[0];
  return (
    output.status === "good" &&
    Math.abs(resultOf(output, "ramsey", "frequency").value - truth.frequency) < 20e3
  );
}

export async function measure(): Promise<Row[]> {
  const seconds = await medianSeconds(() => run(BRINGUP, 1));
  const { megabytes } = run(BRINGUP, 1);
  const [placed, even] = [BRINGUP, shippedPath("bench", "campaign", "even-bringup.yml")].map(
    (runcard) =>
      Array.from({ length: SEEDS }, (_, seed): Output => JSON.parse(run(runcard, seed).stdout)),
  ) as [Output[], Output[]];
  const ratio = (of: (output: Output) => number): number =>
    mean(placed.map(of)) / mean(even.map(of));
  const time = ratio((output) => output.device_time);
  const errors = FINAL_RESULTS.map(([id, name]) =>
    ratio((output) => resultOf(output, id!, name!).error),
  );
  const listed = errors.map((error, index) => `${FINAL_RESULTS[index]![1]} ${error.toFixed(2)}x`);
  return [
    {
      work: "sim1 bring-up, from start to report",
      measured: `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`,
      target: "about 2 s, under 300 MB",
      met: seconds <= 2 && megabytes < 300 && placed.every(isRight),
    },
    {
      work: "its device time, beside even sweeps of 1,000 shots",
      measured: `${time.toFixed(2)}x; errors: ${listed.join(", ")}`,
      target: "0.5x at the same errors",
      met: time <= 0.5 && errors.every((error) => error <= SAME_ERROR),
    },
  ];
}
