import fs, {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { StorageError } from "../../src/base/errors.js";
import { lockPlatform } from "../../src/store/lock.js";
import { readRun } from "../../src/store/read-run.js";
import { RunWriter } from "../../src/store/run-writer.js";
import { dataset, floats, lab, task } from "./support.js";

afterEach(() => vi.restoreAllMocks());

describe("a run directory", () => {
  it("gives back its tasks in order, with their data, though the run never ended", () => {
    const writer = lab().start("run");
    const datasets = [dataset(["0"]), dataset(["0", "1"], { I: { x: floats(NaN) }, X: {} })];
    const targets = { 0: { verdict: "good", reasons: [], results: {}, updates: [] } };
    writer.writeRaw(task("z"), datasets);
    writer.writeResults(task("z", 0, { targets }));
    writer.writeRaw(task("a"), [dataset()], { update: false });

    const [first, second] = readRun(writer.folder).tasks;
    expect([first.record, second.record]).toEqual([task("z", 0, { targets }), task("a")]);
    expect([first.fitted, second.fitted]).toEqual([true, false]);
    expect(first.datasets()).toEqual(datasets);
    expect(second.terms()).toEqual({ update: false });
  });

  it("goes on after it is opened again", () => {
    const { folder } = lab().start("run");
    RunWriter.open(folder).writeRaw(task("T1"), [dataset()]);
    const writer = RunWriter.open(folder);
    writer.writeResults(task("T1"));
    writer.writeRaw(task("t1"), [dataset()]);
    writer.writeMeta({ state: "finished" });
    const { tasks } = JSON.parse(readFileSync(join(folder, "history.json"), "utf8"));
    expect(tasks).toEqual(["T1-0", expect.stringMatching(/^t1~\w+-0$/)]);
  });

  it("keeps figures with their gaps, and their frequencies to the hertz", () => {
    const writer = lab().start("run");
    const series = { x: [5e9 + 1, 5e9 + 2], y: floats(0.25, NaN) };
    writer.writeResults(task("a"), new Map([["__proto__", { figures: [{ series: [series] }] }]]));
    const { figures } = readRun(writer.folder).tasks[0].figures().get("__proto__");
    expect(figures[0].series).toEqual([{ x: floats(5e9 + 1, 5e9 + 2), y: floats(0.25, NaN) }]);
  });

  it("gives every id a folder of its own inside data/, on any disk", () => {
    const { root, start } = lab();
    const writer = start("run");
    const long = "é".repeat(300);
    const ids = [
      "my rabi",
      "My Rabi",
      "../x",
      ".._x",
      "a/b",
      "a\\b",
      "a_b",
      "..",
      "",
      long,
      `${long}!`,
    ];
    for (const id of [...ids, "é", "e\u0301", "__proto__", "</script>", "a\0"])
      writer.writeResults(task(id));
    const { tasks } = readRun(writer.folder);
    const names = tasks.map(({ folder }) => basename(folder));
    expect(tasks.slice(0, ids.length).map(({ record }) => record.id)).toEqual(ids);
    expect(new Set(names.map((name) => name.normalize().toLowerCase())).size).toBe(ids.length + 5);
    expect(names[0]).toBe("my rabi-0");
    expect(readdirSync(root)).toEqual(["platform", "run"]);
  });

  it("copies the platform without its lock or the runs that lie in it", async () => {
    const { platform, start } = lab();
    mkdirSync(join(platform, "kernels"));
    writeFileSync(join(platform, "kernels", "0.txt"), "1");
    const lock = await lockPlatform(platform);
    start("platform/runs/first");
    const { folder } = start("platform/runs/second");
    lock.release();
    expect(readdirSync(join(folder, "new_platform"), { recursive: true }).sort()).toEqual([
      "kernels",
      join("kernels", "0.txt"),
      "parameters.json",
      "platform.yml",
    ]);
  });

  it("is refused when its format is newer", () => {
    const { folder } = lab().start("run");
    writeFileSync(join(folder, "meta.json"), '{"format": 2, "program": "qcal"}');
    expect(() => readRun(folder)).toThrow(/meta.json.*format 2.*Upgrade/);
  });

  it("loses nothing when the disk fills up", () => {
    const writer = lab().start("run");
    writer.writeRaw(task("a"), [dataset()]);
    vi.spyOn(fs, "writeFileSync").mockImplementation(() => {
      throw Object.assign(new Error("full"), { code: "ENOSPC" });
    });
    expect(() => writer.writeRaw(task("b"), [dataset()])).toThrow(StorageError);
    expect(() => writer.writeMeta({ state: "failed" })).toThrow(/disk is full/);
    const { tasks, meta } = readRun(writer.folder);
    expect(tasks.map((each) => each.datasets())).toEqual([[dataset()]]);
    expect(meta.title).toBe("run");
  });
});

describe("--force", () => {
  it("is needed to replace a run, and then replaces all of it", () => {
    const { start } = lab();
    start("run").writeResults(task("old"));
    expect(() => start("run")).toThrow(/--force/);
    expect(readRun(start("run", { force: true }).folder).tasks).toEqual([]);
  });

  it("does not delete a folder that only looks like a run", () => {
    const { root, start } = lab();
    mkdirSync(join(root, "thesis", "data"), { recursive: true });
    writeFileSync(join(root, "thesis", "meta.json"), '{"format": 1, "title": "mine"}');
    expect(() => start("thesis", { force: true })).toThrow(/only a run directory/);
    expect(existsSync(join(root, "thesis", "data"))).toBe(true);
  });

  it("does not delete the platform or the runcard in use, even behind a link", () => {
    const { root, start } = lab();
    const { folder } = start("run", { runcard: "[]" });
    symlinkSync(join(folder, "new_platform"), join(root, "latest"));
    const platformFolder = join(root, "latest");
    expect(() => start("run", { force: true, platformFolder })).toThrow(/would delete/);
    const keep = [join(folder, "runcard.yml")];
    expect(() => start("run", { force: true, keep })).toThrow(/would delete/);
  });
});
