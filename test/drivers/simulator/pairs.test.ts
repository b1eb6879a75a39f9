import { describe, expect, it } from "vitest";
import { starChip } from "../../../src/drivers/simulator/design/stars.js";
import { Pair } from "../../../src/platform/pair.js";
import { configure, wait } from "../../../src/pulses/instructions.js";
import { together } from "../../../src/pulses/schedule.js";
import { angle, mean, phase, QUBIT, rig, UNDYING, wrapped } from "./rig.js";

const CZ = [
  [1, 0, 0, 0],
  [0, 1, 0, 0],
  [0, 0, 1, 0],
  [0, 0, 0, -1],
];
const ISWAP = [
  [1, 0, 0, 0],
  [0, 0, [0, 1], 0],
  [0, [0, 1], 0, 0],
  [0, 0, 0, 1],
];
const G = 4e6;

function pairOf(keys = UNDYING, coupler = { coupler_flux_per_volt: 0 }) {
  const qubit = { ...QUBIT, flux_per_volt: 0.8, asymmetry: 0, readout_noise: 0.001, ...keys };
  const qubits = { 0: qubit, 1: { ...qubit, frequency: 5.6e9, crosstalk: { 0: 0.04 } } };
  return rig({ qubits, pairs: { "0-1": { coupling: G, ...coupler } } });
}

/** The volts that bring qubit 1 down to this frequency. */
const voltsFor = (frequency) => Math.acos(((frequency + 0.25e9) / 5.85e9) ** 2) / (0.8 * Math.PI);

describe("a coupled pair", () => {
  const { qubits, state } = pairOf();
  const [low, high] = qubits;

  it("swaps one excitation at 2 g where the qubits meet", () => {
    for (const time of [20, 62, 125]) {
      const rho = state([high.square("flux", voltsFor(5e9), time)], { "01": 1 });
      expect(Math.abs(rho("10").i - Math.sin(angle(G, time)) ** 2)).toBeLessThan(2e-3);
    }
  });

  it("leaks from 11 to 02 at 2 sqrt(2) g, one anharmonicity higher", () => {
    for (const time of [20, 44, 88]) {
      const rho = state([high.square("flux", voltsFor(5.25e9), time)], { "11": 1 });
      expect(Math.abs(rho("02").i - Math.sin(angle(Math.SQRT2 * G, time)) ** 2)).toBeLessThan(5e-3);
    }
  });

  it("idles at device.yml's frequencies, with the ZZ of perturbation theory", () => {
    const rho = state([wait(5000)], { "00": 0.5, "01": 0.5, "10": 0.5, "11": 0.5 });
    const zz = 2 * G ** 2 * (1 / (600e6 + 250e6) - 1 / (600e6 - 250e6));
    expect(phase(rho("10", "00"))).toBeCloseTo(0, 3);
    expect(phase(rho("01", "00"))).toBeCloseTo(0, 3);
    expect(phase(rho("11", "00"))).toBeCloseTo(-angle(zz, 5000), 2);
  });

  it("splits a line in two, 2 g apart, when it is biased onto the crossing", () => {
    const excited = [-G, 0, G].map((offset) => {
      const tone = [high.tune("drive", 5e9 + offset), high.square("drive", 0.005, 1414)];
      return 1 - state([high.bias(voltsFor(5e9)), tone])("00").i;
    });
    expect(excited[1]).toBeLessThan(0.05);
    expect(Math.min(excited[0], excited[2])).toBeGreaterThan(0.9);
  });

  it("feels a neighbour's line by its crosstalk, from bias and from pulses", () => {
    const { gate } = pairOf();
    const shift = 5.85e9 * (Math.sqrt(Math.cos(Math.PI * 0.04 * 0.5)) - 1);
    for (const schedule of [[low.bias(0.5), wait(50)], [low.square("flux", 0.5, 50)]]) {
      const rho = gate(["1"], schedule).from({ 0: Math.SQRT1_2, 1: Math.SQRT1_2 });
      expect(wrapped(phase(rho("1", "0")) + angle(shift, 50))).toBeCloseTo(0, 6);
    }
  });

  it("has more ZZ, and lower qubits, as its coupler comes down", () => {
    const tunable = pairOf(UNDYING, {});
    const lowered = [configure("0-1/coupler", "bias", 0.4), wait(10)];
    const even = { "00": 0.5, "01": 0.5, "10": 0.5, "11": 0.5 };
    const [idle, open] = [[wait(10)], lowered].map((schedule) => tunable.state(schedule, even));
    const zz = (rho) => phase(rho("11", "10")) - phase(rho("01", "00"));
    expect(zz(open) / zz(idle)).toBeGreaterThan(2);
    expect(phase(open("10", "00"))).toBeGreaterThan(0.05);
  });
});

describe("the star of five", () => {
  const { platform, gate, qubits, sweep } = rig(starChip(5));
  const pairs = platform.layout.pairs.map((pair) => new Pair(pair.qubits, platform));
  const ids = (pair) => pair.qubits.map(({ id }) => id);

  it("has a CZ and an iSWAP to be found on every pair", () => {
    for (const pair of pairs) {
      expect(gate(ids(pair), pair.cz()).fidelity(CZ)).toBeGreaterThan(0.99);
      const turns = pair.phases("iSWAP").map((turn, k) => pair.qubits[k].rz(turn));
      expect(gate(ids(pair), [pair.pulses("iSWAP"), turns]).fidelity(ISWAP)).toBeGreaterThan(0.96);
    }
  });

  it("gives a fidelity of 0.4 between a CZ and doing nothing", () => {
    expect(gate(["0", "2"], []).fidelity(CZ)).toBeCloseTo(0.4, 9);
  });

  it("entangles three qubits, whose shots then agree", async () => {
    const [a, b, centre] = qubits;
    const y = (qubit, sign) => qubit.rx90({ phase: (sign * Math.PI) / 2 });
    const copyTo = (qubit, pair) => [y(qubit, -1), pair.cz(), y(qubit, 1)];
    const read = together(a.measure(), b.measure(), centre.measure());
    const ghz = [y(centre, 1), copyTo(a, pairs[0]), copyTo(b, pairs[1]), read];
    const [first, second, third] = await sweep([ghz], { averaged: false, shots: 4000 });
    expect(mean(third.i)).toBeCloseTo(0.5, 1);
    const agree = first.i.map((bit, shot) =>
      Number(bit === second.i[shot] && bit === third.i[shot]),
    );
    expect(mean(agree)).toBeGreaterThan(0.85);
  });
});
