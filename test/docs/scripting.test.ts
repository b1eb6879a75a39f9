import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";
import { codeBlocks, userAccount } from "../support/manual.js";

const qubitIn = (run) =>
  JSON.parse(readFileSync(join(run, "new_platform/parameters.json"), "utf8")).qubits[0];

it("runs the page's script", () => {
  const { home, shell } = userAccount();
  writeFileSync(join(home, "script.mjs"), codeBlocks("docs/scripting.md", "js")[0]);
  const { stdout, stderr } = shell("node script.mjs");
  expect(stdout + stderr).toMatch(/^T1 in ns: \d+.*\n.*index\.html\n$/);
  expect(qubitIn(join(home, "runs/script")).readout_duration).toBe(1200);
});

it("runs the example, which keeps the pulse that benchmarks best", () => {
  const { home, shell } = userAccount();
  copyFileSync(shippedPath("examples/optimise-pulse.mjs"), join(home, "example.mjs"));
  const { stdout, stderr } = shell("node example.mjs");
  expect(stderr).toBe("");
  const tried = [...stdout.matchAll(/^(\d+) ns: fidelity (\S+)/gm)];
  const [best] = tried.toSorted((one, other) => Number(other[2]) - Number(one[2]));
  expect(tried.length).toBeGreaterThan(2);
  const run = join(home, "runs", readdirSync(join(home, "runs"))[0]);
  expect(qubitIn(run).drive_duration).toBe(Number(best[1]));
  // The longest pulse loses most to decay.
  expect(best).not.toBe(tried[0]);
});
