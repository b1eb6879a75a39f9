import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Random } from "../../../src/base/random.js";
import { shippedPath } from "../../../src/base/shipped.js";
import { QUBIT_KEYS, PAIR_KEYS, DRIFT_KEYS } from "../../../src/drivers/simulator/device-schema.js";
import { binomial } from "../../../src/drivers/simulator/draws.js";
import { driftedQubit } from "../../../src/drivers/simulator/drift.js";
import { createSimulator } from "../../../src/drivers/simulator/simulator.js";
import { channelSettings } from "../../../src/platform/channel-settings.js";
import { loadPlatform } from "../../../src/platform/load.js";
import { wait } from "../../../src/pulses/instructions.js";
import { temporaryFolder } from "../../support/folders.js";
import { angle, mean, oneQubit, QUBIT, rig, spread, UNDYING } from "./rig.js";

describe("the driver", () => {
  const { driver, platform, qubit, experiment } = oneQubit();
  const job = (...experiments) => ({
    experiments,
    channels: channelSettings(platform),
    elapsed: 0,
  });
  const half = (seed, points = 20) =>
    experiment(Array(points).fill([qubit.rx90(), qubit.measure()]), { seed, shots: 100 });

  it("gives an experiment the same numbers for its seed, whatever plays beside it", async () => {
    const alone = await driver.execute(job(half("a")));
    const beside = await driver.execute(job(half("b"), half("a")));
    expect(beside.readings[1]).toEqual(alone.readings[0]);
    expect(beside.readings[0]).not.toEqual(alone.readings[0]);
  });

  it("reports the device time of the job's longest experiment", async () => {
    const { deviceTime } = await driver.execute(job(half("a", 3), half("b", 5)));
    expect(deviceTime).toBe(5 * 100 * (40 + 1000 + 8 * QUBIT.t1));
  });

  it("stops in the middle of a long job when it is aborted", async () => {
    const endless = { ...half("a", 1), shape: [2e6], timeline: () => half("a", 1).timeline(0) };
    await expect(driver.execute(job(endless), AbortSignal.timeout(1))).rejects.toThrow();
  });

  it("drifts from device.yml as a function of its age and the run's device time", async () => {
    const drift = { frequency: 200e3, seed: 4, correlation_time: 1e15 };
    const ramsey = async (age, elapsed) => {
      const qubits = { 0: { ...QUBIT, ...UNDYING, readout_noise: 0 } };
      const drifting = rig({ qubits, drift: { ...drift, age } });
      const fringe = [qubit.rx90(), wait(2000), qubit.rx90(), qubit.measure()];
      const experiments = [drifting.experiment([fringe], { relaxation: 1e14, shots: 1e6 })];
      const channels = channelSettings(drifting.platform);
      const { readings } = await drifting.driver.execute({ experiments, channels, elapsed });
      const moved = driftedQubit(drifting.device, "0", elapsed).frequency - QUBIT.frequency;
      return { excited: readings[0][0].i[0], moved };
    };
    expect((await ramsey(0, 0)).moved).toBe(0);
    const later = await ramsey(1e15, 2e15);
    expect(Math.abs(later.moved)).toBeGreaterThan(20e3);
    expect(later.excited).toBeCloseTo(Math.cos(angle(later.moved, 2045) / 2) ** 2, 1.5);
    expect(await ramsey(3e15, 0)).toEqual(later);
  });
});

it.each([
  [20, 0.1],
  [1000, 0.002],
  [1000, 0.97],
  [1e6, 0.3],
])("draws %d trials at %d with a binomial's mean and variance", (trials, chance) => {
  const random = new Random("binomial");
  const counts = Array.from({ length: 20_000 }, () => binomial(random, trials, chance));
  const width = Math.sqrt(trials * chance * (1 - chance));
  expect(Math.abs(mean(counts) - trials * chance)).toBeLessThan(0.03 * width);
  expect(spread(counts) / width).toBeCloseTo(1, 1.4);
});

describe("device.yml", () => {
  function edited(from, to) {
    const folder = temporaryFolder();
    cpSync(shippedPath("platforms", "sim5"), folder, { recursive: true });
    const file = join(folder, "device.yml");
    writeFileSync(file, readFileSync(file, "utf8").replace(from, to));
    return () => createSimulator(loadPlatform(folder));
  }

  it.each([
    [/t2: \d+/, "t2: 1 ms", /device.yml:9:\d+: qubit 0 has t2 above 2 t1/],
    ["linewidth", "linewith", /device.yml:\d+:\d+: .*Did you mean "linewidth"/],
    ["0-2:", "0-7:", /device.yml:\d+:\d+: the pair "0-7" is not two qubits/],
    [/\n {2}4:/, "\n  5:", /qubit 4 of platform.yml is not in the device/],
    [/t1: \d+/, "t1: -5", /device.yml:8:\d+: .*t1/],
  ])("is refused at its line with %s changed to %s", (from, to, message) => {
    expect(edited(from, to)).toThrow(message);
  });

  const shipped = readdirSync(shippedPath("platforms"));
  it.each(shipped.filter((name) => !name.startsWith("zurich")))("of %s is accepted", (name) => {
    expect(() => createSimulator(loadPlatform(shippedPath("platforms", name)))).not.toThrow();
  });

  it("has every key in the manual", () => {
    const manual = readFileSync(shippedPath("docs", "simulator.md"), "utf8");
    const keys = Object.keys({ ...QUBIT_KEYS, ...PAIR_KEYS, ...DRIFT_KEYS });
    expect(keys.filter((key) => !manual.includes(`\`${key}\``))).toEqual([]);
  });
});
