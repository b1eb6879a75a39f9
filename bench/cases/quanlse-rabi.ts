import { shippedPath } from "../../src/base/shipped.js";
import { timeQcal } from "../harness.js";
import type { Row } from "../harness.js";

export async function measure(): Promise<Row[]> {
  const runcard = shippedPath("runcards", "quanlse-rabi.yml");
  const { status, tasks, seconds } = await timeQcal(["run", runcard]);
  const amplitude = tasks[0]!.targets[0]!.results.amplitude!.value;
  return [
    {
      work: "quanlse-rabi.yml, from start to report",
      measured: `${seconds.toFixed(2)} s, pi amplitude ${amplitude.toFixed(3)}`,
      target: "under 1 s, near 0.17",
      met: seconds < 1 && status === "good",
    },
  ];
}
