import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { run } from "../../src/cli/commands/import.js";
import { writeLab } from "../drivers/qibolab/lab.js";
import { qcal } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";

it("imports a platform, and replaces an earlier import only with --force", async () => {
  const [lab, folder] = [writeLab(), join(temporaryFolder(), "new", "chip")];
  const { status, stdout } = qcal(["import", lab, "-o", folder]);
  expect(status).toBe(0);
  expect(stdout).toContain("Qubits: B4, A1. Pairs: B4-A1.");
  await expect(run(lab, { folder })).rejects.toThrow("already holds an import");
  expect(qcal(["import", lab, "-o", folder, "--force"]).status).toBe(0);
  expect(readdirSync(folder).sort()).toEqual(["parameters.json", "platform.yml", "source.json"]);
});

it("never writes over the lab's own parameters.json", async () => {
  const lab = writeLab();
  await expect(run(lab, { folder: lab, force: true })).rejects.toThrow("is not empty");
});
