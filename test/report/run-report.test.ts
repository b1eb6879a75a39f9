import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, it } from "vitest";
import { StorageError } from "../../src/base/errors.js";
import { writeReport } from "../../src/report/run-report.js";
import { hasRealData, REAL_DATA, temporaryFolder } from "../support/folders.js";
import { chartsOf, wordsOf } from "./reading.js";
import { catalogue, good, MEAN_PROBABILITY, poor, storeRun, storeTask } from "./stored-run.js";

function reportOf(tasks, meta, options) {
  const { folder } = storeRun(join(temporaryFolder(), "run"), tasks, meta);
  return writeReport(folder, { catalogue, ...options });
}

const oneTask = () =>
  storeRun(join(temporaryFolder(), "run"), [{ id: "t1", targets: { 0: good() } }]);

describe("a run's report", () => {
  it("opens with the cause of a fault, and counts the skips that follow as one", () => {
    const skipped = poor("skipped", "rabi was not good");
    const page = reportOf([
      { id: "rabi", targets: { 0: good(), 1: poor("bad", "no signal: check the drive") } },
      { id: "t1", targets: { 0: good(), 1: skipped } },
      { id: "t2", targets: { 0: good(), 1: skipped } },
    ]);
    expect(wordsOf(page, "top", "attention")).toContain("3 of 6 results need attention");
    expect(wordsOf(page, "attention", "verdicts")).toMatch(
      /bad Qubit 1 · rabi no signal: check the drive .* Qubit 1 · t1 and 1 later task/,
    );
  });

  it("shows only trusted numbers in the grid", () => {
    const withheld = { ...good(66_600), withheld: ["t1"], updates: [] };
    const targets = { 0: good(), 1: poor("doubtful", "short window"), 2: withheld };
    const page = reportOf([{ id: "t1", targets }]);
    const grid = wordsOf(page, "verdicts", "changes");
    expect(grid).toContain("✓ 24.3(5) µs");
    expect(grid).toContain("? doubtful");
    expect(grid).not.toMatch(/77\.7|66\.6/);
    expect(wordsOf(page, "a0-1", "a0-2")).toContain("Results, not trusted t1 77.7(5) µs");
    expect(wordsOf(page, "a0-2")).toContain("66.6(5) µs not determined");
  });

  it("lets the last attempt count, and keeps the earlier ones", () => {
    const page = reportOf([
      { id: "t1", purpose: "check", targets: { 0: { ...good(), updates: [], check: "out" } } },
      { id: "t1", targets: { 0: poor("doubtful", "short window") } },
      { id: "t1", purpose: "retry", targets: { 0: good() } },
    ]);
    const words = wordsOf(page);
    expect(words).toContain("The result is good");
    expect(words).toMatch(/Check: out of tolerance → . Scan: doubtful → . Retry: good/);
    expect(words).toContain("short window");
  });

  it("gives each parameter's net change", () => {
    const page = reportOf([
      { id: "coarse", targets: { 0: good(30_000, 20_000), 1: good(9000, 8000) } },
      { id: "fine", targets: { 0: good(24_300, 30_000), 1: good(8000, 9000) } },
    ]);
    const changes = wordsOf(page, "changes", "graph");
    expect(changes).toContain("t1 24.3 µs +4.3 µs from 20 µs");
    expect(changes).not.toContain("Qubit 1");
  });

  it("says why a task failed, and draws the data of one that was not fitted", () => {
    const tasks = [
      { id: "first", status: "failed", error: "the driver timed out" },
      { id: "second", raw: ["0"] },
    ];
    const page = reportOf(tasks, { state: "interrupted" });
    expect(wordsOf(page)).toMatch(/interrupted.*the driver timed out.*not fitted yet/);
    expect(chartsOf(page)[0].data[0].y).toHaveLength(40);
  });

  it("fits stored data on request, says so, and stores nothing", () => {
    const page = reportOf([{ id: "level", raw: ["0"] }], {}, { fit: true });
    expect(wordsOf(page)).toContain(`level ${MEAN_PROBABILITY.toFixed(4)}(10)`);
    expect(wordsOf(page)).toContain("fitted for this page alone");
    expect(existsSync(join(page, "../data/level-0/results.json"))).toBe(false);
  });

  it("plots the columns of an operation that qcal lacks", () => {
    const page = reportOf([{ id: "x", operation: "novel", raw: ["0"] }], {}, { fit: true });
    expect(wordsOf(page)).toContain('qcal has no operation "novel"');
    expect(chartsOf(page)[0].layout.xaxis.title.text).toBe("wait (µs)");
  });

  it("keeps the verdict, and names the damage, where a task's data are cut short", () => {
    const { folder } = oneTask();
    writeFileSync(join(folder, "data/t1-0/figures.json"), "{");
    expect(wordsOf(writeReport(folder, { catalogue }))).toMatch(/figures\.json.*24\.3\(5\) µs/);
  });

  it("writes users' text as text", () => {
    const text = '</script><img src=x onerror="1">';
    const tasks = [{ id: text, targets: { [text]: poor("bad", text), ["__proto__"]: good() } }];
    const page = reportOf(tasks, { title: text, platform: text, warnings: [text] });
    expect(readFileSync(page, "utf8")).not.toContain("<img");
    expect(wordsOf(page)).toContain("Qubit __proto__");
    expect(JSON.stringify(chartsOf(page))).not.toContain("<img");
  });

  it.skipIf(!hasRealData)("reads a run of Qibocal's, without writing in it", () => {
    const run = join(REAL_DATA, "hardware", "cryoscope-run");
    const page = writeReport(run, { catalogue, output: temporaryFolder(), fit: true });
    expect(wordsOf(page)).toMatch(/qw11q.*Qubit B2/);
    expect(chartsOf(page).length).toBeGreaterThan(0);
    expect(readdirSync(run).sort()).toEqual(["data", "meta.json"]);
  });
});

describe("a report's files", () => {
  it("never replace another program's page", () => {
    const { folder } = oneTask();
    writeFileSync(join(folder, "index.html"), "theirs");
    expect(basename(writeReport(folder, { catalogue }))).toBe("qcal-report.html");
    const output = join(folder, "index.html");
    expect(() => writeReport(folder, { catalogue, output })).toThrow(/will not replace/);
    expect(readFileSync(output, "utf8")).toBe("theirs");
  });

  it("replace an earlier report, and leave none of its parts", () => {
    const writer = oneTask();
    const first = writeReport(writer.folder, { catalogue });
    storeTask(writer, { id: "t1", iteration: 1, action: 0, targets: { 1: good() } });
    expect(writeReport(writer.folder, { catalogue })).toBe(first);
    const files = readdirSync(join(writer.folder, "index_files"));
    expect(files.filter((name) => name.startsWith("part-"))).toHaveLength(1);
  });

  it("name the way out where they cannot be written", () => {
    const { folder } = oneTask();
    const write = () => writeReport(folder, { catalogue, output: join(folder, "meta.json", "x") });
    expect(write).toThrow(StorageError);
    expect(write).toThrow(/-o/);
  });
});
