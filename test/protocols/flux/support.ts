import { expect } from "vitest";
import { Random } from "../../../src/base/random.js";
import { withChanges } from "../../../src/platform/parameters.js";
import { randomDevice, randomPair, simulated } from "../../support/simulator.js";

export function mapOf(widthMHz, stepMHz, bias_width, bias_step) {
  return { freq_width: widthMHz * 1e6, freq_step: stepMHz * 1e6, bias_width, bias_step };
}

/** A random qubit, parked `off` volts from its sweetspot. `beliefs` may depend on the truth. */
export function parked(seed, off, fixed = {}, beliefs = () => ({})) {
  const random = new Random(seed);
  const device = randomDevice(random, { asymmetry: random.uniform(0.2, 0.45), ...fixed });
  const truth = device.qubits[0];
  const believed = { sweetspot: truth.sweetspot + off, ...beliefs(truth) };
  return { truth, ...simulated(device, { beliefs: { qubits: { 0: believed } } }) };
}

/** Qubit 0 feels `element` flux quanta for each volt on qubit 1's line. */
export function crosstalking(seed, element, fixed = {}) {
  const device = randomPair(new Random(seed), fixed);
  const truth = { ...device.qubits[0], crosstalk: { 1: element } };
  return { truth, ...simulated({ qubits: { ...device.qubits, 0: truth } }) };
}

/** The same chip, with a judgement's updates in its platform and its instruments. */
export function updated(chip, { updates }) {
  const owner = { kind: "qubits", id: "0" };
  const changes = updates.map(({ parameter, to }) => ({ owner, parameter, from: null, to }));
  const { qubits } = withChanges(chip.platform.parameters, changes);
  return simulated({ qubits: { 0: chip.truth } }, { beliefs: { qubits } });
}

/** Koch's transmon, `off` volts from its sweetspot. */
export function frequencyAt({ frequency, anharmonicity, asymmetry, flux_per_volt }, off) {
  const angle = Math.PI * flux_per_volt * off;
  const josephson = Math.hypot(Math.cos(angle), asymmetry * Math.sin(angle));
  return (frequency - anharmonicity) * Math.sqrt(josephson) + anharmonicity;
}

export function expectRecovered({ verdict, reasons, results }, hidden) {
  expect(verdict, reasons.join("; ")).toBe("good");
  for (const [name, value] of Object.entries(hidden)) {
    expect(Math.abs(results[name].value - value), name).toBeLessThan(4 * results[name].error);
  }
}

export function expectRefused({ verdict, updates, reasons }, reason = /./) {
  expect(verdict).not.toBe("good");
  expect(updates).toEqual([]);
  expect(reasons.join("; ")).toMatch(reason);
}
