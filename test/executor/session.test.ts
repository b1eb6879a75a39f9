import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError, InstrumentError, Interrupted, StorageError } from "../../src/base/errors.js";
import { disjointGroups, footprint } from "../../src/executor/jobs.js";
import { targetOf } from "../../src/platform/platform.js";
import { temporaryFolder } from "../support/folders.js";
import { ToyDriver, measuredQubits, runToy, toyPlatform } from "./toy.js";

const played = (driver) =>
  driver.jobs.map((job) => job.experiments.map((each) => measuredQubits(each).join("-")));
const never = () => new Promise(() => undefined);
const plain = (value) => JSON.parse(JSON.stringify(value));

describe("jobs", () => {
  it("join single qubits, and keep apart pairs that share one and users of the pump", async () => {
    const driver = new ToyDriver();
    const pumped = { id: "look", targets: [0, 3], parameters: { pump: true } };
    await runToy([{ id: "fine" }, { id: "joint" }, pumped], driver);
    expect(played(driver)).toEqual([["0", "1", "2", "3"], ["0-1", "2-3"], ["1-2"], ["0"], ["3"]]);
    expect(driver.jobs.map((job) => job.elapsed)).toEqual([0, 1000, 2000, 3000, 4000]);
  });

  it("count both qubits of a coupler as taken", () => {
    const layout = { qubits: ["a", "b", "c"], pairs: [{ qubits: ["b", "c"], coupler: true }] };
    expect([...footprint(targetOf("a"), ["b-c/coupler"], layout)]).toEqual(["a", "b", "c"]);
  });

  it("hold every experiment once, and no qubit twice", () => {
    const sets = fc.array(fc.uniqueArray(fc.constantFrom(..."abcdef"), { minLength: 1 }));
    const property = fc.property(sets, (lists) => {
      const items = lists.map((list) => ({ qubits: new Set(list) }));
      const groups = disjointGroups(items);
      expect(
        groups
          .flat()
          .map((item) => items.indexOf(item))
          .sort((a, b) => a - b),
      ).toEqual([...items.keys()]);
      for (const group of groups) {
        const qubits = group.flatMap((item) => [...item.qubits]);
        expect(new Set(qubits).size).toBe(qubits.length);
      }
    });
    fc.assert(property, { seed: 1 });
  });

  it("draw a target's noise from the seed, whatever other targets there are", async () => {
    const found = async (options) =>
      (await runToy([{ id: "fine" }], new ToyDriver(), options)).parameters.qubits[2]
        .drive_frequency;
    expect(await found({ targets: [2] })).toBe(await found({}));
    expect(await found({ seed: 2 })).not.toBe(await found({}));
  });
});

describe("one target's trouble", () => {
  it("stays its own: a fit that throws, a pulse past full scale, a refusal", async () => {
    const driver = new ToyDriver({}, (job) => {
      if (job.experiments.flatMap(measuredQubits).includes("3")) throw new InputError("no wire");
    });
    const platform = toyPlatform({}, { 2: { readout_amplitude: 1.5 } });
    const run = await runToy([{ id: "fragile" }], driver, { platform });
    expect(run.story).toEqual(["fragile: 0 good, 1 bad, 2 bad, 3 bad"]);
    expect(Object.values(run.tasks[0].targets).map(({ reasons }) => reasons.join())).toEqual([
      "",
      expect.stringContaining("the fit failed"),
      expect.stringContaining("1.5"),
      "no wire",
    ]);
    expect(played(driver).flat()).not.toContain("2");
  });
});

describe("a run that breaks", () => {
  const actions = [{ id: "coarse" }, { id: "fine", parameters: { nshots: 1 } }];
  const atSecondJob = (act) => new ToyDriver({}, (_, count) => (count === 2 ? act() : undefined));

  it("gives up on a driver that hangs, and keeps what it has", async () => {
    const driver = atSecondJob(never);
    const run = await runToy(actions, driver, { timeout: 0.05, targets: [0] });
    expect(run.failure).toBeInstanceOf(InstrumentError);
    expect(run.tasks.map((task) => task.status)).toEqual(["completed", "failed"]);
    expect([run.meta.state, driver.connected, existsSync(run.report)]).toEqual([
      "failed",
      false,
      true,
    ]);
  });

  it("disconnects, reports and applies nothing when it is interrupted", async () => {
    const controller = new AbortController();
    const driver = atSecondJob(() => (controller.abort(), never()));
    const apply = () => expect.unreachable();
    const run = await runToy(actions, driver, { signal: controller.signal, apply });
    expect(run.failure).toBeInstanceOf(Interrupted);
    expect([run.meta.state, driver.connected, existsSync(run.report)]).toEqual([
      "interrupted",
      false,
      true,
    ]);
  });

  it("refuses readings of the wrong size", async () => {
    const driver = new ToyDriver();
    const two = new Float64Array(2);
    driver.execute = async () => ({
      readings: [[{ channel: "0/readout", i: two, q: two }]],
      deviceTime: 1,
    });
    const run = await runToy(actions, driver, { targets: [0] });
    expect(run.failure.message).toContain("2 values for 0/readout in place of 1");
  });

  it("stops at a file that it cannot write, and uses none of that task", async () => {
    const folder = join(temporaryFolder(), "run");
    const driver = atSecondJob(
      () => void mkdirSync(join(folder, "data/fine-0/data.npz/x"), { recursive: true }),
    );
    const run = await runToy(actions, driver, { folder });
    expect(run.failure).toBeInstanceOf(StorageError);
    expect(run.tasks).toHaveLength(1);
    expect(existsSync(join(folder, "data/coarse-0/results.json"))).toBe(true);
  });

  it("is resumed from any job to the numbers of an unbroken run, measuring nothing twice", async () => {
    const card = [
      { id: "coarse", repair_only: true },
      {
        id: "fine",
        needs: ["coarse"],
        check: { tolerance: 100 },
        retry: 2,
        parameters: { span: 1e5 },
      },
      { id: "look", needs: ["fine"], update: false },
    ];
    const offsets = { 1: 3e5, 2: 5.3e6, 3: null };
    const whole = new ToyDriver(offsets);
    const unbroken = await runToy(card, whole);
    for (let last = 1; last <= whole.jobs.length; last++) {
      const platform = toyPlatform();
      const dying = new ToyDriver(offsets, (_, count) =>
        count === last ? Promise.reject(new Error("gone")) : undefined,
      );
      const { directory, tasks } = await runToy(card, dying, { platform });
      // As if it had died before its last fit, too.
      const fitted = tasks.at(-2);
      if (fitted)
        rmSync(join(directory, "data", `${fitted.id}-${fitted.iteration}`, "results.json"));
      const driver = new ToyDriver(offsets);
      const resumed = await runToy(card, driver, { platform, resume: directory });
      expect(plain(resumed.tasks)).toEqual(plain(unbroken.tasks));
      expect(resumed.parameters).toEqual(unbroken.parameters);
      expect(driver.jobs).toHaveLength(whole.jobs.length - last + 1);
    }
  });
});

describe("the device", () => {
  it("plays the next job before the last task's results are written", async () => {
    const folder = join(temporaryFolder(), "run");
    let atStart;
    const driver = new ToyDriver({}, (_, count) => {
      if (count === 2) atStart = readdirSync(join(folder, "data/fine-0"));
    });
    await runToy([{ id: "fine" }, { id: "look" }], driver, { folder });
    expect(atStart).toContain("data.npz");
    expect(atStart).not.toContain("results.json");
  });

  it("is told of in the log", async () => {
    const { directory } = await runToy([{ id: "fine" }]);
    const lines = readFileSync(join(directory, "log.jsonl"), "utf8").trim().split("\n");
    expect(lines.map((line) => JSON.parse(line).msg)).toEqual([
      "run started",
      "task started",
      "task finished",
      "run finished",
    ]);
  });
});
