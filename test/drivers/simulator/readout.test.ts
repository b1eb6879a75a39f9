import { describe, expect, it } from "vitest";
import { configure, wait } from "../../../src/pulses/instructions.js";
import { together } from "../../../src/pulses/schedule.js";
import { linspace } from "../../../src/pulses/sweep.js";
import { mean, oneQubit, QUBIT, spread, UNDYING } from "./rig.js";

const IQ = { acquisition: "integration" };
const FREQUENCIES = [...linspace(7.19e9, 7.21e9, 401)];

/** The magnitude against the readout frequency. */
async function line({ qubit, sweep }, before = [], amplitude = 0.05) {
  const schedules = FREQUENCIES.map((f) => [
    qubit.tune("readout", f),
    before,
    qubit.measure({ amplitude }),
  ]);
  const [{ i, q }] = await sweep(schedules, IQ);
  return Array.from(i, (value, k) => Math.hypot(value, q[k]));
}
const dip = (sizes) => FREQUENCIES[sizes.indexOf(Math.min(...sizes))];

describe("the resonator", () => {
  const setup = oneQubit({ flux_per_volt: 0.8 });
  const { qubit } = setup;

  it("is dressed at low power, 2 chi lower for each level, and bare at high power", async () => {
    expect(dip(await line(setup))).toBe(7.2e9);
    expect(dip(await line(setup, qubit.rx()))).toBe(7.2e9 - 1.5e6);
    expect(dip(await line(setup, [qubit.rx(), qubit.rx12()]))).toBe(7.2e9 - 3e6);
    expect(dip(await line(setup, qubit.rx(), 0.5))).toBe(7.2e9 - 3e6);
    const attenuated = configure(qubit.channel("readout"), "attenuation", 20);
    expect(dip(await line(setup, attenuated, 0.5))).toBe(7.2e9);
  });

  it("is a peak of the stated width in a 3D cavity", async () => {
    const sizes = await line(oneQubit({}, { layout: { resonator_type: "3D" } }));
    const top = Math.max(...sizes);
    expect(FREQUENCIES[sizes.indexOf(top)]).toBe(7.2e9);
    expect(sizes.filter((size) => size > top / Math.SQRT2).length * 50e3).toBeCloseTo(1.8e6, -5.3);
  });

  it("follows its qubit as g^2 / delta, under a bias or a pulse", async () => {
    const lowered = 5.25e9 * (Math.cos(0.32 * Math.PI) ** 2 * 0.91 + 0.09) ** 0.25 - 0.25e9;
    const expected = 7.197e9 + (3e6 * 2.197e9) / (7.197e9 - lowered);
    const held = { kind: "offset", channel: qubit.channel("flux"), i: 0.4, q: 0 };
    for (const flux of [qubit.bias(0.4), held]) {
      expect(Math.abs(dip(await line(setup, flux)) - expected)).toBeLessThan(30e3);
    }
  });

  it("returns most with the amplifier's best pump", async () => {
    const pumped = oneQubit({ twpa_gain: 20 });
    const off = configure(pumped.qubit.channel("twpa"), "power", -30);
    expect((await line(pumped, off))[0] / (await line(pumped))[0]).toBeCloseTo(0.1, 3);
  });
});

describe("shots", () => {
  const { qubit, sweep } = oneQubit({ t1: 5000, t2: 5000 });
  const half = [qubit.rx90(), qubit.measure()];

  it.each(["integration", "discrimination"])(
    "average, in %s, as single shots do",
    async (acquisition) => {
      const [single] = await sweep([half], { acquisition, averaged: false, shots: 40_000 });
      const [means] = await sweep(Array(2000).fill(half), { acquisition, shots: 50 });
      for (const part of acquisition === "integration" ? ["i", "q"] : ["i"]) {
        const width = spread(single[part]);
        expect(Math.abs(mean(means[part]) - mean(single[part]))).toBeLessThan(0.02 * width);
        expect((spread(means[part]) * Math.sqrt(50)) / width).toBeCloseTo(1, 1);
      }
    },
  );

  it("carry noise that falls as the root of the window", async () => {
    const schedules = [1000, 4000].map((duration) => [qubit.measure({ duration })]);
    const [{ q }] = await sweep(schedules, { ...IQ, averaged: false, shots: 10_000 });
    expect(spread(q.subarray(0, 10_000))).toBeCloseTo(0.012, 3);
    expect(spread(q.subarray(10_000))).toBeCloseTo(0.006, 3);
  });

  it("collapse the qubit, which decays for as long as it is read", async () => {
    const quiet = oneQubit({ t1: 20_000, t2: 20_000, readout_noise: 0.001 });
    const twice = [quiet.qubit.rx90(), quiet.qubit.measure(), quiet.qubit.measure()];
    const [first, second] = await quiet.sweep([twice], { averaged: false, shots: 40_000 });
    const after = (bit) => mean(second.i.filter((_, shot) => first.i[shot] === bit));
    expect(after(0)).toBe(0);
    expect(after(1)).toBeCloseTo(Math.exp(-1000 / 20_000), 2);
    const [, averaged] = await quiet.sweep([twice]);
    expect(averaged.i[0]).toBeCloseTo(mean(second.i), 2);
  });

  it("disturb the qubit more at high power", async () => {
    const fragile = oneQubit({ ...UNDYING, induced_rate: 0.001 });
    const after = (amplitude) => [
      fragile.qubit.rx(),
      fragile.qubit.measure({ amplitude }),
      fragile.qubit.measure(),
    ];
    const [, { i }] = await fragile.sweep([0.05, 0.25].map(after));
    expect(i[0] - i[1]).toBeGreaterThan(0.1);
  });

  it("start from what too short a rest has left", async () => {
    const quiet = oneQubit({ readout_noise: 0.001 }, { qubit: { readout_duration: 400 } });
    const flip = [quiet.qubit.rx(), quiet.qubit.measure()];
    const excited = async (relaxation) => (await quiet.sweep([flip], { relaxation }))[0].i[0];
    // The steady state of p = 1 - r p, where a share r outlives the rest.
    const left = Math.exp(-20_400 / QUBIT.t1);
    expect((await excited(20_000)) / (await excited(1e6))).toBeCloseTo(1 / (1 + left), 2);
  });

  it("see a drive that goes on during the measurement", async () => {
    const saturate = together(
      qubit.square("drive", 0.02, 40_000),
      qubit.measure({ duration: 40_000 }),
    );
    const [driven, idle] = (await sweep([saturate, [qubit.measure({ duration: 40_000 })]], IQ))[0]
      .i;
    expect(driven - idle).toBeGreaterThan(1e-3);
  });

  it("glitch at the outlier rate", async () => {
    const glitchy = oneQubit({ outlier_rate: 0.05 });
    const [{ q }] = await glitchy.sweep(Array(2000).fill([glitchy.qubit.measure()]), IQ);
    expect(mean(q.map((value) => Number(Math.abs(value) > 1e-4)))).toBeCloseTo(0.05, 1.7);
  });
});

describe("traces", () => {
  const keys = { time_of_flight: 240, input_offset_i: 0.003 };
  const { qubit, sweep } = oneQubit(keys);
  const late = (time) => configure(qubit.channel("readout"), "time_of_flight", time);

  it("show the input offset until the tone returns, and then the resonator ringing up", async () => {
    const [{ i }] = await sweep([[late(0), qubit.measure()]], { acquisition: "trace" });
    expect(i[239]).toBeCloseTo(0.003, 4);
    for (const time of [1, 100, 700]) {
      const field = 1 - Math.exp(-Math.PI * 1.8e-3 * time);
      expect(i[239 + time]).toBeCloseTo(0.003 + 0.1 * (1 - 0.8 * field), 4);
    }
  });

  it("integrate to the IQ point, through the kernel", async () => {
    const kernel = [0, 0, 0, 2];
    const weighted = oneQubit(keys, { qubit: { kernel } });
    const excite = [[qubit.rx(), qubit.measure()]];
    const [trace] = await sweep(excite, { acquisition: "trace" });
    const [point] = await weighted.sweep(excite, IQ);
    // The second half alone, times -i sqrt(2).
    expect(point.i[0]).toBeCloseTo(mean(trace.q.subarray(500)) / Math.SQRT2, 4);
    expect(point.q[0]).toBeCloseTo(-(mean(trace.i.subarray(500)) - 0.003) / Math.SQRT2, 4);
  });

  it("lose the part of the tone that a wrong time of flight misses", async () => {
    const far = qubit.tune("readout", 9e9);
    const [{ i }] = await sweep(
      [240, 0, 640].map((time) => [far, late(time), qubit.measure()]),
      IQ,
    );
    expect(Array.from(i, (value) => Number(value.toFixed(3)))).toEqual([0.1, 0.076, 0.06]);
  });

  it("hear a tone that is held as an offset", async () => {
    const held = (i) => ({ kind: "offset", channel: qubit.channel("readout"), i, q: 0 });
    const split = [qubit.rx(), held(0.1), qubit.measure({ amplitude: 0 }), held(0), wait(4)];
    const [{ i }] = await sweep([split, [qubit.rx(), qubit.measure()]], IQ);
    expect(i[0]).toBeCloseTo(i[1], 5);
  });
});
