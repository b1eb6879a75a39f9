// From asking Chromium for a bring-up's report until it is loaded and a frame of it is painted.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { median } from "../../src/analysis/statistics.js";
import { shippedPath } from "../../src/base/shipped.js";
import { launchChromium } from "../../test/browser/chromium.js";
import { qcal, scratch, starPlatform } from "../harness.js";
import type { Row } from "../harness.js";

const REPEATS = 7;
const MOST_RATIO = 3;
const AFTER_NEXT_FRAME =
  "new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))";

function reportOf(qubits: number): string {
  const run = join(scratch, `report-${qubits}`);
  const runcard = shippedPath("runcards", "bringup.yml");
  const { status, stderr } = qcal("run", runcard, "--platform", starPlatform(qubits), "-o", run);
  if (status !== 0 && status !== 1) throw new Error(stderr);
  return pathToFileURL(join(run, "index.html")).href;
}

export async function measure(): Promise<Row[]> {
  const reports = [1, 100].map((qubits) => ({ url: reportOf(qubits), times: [] as number[] }));
  const browser = await launchChromium();
  try {
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      for (const { url, times } of reports) {
        const page = await browser.newPage();
        await page.goto(url);
        times.push(await page.evaluate<number>(AFTER_NEXT_FRAME));
        await page.close();
      }
    }
  } finally {
    await browser.close();
  }
  const [one, hundred] = reports.map(({ times }) => median(times)) as [number, number];
  return [
    {
      work: "first usable view of a 100-qubit report, beside 1 qubit",
      measured: `${(hundred / one).toFixed(1)}x (${hundred.toFixed(0)} ms, ${one.toFixed(0)} ms)`,
      target: `within ${MOST_RATIO}x`,
      met: hundred <= MOST_RATIO * one,
    },
  ];
}
