import { describe, expect, it } from "vitest";
import { Random } from "../../../src/base/random.js";
import { play, wait } from "../../../src/pulses/instructions.js";
import { together } from "../../../src/pulses/schedule.js";
import { angle, oneQubit, phase, PLUS, QUBIT, size, UNDYING, wrapped } from "./rig.js";

describe("a driven qubit", () => {
  const { qubit, state } = oneQubit(UNDYING);
  const channel = qubit.channel("drive");

  it.each([0, 0.7e6, -2e6])("follows Rabi's formula when detuned by %d Hz", (detuning) => {
    const general = Math.hypot(1e6, detuning);
    for (const time of [100, 370, 2000]) {
      const tone = [qubit.tune("drive", 5e9 + detuning), qubit.square("drive", 0.01, time)];
      const expected = (1e6 / general) ** 2 * Math.sin(angle(general, time) / 2) ** 2;
      expect(Math.abs(state(tone)("1").i - expected)).toBeLessThan(3e-3);
    }
  });

  it("turns about x at phase 0 and about y at phase pi / 2", () => {
    expect(phase(state([qubit.rx90()])("1", "0"))).toBeCloseTo(-Math.PI / 2, 1);
    expect(phase(state([qubit.rx90({ phase: Math.PI / 2 })])("1", "0"))).toBeCloseTo(0, 1);
  });

  it("gains exp(-i delta t) on 1 when it is above its clock", () => {
    const rho = state([qubit.tune("drive", 5e9 - 1e6), wait(130)], PLUS);
    expect(phase(rho("1", "0"))).toBeCloseTo(-angle(1e6, 130), 9);
  });

  it("shows the two-photon line halfway to the 1-2 transition", () => {
    const second = (offset) =>
      state([qubit.tune("drive", 5e9 - 125e6 + offset), qubit.square("drive", 0.1, 884)])("2").i;
    // Its Rabi frequency is sqrt(2) Omega^2 / alpha = 0.566 MHz, and it lies 100 kHz low by Stark shifts.
    expect(second(-100e3)).toBeGreaterThan(0.95);
    expect(second(10e6)).toBeLessThan(0.01);
  });

  it("reaches level 2 through the 1-2 clock", () => {
    expect(state([qubit.rx(), qubit.rx12()])("2").i).toBeGreaterThan(0.995);
  });

  it("climbs the ladder under two long tones at once as a spin 1 would", () => {
    // Equal matrix elements on both transitions; level 2 fills as sin^4.
    const tones = together(
      qubit.square("drive", 0.01, 500),
      qubit.square("drive12", 0.01 / Math.SQRT2, 500),
    );
    expect(state(tones)("2").i).toBeCloseTo(Math.sin(angle(1e6, 500) / Math.sqrt(8)) ** 4, 2);
  });

  it("makes a better short gate with DRAG than without", () => {
    const short = oneQubit(UNDYING, { qubit: { drive_duration: 20 } });
    const error = (beta) =>
      1 -
      short.gate(["0"], [short.qubit.rx({ beta })]).fidelity([
        [0, 1],
        [1, 0],
      ]);
    expect(error(undefined)).toBeLessThan(error(0) / 10);
  });

  it("treats an offset as the square pulse that it is", () => {
    const held = (i) => ({ kind: "offset", channel, i, q: 0 });
    const square = state([qubit.square("drive", 0.03, 70)])("1").i;
    expect(state([held(0.03), wait(70), held(0), wait(9)])("1").i).toBeCloseTo(square, 9);
    const halves = [held(0.01), qubit.square("drive", 0.02, 70)];
    expect(state(halves)("1").i).toBeCloseTo(square, 9);
  });

  it("shifts, resets and retunes its clock", () => {
    const between = (...steps) => state([qubit.rx90(), ...steps, qubit.rx90()])("1").i;
    const retune = (frequency) => ({ kind: "set_frequency", channel, frequency });
    expect(between(qubit.rz(Math.PI))).toBeCloseTo(0, 3);
    expect(between(qubit.rz(Math.PI), { kind: "reset_phase", channel })).toBeCloseTo(1, 3);
    expect(between(retune(5.005e9), wait(100), retune(5e9))).toBeCloseTo(0, 3);
  });

  it("is inverted by a slow chirp through its line", () => {
    const sweep = { start_frequency: -30e6, end_frequency: 30e6 };
    const chirp = play(channel, { shape: "chirp", duration: 3000, amplitude: 0.05, ...sweep });
    expect(state([chirp])("1").i).toBeGreaterThan(0.95);
  });

  it("suffers Pauli errors about the axes of its clock", () => {
    const error = { kind: "pauli_error", channel, probabilities: [0.1, 0.02, 0.05] };
    expect(state([wait(7), error])("1").i).toBeCloseTo(0.12, 9);
    expect(state([wait(7), error], PLUS)("1", "0").i).toBeCloseTo(0.5 * (1 - 2 * 0.07), 9);
  });
});

describe("decoherence", () => {
  const { qubit, state } = oneQubit({ thermal_population: 0.03 });

  it("relaxes to the thermal population with t1, and dephases with t2", () => {
    const left = Math.exp(-30_000 / QUBIT.t1);
    expect(state([wait(30_000)], { 1: 1 })("1").i).toBeCloseTo(0.03 + 0.97 * left, 12);
    expect(size(state([wait(30_000)], PLUS)("1", "0"))).toBeCloseTo(Math.exp(-1.2) / 2, 12);
  });

  it("idles in closed form as it does under a drive of no amplitude", () => {
    const start = { 0: 0.6, 1: [0, 0.48], 2: 0.64 };
    const [idle, driven] = [wait(9000), qubit.square("drive", 0, 9000)].map((s) =>
      state([s], start),
    );
    for (const [row, column] of ["00", "11", "22", "10", "21", "20"]) {
      expect(idle(row, column).i).toBeCloseTo(driven(row, column).i, 8);
      expect(idle(row, column).q).toBeCloseTo(driven(row, column).q, 8);
    }
  });

  it("saturates as Bloch's equations say, so that power broadens the line", () => {
    const cold = oneQubit();
    const saturation = angle(0.2e6, 1) ** 2 * QUBIT.t1 * QUBIT.t2;
    for (const detuning of [0, 0.25e6, 3e6]) {
      const tone = [
        cold.qubit.tune("drive", 5e9 + detuning),
        cold.qubit.square("drive", 0.002, 1e6),
      ];
      const expected = saturation / 2 / (1 + saturation + angle(detuning, QUBIT.t2) ** 2);
      expect(cold.state(tone)("1").i).toBeCloseTo(expected, 3);
    }
  });

  it("keeps the trace to 1e-9 through long, strong and far detuned pulses", () => {
    const random = new Random("trace");
    for (let trial = 0; trial < 10; trial++) {
      const rho = state([
        qubit.tune("drive", 5e9 + random.uniform(-1e9, 1e9)),
        Array.from({ length: 200 }, () => qubit.rx({ phase: random.uniform(0, 6) })),
        qubit.square("drive", random.uniform(), 20_000),
        together(qubit.rx(), qubit.square("flux", 0.1, 30)),
      ]);
      expect(Math.abs(rho("0").i + rho("1").i + rho("2").i - 1)).toBeLessThan(1e-9);
    }
  });
});

describe("quasi-static noise", () => {
  const { qubit, state } = oneQubit({ ...UNDYING, quasi_static_dephasing: 50e3 });

  it("gives a Ramsey a Gaussian envelope that never revives", () => {
    for (const time of [500, 3000, 6000, 20_000, 64_000, 300_000]) {
      const contrast = 2 * state([qubit.rx90(), wait(time), qubit.rx90()])("1").i - 1;
      // Each pulse dephases for 2 / pi of its effective length, about 17 ns.
      const expected = Math.exp(-(angle(50e3, time + 45) ** 2) / 2);
      expect(Math.abs(contrast - expected)).toBeLessThan(2e-3);
    }
  });

  it("is undone by an echo", () => {
    const echo = [qubit.rx90(), wait(10_000), qubit.rx(), wait(10_000), qubit.rx90()];
    expect(state(echo)("0").i).toBeGreaterThan(0.999);
  });

  it("damps a Rabi oscillation exponentially in its angle when the amplitude is Lorentzian", () => {
    const noisy = oneQubit({ ...UNDYING, amplitude_noise: 0.016 });
    for (const turns of [1, 3, 10]) {
      const ground = noisy.state([noisy.qubit.square("drive", 0.01, 1000 * turns)])("0").i;
      expect(Math.abs(2 * ground - 1 - Math.exp(-0.016 * 2 * Math.PI * turns))).toBeLessThan(0.02);
    }
  });
});

describe("flux", () => {
  const tunable = { ...UNDYING, flux_per_volt: 0.8, asymmetry: 0.3, sweetspot: 0.1 };
  const detuning = (volts) => {
    const flux = Math.PI * 0.8 * volts;
    return 5.25e9 * ((Math.cos(flux) ** 2 + (0.3 * Math.sin(flux)) ** 2) ** 0.25 - 1);
  };
  const phaseAfter = ({ state }, schedule) => phase(state(schedule, PLUS)("1", "0"));

  it("lowers the qubit along the transmon's curve, by bias and by pulse alike", () => {
    const setup = oneQubit(tunable);
    for (const schedule of [
      [setup.qubit.bias(0.25), wait(33)],
      [setup.qubit.square("flux", 0.15, 33)],
    ]) {
      expect(wrapped(phaseAfter(setup, schedule) + angle(detuning(0.15), 33))).toBeCloseTo(0, 8);
    }
  });

  const distorted = { ...tunable, flux_overshoot: 0.03, flux_settling_time: 15 };

  it("overshoots at both edges of a pulse", () => {
    const setup = oneQubit(distorted);
    const step = (time) => (time < 0 ? 0 : 0.15 * (1 + 0.03 * Math.exp(-time / 15)));
    let expected = 0;
    for (let time = 0; time < 400; time++)
      expected -= angle(detuning(step(time) - step(time - 20)), 1);
    const found = phaseAfter(setup, [setup.qubit.square("flux", 0.15, 20), wait(400)]);
    expect(wrapped(found - expected)).toBeCloseTo(0, 5);
  });

  it("is made square again by the inverse filter", () => {
    const keep = Math.exp(-1 / 15);
    const filters = { flux_feedforward: [1, -keep], flux_feedback: [1.03, -keep - 0.03] };
    const setup = oneQubit(distorted, { qubit: filters });
    for (const time of [5, 60, 5000]) {
      const found = phaseAfter(setup, [setup.qubit.square("flux", 0.15, time)]);
      expect(wrapped(found + angle(detuning(0.15), time))).toBeCloseTo(0, 2);
    }
  });
});
