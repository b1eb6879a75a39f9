import { describe, expect, it } from "vitest";
import { Random } from "../../../src/base/random.js";
import { targetOf } from "../../../src/platform/platform.js";
import { acquire } from "../../../src/protocols/acquire.js";
import { createCatalogue } from "../../../src/protocols/catalogue.js";
import { judge } from "../../../src/protocols/judge.js";
import { calibrate } from "../../support/protocols.js";
import { believing, randomQubit, simulated } from "../../support/simulator.js";
import { CASES, chipFor, playing, runCase } from "./cases.js";

const catalogue = createCatalogue();

/** The healthy chip of a case, with what the case wrote. */
async function afterwards(name: string, number: number, changes = {}) {
  const outcome = await runCase(name, number, changes);
  const { driver, platform } = chipFor(name, number);
  return {
    ...outcome,
    tuned: playing(driver, believing(platform, { qubits: { 0: outcome.written } })),
  };
}

const characterize = (chip) => calibrate(chip, "readout_characterization", { nshots: 1500 });

describe("the threshold after an update", () => {
  it.each([
    "dispersive_shift",
    "resonator_frequency",
    "resonator_amplitude",
    "resonator_optimization",
  ])("%s writes one that fits the new tone, also among glitches", async (name) => {
    const { verdict, reasons, tuned } = await afterwards(name, 3, {
      device: { outlier_rate: 0.03 },
    });
    expect([verdict, ...reasons]).toEqual(["good"]);
    const check = await characterize(tuned);
    expect(check.verdict).toBe("good");
    expect(check.results.assignment_fidelity.value).toBeGreaterThan(0.93);
  });

  it.each([
    "time_of_flight_readout",
    "resonator_spectroscopy of a cavity",
    "resonator_punchout",
    "calibrate_state_discrimination",
    "twpa_power",
  ])("%s says that it is stale", async (name) => {
    const { verdict, reasons } = await runCase(name, 3);
    expect(verdict).toBe("good");
    expect(reasons.join()).toContain("run single_shot_classification next");
  });

  it("is not called stale where the time of flight was right", async () => {
    const chip = simulated({ qubits: { 0: randomQubit(new Random(1)) } });
    expect((await calibrate(chip, "time_of_flight_readout", {})).reasons).toEqual([]);
  });

  it("is found out by readout_characterization when it is stale", async () => {
    const { driver, platform } = chipFor("resonator_frequency", 0);
    const weaker = believing(platform, { qubits: { 0: { readout_amplitude: 0.06 } } });
    const { verdict, reasons } = await characterize(playing(driver, weaker));
    expect(verdict).toBe("doubtful");
    expect(reasons[0]).toContain("run single_shot_classification");
  });
});

it("the kernel raises the fidelity of a slow resonator", async () => {
  const chip = simulated({ qubits: { 0: randomQubit(new Random(2), { linewidth: 0.3e6 }) } });
  const { written } = await calibrate(chip, "calibrate_state_discrimination", { nshots: 30_000 });
  const weighted = playing(chip.driver, believing(chip.platform, { qubits: { 0: written } }));
  const [before, after] = await Promise.all(
    [chip, weighted].map(async (each) => {
      const { results } = await calibrate(each, "single_shot_classification", { nshots: 20_000 });
      return results.assignment_fidelity;
    }),
  );
  expect(after.value - before.value).toBeGreaterThan(4 * Math.hypot(before.error, after.error));
});

describe("a sweep that misses", () => {
  it.each([
    [
      "resonator_amplitude",
      { amplitude_start: 0.01, amplitude_stop: 0.08, amplitude_step: 0.01 },
      /edge/,
    ],
    ["resonator_frequency", { freq_width: 60e6, freq_step: 6e6 }, /no wider than the step/],
    [
      "twpa_power",
      { twpa_pow_width: 20, twpa_pow_step: 0.5, twpa_pow_center: -25 },
      /better than another|edge/,
    ],
    [
      "resonator_punchout",
      { min_amp: 0.03, max_amp: 0.26, step_amp: 0.02 },
      /still moves|does not move/,
    ],
    ["time_of_flight_readout", { window_start: 500 }, /when the window opens/],
  ])("%s is not good with %j", async (name, parameters, reason) => {
    const { verdict, reasons, updates } = await runCase(name, 0, { parameters });
    expect(verdict).not.toBe("good");
    expect(reasons[0]).toMatch(reason);
    expect(updates).toEqual([]);
  });

  it("moves only the axis whose optimum is at the edge, and then finds it", async () => {
    const { truth } = chipFor("twpa_calibration", 0);
    const parameters = { twpa_pow_center: truth.twpa_power - 3 };
    const { findings, dataset } = await runCase("twpa_calibration", 0, { parameters });
    const changes = catalogue.get("twpa_calibration").protocol.retry(findings[0].remedy, dataset);
    expect(Object.keys(changes)).toEqual(["twpa_pow_center"]);
    const second = await runCase("twpa_calibration", 0, { parameters: changes });
    expect(second.verdict).toBe("good");
  });
});

it("a shared pump is set once, for every qubit behind it", async () => {
  const random = new Random(3);
  const pumps = [-5, -5, -5, -7].map((twpa_power) =>
    randomQubit(random, { twpa_gain: 15, twpa_power }),
  );
  const { platform, play } = simulated({ qubits: { ...pumps } });
  const operation = catalogue.get("twpa_power");
  const targets = ["0", "1", "3"].map((id) => targetOf(id));
  const written = await Promise.all(
    targets.map(async (target) => {
      const options = {
        platform,
        target,
        targets,
        play,
        seed: target.key,
        parameters: CASES.twpa_power.parameters,
      };
      const { verdict, updates } = judge(operation.protocol, await acquire(operation, options));
      expect(verdict).toBe("good");
      return updates.map(({ qubit }) => qubit);
    }),
  );
  expect(written).toEqual([["0", "1", "2"], [], ["3"]]);
});
