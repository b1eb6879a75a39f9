import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { qcal } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";

describe("qcal init", () => {
  it("prints a command that works from where the user is, and never overwrites", () => {
    const cwd = temporaryFolder();
    const { stdout } = qcal(["init", "my lab's", "--qubits", "2"], { cwd });
    const command = `${stdout.trim().split("\n").at(-1)} --dry-run --json`;
    const planned = spawnSync("sh", ["-c", command], { cwd, encoding: "utf8" });
    expect(JSON.parse(planned.stdout).tasks[0].targets).toEqual(["0", "1"]);

    const card = join(cwd, "my lab's", "bringup.yml");
    writeFileSync(card, "mine");
    expect(qcal(["init", "my lab's"], { cwd }).status).toBe(2);
    expect(readFileSync(card, "utf8")).toBe("mine");
  });
});

describe("qcal validate", () => {
  it("exits 2 for an unknown operation, and 0 with a warning when it may be skipped", () => {
    const cwd = temporaryFolder();
    const card = "- operation: single_shot_classification\n- operation: teleport";
    writeFileSync(join(cwd, "card.yml"), card);
    const refused = qcal(["validate", "card.yml"], { cwd });
    expect(refused.status).toBe(2);
    expect(refused.stderr).toContain('card.yml:2:14: there is no operation "teleport"');

    const skipped = qcal(["validate", "card.yml", "--skip-unsupported", "--json"], { cwd });
    expect(JSON.parse(skipped.stdout)).toMatchObject({ status: "valid", actions: 1 });
    expect(skipped.stderr).toContain('warning: skipping "teleport"');
  });
});

describe("qcal list", () => {
  it("describes an operation's parameters with their units", () => {
    const [ramsey] = JSON.parse(qcal(["list", "ramsey", "--json"]).stdout).operations;
    expect(ramsey.parameters).toContainEqual(
      expect.objectContaining({ name: "detuning", unit: "Hz", required: false }),
    );
  });
});
