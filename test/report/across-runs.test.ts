import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writeComparison } from "../../src/report/compare.js";
import { writeReport } from "../../src/report/run-report.js";
import { writeTrends } from "../../src/report/trends.js";
import { temporaryFolder } from "../support/folders.js";
import { chartsOf, wordsOf } from "./reading.js";
import { catalogue, good, poor, storeRun } from "./stored-run.js";

function compare(tasksOfA, tasksOfB, output = "out") {
  const root = temporaryFolder();
  const a = storeRun(join(root, "a"), tasksOfA, { qubits: ["0", "1"] }).folder;
  const b = storeRun(join(root, "b"), tasksOfB, { qubits: ["0", "1"] }).folder;
  return writeComparison(a, b, { catalogue, output: join(root, output) });
}

describe("a comparison", () => {
  it("gives differences in the two errors combined, and overlays the data", () => {
    const page = compare(
      [{ id: "t1", targets: { 0: good(20_000, null, 300), 1: good(20_000) } }],
      [{ id: "renamed", targets: { 0: good(22_000, null, 400), 1: good(20_100) } }],
    );
    expect(wordsOf(page)).toContain("1 of 2 key results moved");
    expect(wordsOf(page, "differences", "changes")).toContain("+2 µs 4.0 σ");
    expect(wordsOf(page, "changes", "a0")).toContain("22 µs +2 µs from 20 µs");
    expect(chartsOf(page)[0].data.map(({ name }) => name)).toEqual(["A: 0", "B: 0"]);
  });

  it("puts no sigma on a result that is not trusted, and keeps a task that one run lacks", () => {
    const page = compare(
      [{ id: "t1", targets: { 0: good() } }],
      [
        { id: "t1", targets: { 0: poor("bad", "no signal") } },
        { id: "extra", targets: { 0: good() } },
      ],
    );
    expect(wordsOf(page, "differences", "changes")).toMatch(/good → . bad/);
    expect(wordsOf(page, "a0", "a1")).not.toMatch(/\d σ/);
    expect(wordsOf(page, "a1")).toContain("A: not run");
  });

  it("does not take the place of a run's report", () => {
    const tasks = [{ id: "t1", targets: { 0: good() } }];
    expect(() => compare(tasks, tasks, "a")).toThrow(/holds a run/);
  });
});

describe("a folder of runs", () => {
  it("shows trusted values in the order of time, each linked to its run", () => {
    const root = temporaryFolder();
    const night = (name, day, record) =>
      storeRun(join(root, name), [{ id: "t1", targets: { 0: record } }], {
        start_time: `2026-03-0${day}T02:00:00Z`,
      }).folder;
    writeReport(night("a late", 3, good(30_000, null, 700)), { catalogue });
    night("early", 1, good(20_000));
    night("faulty", 2, poor("bad", "no signal"));
    writeFileSync(join(night("damaged", 4, good()), "data/t1-0/results.json"), "{");

    const page = writeTrends(root, { catalogue });
    const [chart, ...others] = chartsOf(page);
    expect(others).toEqual([]);
    expect(chart.data[0]).toMatchObject({ y: [20, 30], error_y: { array: [0.5, 0.7] } });
    expect(chart.data[0].x).toEqual(["2026-03-01T02:00:00.000", "2026-03-03T02:00:00.000"]);
    expect(chart.links).toEqual(["early", "a%20late/index.html"]);
    expect(wordsOf(page)).toMatch(/damaged is left out.*faulty . The result is bad/);
  });
});
