import fs, {
  chmodSync,
  lstatSync,
  readFileSync,
  renameSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { loadPlatform } from "../../src/platform/load.js";
import { applyRun } from "../../src/store/apply.js";
import { calibrationTimes, readHistory } from "../../src/store/history.js";
import { rollBack } from "../../src/store/rollback.js";
import { lab } from "./support.js";

const QUBIT = { kind: "qubits", id: "0" };
const [MONDAY, TUESDAY] = ["2026-01-05T02:00:00.000Z", "2026-01-06T02:00:00.000Z"];

function lockedLab() {
  const made = lab();
  const lock = { folder: made.platform };
  return {
    ...made,
    apply: (run, options?) => applyRun(run, lock, options),
    undo: (options?) => rollBack(lock, options),
    runs: () => readHistory(made.platform).entries.map(({ run }) => basename(run)),
    timeOf: (parameter, folder = made.platform) =>
      calibrationTimes(folder)(QUBIT, parameter)?.toISOString(),
  };
}

afterEach(() => vi.restoreAllMocks());

describe("applying a run", () => {
  it("changes its values and keeps all else as it was written", async () => {
    const { root, platform, runThatSet, apply, qubit, text, runs } = lockedLab();
    const [link, file] = [join(platform, "parameters.json"), join(root, "shared.json")];
    renameSync(link, file);
    symlinkSync(file, link);
    chmodSync(file, 0o660);
    await apply(runThatSet("a", { "0.drive_frequency": 5.1e9, "0.threshold": null }));
    expect(qubit(0)).toEqual({ drive_frequency: 5.1e9, t1: 2e4, iq_angle: 0.1, wire: "A7" });
    for (const kept of ["12345678901234567890", "NaN", '"20 us"', "6.0e9", '\n    "format": 1']) {
      expect(text("parameters.json")).toContain(kept);
    }
    expect([lstatSync(link).isSymbolicLink(), statSync(file).mode & 0o777]).toEqual([true, 0o660]);
    expect(runs()).toEqual(["a"]);
  });

  it("changes nothing the second time", async () => {
    const { runThatSet, apply, text } = lockedLab();
    const run = runThatSet("a", { "0.t1": 3e4 });
    await apply(run);
    const before = [text("parameters.json"), text("history.json")];
    expect(await apply(run)).toMatchObject({ applied: [], conflicts: [] });
    expect([text("parameters.json"), text("history.json")]).toEqual(before);
  });

  it("names a stale run's conflicts, keeps the newer values and splits no set", async () => {
    const { runThatSet, apply, qubit } = lockedLab();
    const stale = runThatSet("old", { "0.iq_angle": 0.2, "0.threshold": 2, "0.t1": 3e4 });
    await apply(runThatSet("new", { "0.threshold": 3 }));
    const { conflicts } = await apply(stale);
    expect(conflicts).toEqual([
      expect.stringMatching(/qubit 0: iq_angle .* goes with threshold/),
      expect.stringMatching(/qubit 0: threshold is not set to 2: .* from 1 to 3/),
    ]);
    expect(qubit(0)).toMatchObject({ iq_angle: 0.1, threshold: 3, t1: 3e4 });
  });

  it("holds back a threshold that was found with another readout tone", async () => {
    const { runThatSet, apply, qubit } = lockedLab();
    const stale = runThatSet("old", { "0.threshold": 2 });
    await apply(runThatSet("new", { "0.readout_frequency": 7e9 }));
    expect((await apply(stale)).conflicts).toHaveLength(1);
    expect(qubit(0).threshold).toBe(1);
  });

  it("leaves skipped qubits and their pairs alone", async () => {
    const { runThatSet, apply } = lockedLab();
    const run = runThatSet("a", { "0.t1": 3e4, "1.t1": 4e4, "0-1.zz": 1e5 });
    await expect(apply(run, { skipQubits: ["7"] })).rejects.toThrow(/no qubit "7"/);
    expect((await apply(run, { skipQubits: ["1"] })).applied.map(({ to }) => to)).toEqual([3e4]);
  });

  it("records when values were measured, also in new_platform and for an unchanged value", async () => {
    const { runThatSet, apply, timeOf } = lockedLab();
    await apply(runThatSet("a", { "0.t1": 3e4, "0.t2": 1e4 }, MONDAY));
    const run = runThatSet("b", { "0.t1": 3e4 }, TUESDAY);
    const copy = join(run, "new_platform");
    expect([timeOf("t1", copy), timeOf("t2", copy), timeOf("t1")]).toEqual([
      TUESDAY,
      MONDAY,
      MONDAY,
    ]);
    await apply(run);
    expect([timeOf("t1"), timeOf("threshold")]).toEqual([TUESDAY, undefined]);
  });

  it("writes a lab's own files too, and nothing at all if they refuse", async () => {
    const { root, runThatSet, apply, qubit, runs } = lockedLab();
    const run = runThatSet("a", { "0.t1": 3e4 });
    await expect(
      apply(run, { writeBack: () => Promise.reject(new Error("no")) }),
    ).rejects.toThrow();
    expect([qubit(0).t1, runs()]).toEqual([2e4, []]);
    const path = join(root, "lab.txt");
    await apply(run, {
      writeBack: ([{ to }]) => ({ files: [{ path, text: `${to}` }], notes: [] }),
    });
    expect(readFileSync(path, "utf8")).toBe("30000");
  });

  it.each([0, 1, 2])(
    "leaves platform and history agreeing if it dies after %i renames",
    async (survived) => {
      const { runThatSet, apply, qubit, runs, timeOf } = lockedLab();
      const run = runThatSet("a", { "0.t1": 3e4 }, MONDAY);
      const rename = fs.renameSync;
      let count = 0;
      vi.spyOn(fs, "renameSync").mockImplementation((from, to) => {
        if (count++ === survived) throw new Error("killed");
        rename(from, to);
      });
      await expect(apply(run)).rejects.toThrow("killed");
      const state = () => [qubit(0).t1, runs(), timeOf("t1")];
      expect(state()).toEqual(survived < 2 ? [2e4, [], undefined] : [3e4, ["a"], MONDAY]);
      await apply(run);
      expect(state()).toEqual([3e4, ["a"], MONDAY]);
    },
  );
});

describe("a rollback", () => {
  it("goes back one run at a time, with the times of calibration", async () => {
    const { platform, runThatSet, apply, undo, qubit, timeOf } = lockedLab();
    const original = loadPlatform(platform).parameters;
    await apply(runThatSet("a", { "0.t1": 3e4, "0.t2": 1e4 }, MONDAY));
    await apply(runThatSet("b", { "0.t1": 4e4 }, TUESDAY));
    await undo();
    expect([qubit(0).t1, timeOf("t1")]).toEqual([3e4, MONDAY]);
    await undo();
    expect(loadPlatform(platform).parameters).toEqual(original);
    await expect(undo()).rejects.toThrow(/no applied run/);
  });

  it("goes back to what a named run left", async () => {
    const { runThatSet, apply, undo, qubit } = lockedLab();
    for (const [name, t1] of Object.entries({ a: 3e4, b: 4e4, c: 5e4 })) {
      await apply(runThatSet(name, { "0.t1": t1 }));
    }
    await expect(undo({ to: "d" })).rejects.toThrow(/no such run/);
    await undo({ to: "a" });
    expect(qubit(0).t1).toBe(3e4);
  });

  it("names a value that was edited by hand since, and keeps it", async () => {
    const { platform, runThatSet, apply, undo, qubit, text } = lockedLab();
    await apply(runThatSet("a", { "0.t1": 31234, "0.drive_frequency": 5.1e9 }));
    writeFileSync(
      join(platform, "parameters.json"),
      text("parameters.json").replace("31234", "777"),
    );
    expect((await undo()).conflicts).toEqual([expect.stringContaining("t1")]);
    expect(qubit(0)).toMatchObject({ t1: 777, drive_frequency: 5e9 });
  });
});
