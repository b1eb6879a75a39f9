import { expect, it } from "vitest";
import { Random } from "../../../src/base/random.js";
import { createCatalogue } from "../../../src/protocols/catalogue.js";
import { judge } from "../../../src/protocols/judge.js";
import { calibrate, sweepOf } from "../../support/protocols.js";
import { randomDevice, simulated } from "../../support/simulator.js";
import { pull } from "../../support/synthetic.js";

const chip = (fixed = {}) =>
  simulated(randomDevice(new Random("decays"), { t1: 40e3, t2: 30e3, ...fixed }));
const T1 = sweepOf("delay_before_readout", 0, 160e3, 30);
const BETWEEN = sweepOf("delay_between_pulses", 0, 90e3, 30);

it.each([
  ["t1", "t1", T1, 40e3],
  ["t2", "t2", BETWEEN, 30e3],
  ["spin_echo", "t2_spin_echo", BETWEEN, 30e3],
])("%s measures on until it has the precision asked for", async (name, result, sweep, truth) => {
  const errorOf = ({ results }) => results[result].error / results[result].value;
  const plain = await calibrate(chip(), name, { ...sweep, nshots: 300 });
  const precision = errorOf(plain) / 2;
  const precise = await calibrate(chip(), name, { ...sweep, nshots: 300, precision });
  expect(errorOf(precise)).toBeLessThan(1.1 * precision);
  expect(pull(precise.results[result], truth)).toBeLessThan(3.5);
});

it.each([0, 10e3, 40e3, 80e3, 120e3])(
  "a rest of %d ns gives no T1 that is wrong beyond its error",
  async (relaxation_time) => {
    const { verdict, results } = await calibrate(chip(), "t1", { ...T1, relaxation_time });
    expect(verdict !== "good" || pull(results.t1, 40e3) < 4).toBe(true);
  },
);

it("accepts a rest of 0 where the data show that the qubit was reset", async () => {
  const { dataset } = await calibrate(chip(), "t1", T1);
  const reset = { ...dataset, parameters: { ...dataset.parameters, relaxation_time: 0 } };
  expect(judge(createCatalogue().get("t1").protocol, reset).verdict).toBe("good");
});

it("finds a Gaussian Ramsey decay under slow noise, and an echo that outlasts it", async () => {
  const sigma = 30e3;
  const noisy = chip({ quasi_static_dephasing: sigma });
  const ramsey = await calibrate(noisy, "ramsey", {
    ...sweepOf("delay_between_pulses", 0, 20e3, 80),
    detuning: 5e5,
  });
  const envelope = (t) => Math.exp(-t / 30e3 - (2 * Math.PI * sigma * 1e-9 * t) ** 2 / 2);
  expect(ramsey.verdict).toBe("good");
  expect(envelope(ramsey.written.t2)).toBeCloseTo(1 / Math.E, 1);
  expect(
    pull((await calibrate(noisy, "spin_echo", BETWEEN)).results.t2_spin_echo, 30e3),
  ).toBeLessThan(3.5);
});

it.each([3e6, -5e6])("finds a qubit %d Hz away with a step that undersamples it", async (jump) => {
  const device = chip();
  const { frequency } = device.device.qubits[0];
  const moved = simulated(randomDevice(new Random("decays"), { t1: 40e3, t2: 30e3 }), {
    beliefs: { qubits: { 0: { drive_frequency: frequency - jump } } },
  });
  const { verdict, results } = await calibrate(moved, "ramsey", {
    ...sweepOf("delay_between_pulses", 0, 30e3, 40),
    detuning: 2e5,
  });
  expect(verdict).toBe("good");
  expect(pull(results.frequency, frequency)).toBeLessThan(4);
});
