import { describe, expect, it } from "vitest";
import { BELIEVED, ToyDriver, runToy, toyPlatform } from "./toy.js";

const offsetOf = (run, id) => run.parameters.qubits[id].drive_frequency - BELIEVED;

describe("updates", () => {
  it("reach later tasks, and only when they are good", async () => {
    const actions = [{ id: "fine" }, { id: "look", parameters: { span: 10 } }];
    const run = await runToy(actions, new ToyDriver({ 0: 5e5, 1: 3e6 }), { targets: [0, 1] });
    expect(run.story).toEqual(["fine: 0 good, 1 doubtful", "look: 0 good, 1 doubtful"]);
    expect(offsetOf(run, 0)).toBeCloseTo(5e5, -1);
    expect(offsetOf(run, 1)).toBe(0);
  });

  it.each([
    ["the run", {}, { update: false }],
    ["the action", { update: false }, {}],
  ])("are withheld where %s says so", async (_, action, options) => {
    const run = await runToy([{ id: "fine", ...action }], new ToyDriver({ 0: 5e5 }), options);
    expect([run.status, offsetOf(run, 0), run.tasks[0].targets[0].updates]).toEqual([
      "good",
      0,
      [],
    ]);
  });

  it("are withheld past an expectation, a bound or the largest change", async () => {
    const bounds = { drive_frequency: { max_change: 3e5 }, "2.drive_frequency": { min: BELIEVED } };
    const run = await runToy(
      [{ id: "fine", expect: { frequency: { max: "5.0001 GHz" } } }],
      new ToyDriver({ 0: 2e5, 1: -4e5, 2: -1e5, 3: -1e5 }),
      { platform: toyPlatform({ bounds }) },
    );
    const reasons = [0, 1, 2, 3].map((id) => run.tasks[0].targets[id].reasons.join());
    expect(reasons).toEqual([
      expect.stringContaining("expects at most 5.0001 GHz"),
      expect.stringContaining("max_change is 300 kHz"),
      expect.stringContaining("allows at least 5 GHz"),
      "",
    ]);
    expect([0, 1, 2, 3].map((id) => offsetOf(run, id) !== 0)).toEqual([false, false, false, true]);
  });

  it("go to the platform's pair in whichever order the runcard names it", async () => {
    const run = await runToy([{ id: "joint", targets: [[1, 0]] }]);
    expect(run.parameters.pairs).toEqual({ "0-1": { zz: 7 } });
  });
});

describe("needs", () => {
  it("skips only a dead qubit's dependants, its pairs among them", async () => {
    const actions = [
      { id: "coarse" },
      { id: "fine", needs: ["coarse"], targets: [1] },
      { id: "joint", needs: ["fine"] },
      { id: "look", targets: [0] },
    ];
    const run = await runToy(actions, new ToyDriver({ 0: null }));
    expect(run.story.slice(2)).toEqual(["joint: 0-1 skipped, 1-2 good, 2-3 good", "look: 0 bad"]);
    expect(run.tasks[2].targets["0-1"].reasons).toEqual(['it needs "coarse", which was bad on 0']);
  });

  it("does not hold one pair's failure against its neighbour", async () => {
    const actions = [{ id: "joint" }, { id: "again", operation: "joint", needs: ["joint"] }];
    const run = await runToy(actions, new ToyDriver({ 2: 3e6 }));
    expect(run.story[1]).toBe("again: 0-1 good, 1-2 skipped, 2-3 good");
  });

  it("plays nothing for a task whose every target is skipped", async () => {
    const driver = new ToyDriver({ 0: null });
    const run = await runToy([{ id: "fine" }, { id: "look", needs: ["fine"] }], driver, {
      targets: [0],
    });
    expect([run.tasks[1].status, driver.jobs.length, run.status]).toEqual(["skipped", 1, "bad"]);
  });
});

describe("retry", () => {
  it("repeats only what was not good, each attempt building on the last", async () => {
    const actions = [{ id: "fine", retry: 5, parameters: { span: 1e5 } }];
    const run = await runToy(actions, new ToyDriver({ 1: 1.5e6 }), { targets: [0, 1] });
    expect(run.story).toEqual([
      "fine: 0 good, 1 doubtful",
      "fine retry: 1 doubtful",
      "fine retry: 1 good",
    ]);
    expect([run.status, run.tasks.map((task) => task.iteration)]).toEqual(["good", [0, 1, 2]]);
  });

  it("widens less where the instruments' limit is near, and then takes more shots", async () => {
    const driver = new ToyDriver({ 0: 2e7 });
    const platform = toyPlatform({ limits: { max_shots: 3000 } });
    await runToy([{ id: "fine", retry: 3, parameters: { span: 5e6 } }], driver, {
      targets: [0],
      platform,
    });
    const played = driver.jobs.map(({ experiments: [{ timeline, shots }] }) => [
      timeline(0).events[0].instruction.pulse.amplitude,
      shots,
    ]);
    expect(played).toEqual([
      [0.5, 1024],
      [1, 1024],
      [1, 2048],
      [1, 3000],
    ]);
  });
});

describe("checking before calibrating", () => {
  const checked = { id: "fine", needs: ["coarse"], check: { tolerance: "20 kHz", max_age: "1 s" } };
  const nightly = [{ id: "coarse", repair_only: true }, checked];

  it("scans nothing when all is well", async () => {
    const run = await runToy(nightly, new ToyDriver({ 0: 1e4 }), { targets: [0] });
    expect([run.story, run.status, offsetOf(run, 0)]).toEqual([["fine check: 0 in"], "good", 0]);
  });

  it("scans what is out, and goes up the graph for what makes no sense", async () => {
    const run = await runToy(nightly, new ToyDriver({ 1: 4e5, 2: 5.3e6, 3: null }));
    expect(run.story).toEqual([
      "fine check: 0 in, 1 out, 2 nonsense, 3 nonsense",
      "coarse repair: 2 good, 3 bad",
      "fine: 1 good, 2 good, 3 skipped",
    ]);
    expect(offsetOf(run, 2)).toBeCloseTo(5.3e6, -1);
  });

  it("scans an old calibration unchecked, and repairs it if that fails", async () => {
    const options = { targets: [0], ageOf: () => 2e9 };
    const run = await runToy(nightly, new ToyDriver({ 0: 5.3e6 }), options);
    expect(run.story).toEqual(["fine: 0 doubtful", "coarse repair: 0 good", "fine repair: 0 good"]);
    expect(run.status).toBe("good");
  });

  it("checks a side branch again when a repair has overwritten its value", async () => {
    const narrow = { ...checked, id: "other", operation: "fine", update: false };
    narrow.check = { tolerance: 1, span: 0.001 };
    const run = await runToy([...nightly, narrow], new ToyDriver({ 0: 4e5 }), { targets: [0] });
    expect(run.story.slice(2, 6)).toEqual([
      "other check: 0 nonsense",
      "coarse repair: 0 good",
      "fine check: 0 out",
      "fine repair: 0 good",
    ]);
    expect(offsetOf(run, 0)).toBeCloseTo(4e5, -1);
  });

  it("checks an earlier scan again after a later one has mended the target", async () => {
    const first = { id: "first", operation: "fine", update: false, check: checked.check };
    const actions = [first, { ...checked, needs: ["first"] }];
    const run = await runToy(actions, new ToyDriver({ 0: 4e5 }), { targets: [0, 1] });
    expect(run.story.slice(3)).toEqual(["fine: 0 good", "first check: 0 in"]);
  });

  it("repairs each ancestor once, however many checks fail", async () => {
    const hopeless = { ...checked, operation: "fine", parameters: { span: 1e-6 } };
    hopeless.check = { tolerance: 1, span: 1e-6 };
    const actions = [nightly[0], { ...hopeless, id: "a" }, { ...hopeless, id: "b" }];
    const run = await runToy(actions, new ToyDriver(), { targets: [0] });
    expect(run.story.filter((line) => line.startsWith("coarse"))).toHaveLength(1);
    expect(run.status).toBe("doubtful");
  });
});
