import { join } from "node:path";
import { expect, it } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";
import { qcal } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";

it("takes a pair of sim5 from design values to a benchmarked CZ and a Bell state", () => {
  const folder = temporaryFolder();
  const run = (card, platform, targets) => {
    const flags = ["--platform", platform, "--targets", targets, "--seed", "1", "--json"];
    return qcal([
      "run",
      shippedPath("runcards", `${card}.yml`),
      "-o",
      join(folder, card),
      ...flags,
    ]);
  };
  expect(run("bringup", "sim5", "2,3").status).toBe(0);
  const { status, stdout } = run("two-qubit", join(folder, "bringup", "new_platform"), "2-3");
  const { tasks } = JSON.parse(stdout);
  const resultsOf = (id) => tasks.findLast((task) => task.id === id).targets["2-3"].results;
  expect(status).toBe(0);
  expect(resultsOf("benchmarking").fidelity.value).toBeGreaterThan(0.98);
  expect(resultsOf("bell state").fidelity.value).toBeGreaterThan(0.95);
  expect(resultsOf("chsh").chsh.value).toBeGreaterThan(2.5);
});
