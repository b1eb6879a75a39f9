import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as factories from "../../src/pulses/factories.js";
import { DEFAULT_LIMITS } from "../../src/pulses/limits.js";
import { OFFSET_RULES, pulseKey } from "../../src/pulses/pulse.js";
import { peakBound, peakOf, samplePulse } from "../../src/pulses/waveform.js";

const inPhase = (pulse, rate = 1) => [...samplePulse(pulse, rate).i];
const near = (values) => values.map((value) => expect.closeTo(value, 10));

describe("waveforms", () => {
  it("samples a native gate symmetrically, with beta times its slope in quadrature", () => {
    const pulse = { shape: "drag", duration: 40, amplitude: 0.5, beta: 2, subtract_offset: "none" };
    const { i, q } = samplePulse(pulse, 100);
    expect([...i]).toEqual(near([...i].reverse()));
    expect(q[1000]).toBeCloseTo((2 * (i[1001] - i[999])) / 0.02, 6);
  });

  it("turns x into y with a quarter turn of phase", () => {
    const { q } = samplePulse({ shape: "ramp", duration: 4, amplitude: 1, phase: Math.PI / 2 }, 1);
    expect([...q]).toEqual(near([0, 0.25, 0.5, 0.75]));
  });

  it("walks a staircase down as well as up", () => {
    const pulse = { shape: "staircase", duration: 6, start_amplitude: 1, amplitude: 0 };
    expect(inPhase({ ...pulse, num_steps: 3 })).toEqual([1, 1, 0.5, 0.5, 0, 0]);
  });

  it("leaves no area in a sudden net zero pulse", () => {
    const arms = { shape: "sudden_net_zero", amplitude: 0.5, amp_B: 0.5, net_zero_A_scale: 0.8 };
    expect(inPhase({ ...arms, duration: 8, t_phi: 2, t_integral_correction: 2 })).toEqual(
      near([0.5, 0.25, 0, 0, -0.2, -0.4, -0.075, -0.075]),
    );
  });

  it("holds samples when the instrument is faster than they are", () => {
    const pulse = { shape: "samples", duration: 2, amplitude: 0.5, samples: [1, -1] };
    expect(inPhase(pulse, 2)).toEqual([0.5, 0.5, -0.5, -0.5]);
  });

  it.each([
    ["linear", (t) => 0.1 - t / 50],
    ["quadratic", (t) => (t / 20) ** 2 - t / 30],
    ["cubic", (t) => (t / 20) ** 3 - t / 30],
  ])("reproduces a polynomial by %s interpolation", (interpolation, curve) => {
    const t_samples = [0, 1.5, 4, 9, 10, 16, 20];
    const pulse = { shape: "numerical", duration: 20, amplitude: 1, t_samples, interpolation };
    expect(inPhase({ ...pulse, samples: t_samples.map(curve) })).toEqual(
      near(Array.from({ length: 20 }, (_, t) => curve(t))),
    );
  });

  it("never bounds a DRAG pulse below its real peak, nor gives two of them one key", () => {
    const drag = fc.record({
      shape: fc.constant("drag"),
      duration: fc.integer({ min: 1, max: 40 }),
      amplitude: fc.constantFrom(-1, 0.5),
      sigma: fc.integer({ min: 1, max: 30 }),
      beta: fc.integer({ min: -30, max: 30 }),
      subtract_offset: fc.constantFrom(...OFFSET_RULES),
    });
    const property = fc.property(drag, drag, fc.nat(5), (pulse, other, field) => {
      expect(peakOf(pulse, 1)).toBeLessThanOrEqual(peakBound(pulse) + 1e-12);
      const [name, value] = Object.entries(other)[field];
      const changed = pulseKey({ ...pulse, [name]: value }) !== pulseKey(pulse);
      expect(changed).toBe(value !== pulse[name]);
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });
});

describe("pulse factories", () => {
  it("splits a long square into pieces", () => {
    const square = { shape: "square", duration: 250, amplitude: 0.3 };
    const lengths = (equal) => factories.splitSquare(square, 100, equal).map((p) => p.duration);
    expect(lengths(false)).toEqual([100, 100, 50]);
    expect(lengths(true)).toEqual([100, 100, 100]);
  });

  it("cancels an area exactly with a square on the clock grid", () => {
    const limits = { ...DEFAULT_LIMITS, clock_grid: 4 };
    const pulse = factories.dcCompensation(10, { amplitude: 0.3 }, limits);
    expect(pulse).toEqual({ shape: "square", duration: 36, amplitude: -10 / 36 });
  });

  it("takes 10 dBm to be 1 V at its peak on a 50 ohm line", () => {
    expect(factories.shareOfFullScale({ value: 10, unit: "dBm" }, 2)).toBeCloseTo(0.5, 12);
  });
});
