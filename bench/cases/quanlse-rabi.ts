import { join } from "node:path";
import { shippedPath } from "../../src/base/shipped.js";
import { medianSeconds, qcal, scratch } from "../harness.js";
import type { Row } from "../harness.js";

export async function measure(): Promise<Row[]> {
  const runcard = shippedPath("runcards", "quanlse-rabi.yml");
  let output = "";
  const seconds = await medianSeconds(() => {
    output = qcal("run", runcard, "-o", join(scratch, "quanlse-rabi"), "-f", "--json").stdout;
  });
  const { status, tasks } = JSON.parse(output);
  const amplitude: number = tasks[0].targets[0].results.amplitude.value;
  return [
    {
      work: "quanlse-rabi.yml, from start to report",
      measured: `${seconds.toFixed(2)} s, pi amplitude ${amplitude.toFixed(3)}`,
      target: "under 1 s, near 0.17",
      met: seconds < 1 && status === "good",
    },
  ];
}
