import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readNpz } from "../../src/store/npz.js";
import { shippedPath } from "../../src/base/shipped.js";
import { dataset, floats, lab, task } from "../store/support.js";
import { qcal } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { askPeer } from "./python.js";

const ask = (question) => askPeer("qibo", shippedPath("test", "peers", "stored_peer.py"), question);

const RUNCARD = `
platform: dummy
targets: [0, 1]
actions:
  - id: long wait
    operation: t1
    parameters: {delay_before_readout_start: 0, delay_before_readout_end: 20000, delay_before_readout_step: 500, nshots: 100}
  - id: classify
    operation: single_shot_classification
    parameters: {nshots: 200}
  - id: ramsey
    operation: ramsey_signal
    parameters: {delay_between_pulses_start: 0, delay_between_pulses_end: 2000, delay_between_pulses_step: 40, detuning: 1000000}
`;

describe("NumPy", () => {
  it("loads the data of a run", () => {
    const writer = lab().start("run");
    const tables = { I: { "δ 'x'": floats(-1.5, 1e300) } };
    writer.writeRaw(task("a"), [dataset(["0"]), dataset(["0", "é"], tables)]);
    expect(ask({ action: "load", file: join(writer.folder, "data", "a-0", "data.npz") })).toEqual({
      0: { wait: [1, 2], prob: [1, 0] },
      "0-é/I": { "δ 'x'": [-1.5, 1e300] },
    });
  });

  it("writes nothing numeric that qcal misreads", () => {
    const folder = temporaryFolder();
    const expected = ask({ action: "save", folder });
    for (const name of ["plain.npz", "packed.npz", "zip64.npz"]) {
      const read = [...readNpz(join(folder, name))].map(([key, { columns }]) => [
        key,
        Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, [...values]])),
      ]);
      expect(Object.fromEntries(read)).toEqual(expected);
    }
    expect(() => readNpz(join(folder, "pickled.npz"))).toThrow(/pickled/);
  });
});

describe("a run that Qibocal made", () => {
  it("is fitted without being touched, and gets a report", () => {
    const folder = temporaryFolder();
    ask({ action: "run", folder, runcard: RUNCARD });
    const run = join(folder, "run");
    const files = () =>
      readdirSync(run, { recursive: true }).map((name) => [
        name,
        statSync(join(run, name)).mtimeMs,
      ]);
    const before = files();

    const fit = qcal(["fit", run, "--json"], { cwd: folder });
    const { tasks } = JSON.parse(fit.stdout);
    expect(files()).toEqual(before);
    expect(tasks.map(({ id, status, targets }) => [id, status, Object.keys(targets)])).toEqual(
      ["long wait", "classify", "ramsey"].map((id) => [id, "completed", ["0", "1"]]),
    );
    // Qibolab's dummy returns noise: the data must be read, and then refused.
    for (const { verdict, reasons } of tasks.flatMap(({ targets }) => Object.values(targets))) {
      expect(verdict).not.toBe("good");
      expect(reasons.join()).not.toMatch(/check the operation|fit failed/);
    }
    expect(fit.status).toBe(1);

    const page = join(folder, "report.html");
    expect(qcal(["report", run, "-o", page]).status).toBe(0);
    expect(readFileSync(page, "utf8")).toContain("long wait");
  });
});
