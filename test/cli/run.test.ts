import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { stringify } from "yaml";
import { qcal } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { Victim } from "../support/kills.js";

const T1 = {
  id: "t1",
  operation: "t1",
  parameters: {
    delay_before_readout_start: 16,
    delay_before_readout_end: "4 * t1",
    delay_before_readout_step: "t1 / 8",
  },
};

function runcard(repeats) {
  const file = join(temporaryFolder(), "card.yml");
  const actions = Array.from({ length: repeats }, () => structuredClone(T1));
  writeFileSync(file, stringify({ platform: "dummy", targets: [0], actions }));
  return file;
}

it("ends with an unbroken run's numbers after Ctrl-C, a kill, or a kill at the apply", async () => {
  const card = runcard(12);
  const victim = () => new Victim(temporaryFolder(), card, "dummy");
  const unbroken = victim().finish();
  expect(unbroken.after).not.toBe(unbroken.before);

  for (const [signal, ending] of [
    ["SIGINT", 130],
    ["SIGKILL", "SIGKILL"],
  ]) {
    const run = victim();
    expect(await run.signalWhen(signal, () => "t1-0" in run.rawData())).toBe(ending);
    expect(existsSync(join(run.folder, "index.html"))).toBe(signal === "SIGINT");
    expect(run.faults(unbroken)).toEqual([]);
  }
  const run = victim();
  await run.signalWhen("SIGKILL", () => run.hasFinishedMeasuring());
  expect(run.faults(unbroken)).toEqual([]);
});

it("gives with acquire and then fit what run gives", () => {
  const cwd = temporaryFolder();
  const json = (...args) => JSON.parse(qcal([...args, "--json"], { cwd }).stdout);
  const card = runcard(1);
  const acquired = json("acquire", card);
  expect(acquired.tasks[0].targets).toEqual({});
  const direct = json("run", card, "--seed", String(acquired.seed));
  expect(json("fit", acquired.directory).tasks[0].targets).toEqual(direct.tasks[0].targets);
  expect(json("run", card, "--dry-run").device_time / direct.device_time).toBeCloseTo(1, 1);
});

it("exits 3 when a driver hangs for ever, with an error for CI", () => {
  const cwd = temporaryFolder();
  const plugin = `export default () => ({ drivers: { simulator: () => ({
    capabilities: { instructions: ["play", "idle", "measure"], acquisitions: ["discrimination"] },
    connect: () => new Promise(() => setInterval(() => {}, 1000)),
    disconnect: async () => {},
  }) } });`;
  writeFileSync(join(cwd, "hung.mjs"), plugin);
  const flags = ["--plugin", "hung.mjs", "--timeout", "0.1", "--junit", "ci/junit.xml", "--json"];
  const { status, stdout } = qcal(["run", runcard(1), ...flags], { cwd });
  expect([status, JSON.parse(stdout).status]).toEqual([3, "failed"]);
  expect(readFileSync(join(cwd, "ci/junit.xml"), "utf8")).toContain("did not connect");
});
