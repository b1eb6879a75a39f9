import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { createCatalogue } from "../../src/protocols/catalogue.js";
import { loadPlan } from "../../src/runcard/load.js";
import { temporaryFolder } from "../support/folders.js";
import { codeBlocks, userAccount } from "../support/manual.js";

const PAGE = "docs/nightly.md";
const [CHECKS, WORKFLOW] = codeBlocks(PAGE, "yaml");

it("runs the first commands, and then those of the three recipes", () => {
  const { home, shell } = userAccount();
  expect(shell(codeBlocks(PAGE, "sh")[0])).toMatchObject({ status: 0 });

  const summary = join(home, "step-summary");
  const step = parse(WORKFLOW).jobs.calibrate.steps[0].run;
  expect(shell(step, { GITHUB_STEP_SUMMARY: summary })).toMatchObject({ status: 0 });
  expect(readFileSync(summary, "utf8")).toMatch(/^## nightly.yml: good/);
  expect(readFileSync(join(home, "tonight/junit.xml"), "utf8")).toContain('failures="0"');

  const command = codeBlocks(PAGE, "crontab")[0].split(" ").slice(5).join(" ");
  expect(shell(command)).toMatchObject({ status: 0, stdout: "", stderr: "" });
  expect(readFileSync(join(home, "lab/last-night.txt"), "utf8")).toContain("Report:");

  const [batch] = codeBlocks(PAGE, "sbatch");
  expect(shell(batch, { SLURM_JOB_ID: "7" })).toMatchObject({ status: 0 });
  expect(existsSync(join(home, "lab/runs/job-7/index.html"))).toBe(true);
  const requeued = shell(batch, { SLURM_JOB_ID: "7" });
  expect(requeued).toMatchObject({ status: 0, stderr: expect.stringContaining("(stored)") });
});

it("shows a valid runcard with a check", async () => {
  const file = join(temporaryFolder(), "checks.yml");
  writeFileSync(file, CHECKS);
  const { actions } = await loadPlan(file, { catalogue: createCatalogue() });
  expect(actions[1].check.maxAge).toBe(7 * 24 * 3600e9);
});
