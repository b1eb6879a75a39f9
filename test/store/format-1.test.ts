// The fixture is what the first release wrote. It is never made again: later versions must open it.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";
import { savedPlatform } from "../../src/executor/refit-store.js";
import { refit } from "../../src/executor/refit.js";
import { loadPlatform } from "../../src/platform/load.js";
import { createCatalogue } from "../../src/protocols/catalogue.js";
import { writeReport } from "../../src/report/run-report.js";
import { applyRun } from "../../src/store/apply.js";
import { calibrationTimes } from "../../src/store/history.js";
import { readRun } from "../../src/store/read-run.js";
import { rollBack } from "../../src/store/rollback.js";
import { temporaryFolder } from "../support/folders.js";

const FIXTURE = shippedPath("test", "fixtures", "format-1");
const RUN = join(FIXTURE, "run");
/** From the fixture's device.yml. */
const TRUE_T1 = 42_900;
const catalogue = createCatalogue();

describe("files of format 1", () => {
  it("open whole", () => {
    const { meta, tasks } = readRun(RUN);
    expect(meta).toMatchObject({ state: "finished", seed: 1 });
    expect(tasks.map(({ record }) => [record.id, record.targets[0].verdict])).toEqual([
      ["decay", "good"],
      ["too short", "bad"],
    ]);
    const [{ tables }] = tasks[0].datasets();
    expect(tables.main.wait.slice(0, 2)).toEqual(Float64Array.of(0, 8000));
    expect(tasks[0].terms().expect).toEqual({ 0: { t1: { min: 1000 } } });
    expect(tasks[0].figures().get("0").figures[0].series[0].x).toEqual(tables.main.wait);
    const page = writeReport(RUN, { catalogue, output: temporaryFolder() });
    expect(readFileSync(page, "utf8")).toContain("too short");
  });

  it("can be fitted again", async () => {
    const run = readRun(RUN);
    const { tasks } = await refit(run, { catalogue, platform: savedPlatform(run) });
    const { value, error } = tasks[0].record.targets[0].results.t1;
    expect(Math.abs(value - TRUE_T1)).toBeLessThan(3 * error);
  });

  it("can be rolled back and applied again", async () => {
    const folder = temporaryFolder();
    cpSync(join(FIXTURE, "platform"), folder, { recursive: true });
    const time = calibrationTimes(folder)({ kind: "qubits", id: "0" }, "t1");
    expect(time.toISOString()).toBe(readRun(RUN).meta.start_time);
    await rollBack({ folder });
    expect(loadPlatform(folder).parameters).toEqual(loadPlatform(join(RUN, "platform")).parameters);
    await applyRun(RUN, { folder });
    expect(loadPlatform(folder).parameters).toEqual(
      loadPlatform(join(RUN, "new_platform")).parameters,
    );
  });
});
