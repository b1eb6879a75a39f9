import { describe, expect, it } from "vitest";
import { fitCurve } from "../../src/analysis/curve-fit.js";
import { fitDecay } from "../../src/analysis/decay.js";
import { fitDiscriminator } from "../../src/analysis/discriminator.js";
import { drivenLine } from "../../src/analysis/driven-line.js";
import { principalComponent } from "../../src/analysis/iq.js";
import { RESONANCE, fitLine } from "../../src/analysis/lines.js";
import { fitOscillation } from "../../src/analysis/oscillation.js";
import { extent, mean } from "../../src/analysis/statistics.js";
import { Random } from "../../src/base/random.js";
import { noisy, pull } from "../support/synthetic.js";

describe("least squares", () => {
  const line = (p) => (x) => p.offset + p.slope * x;

  it("gives the textbook error of a straight line's slope", () => {
    const x = Float64Array.of(0, 1, 2, 3, 4);
    const points = { x, y: x.map((at) => 2 + 3 * at), error: x.map(() => 0.5) };
    const fit = fitCurve(points, line, {
      offset: { start: 0, scale: 1 },
      slope: { start: 0, scale: 1 },
    });
    expect(fit.values.slope).toBeCloseTo(3, 6);
    expect(fit.errors.slope).toBeCloseTo(0.5 / Math.sqrt(10), 5);
    expect(fit.derive((p) => p.offset + 2 * p.slope).error).toBeCloseTo(0.5 / Math.sqrt(5), 5);
  });

  it("names a value that ends on its bound, and fits the others around it", () => {
    const points = noisy(new Random(1), [0, 10, 21], (x) => 3 * x, 0.01);
    const fit = fitCurve(points, line, {
      offset: { start: 0, scale: 1 },
      slope: { start: 0, scale: 1, max: 2 },
    });
    expect(fit.atBound).toEqual(["slope"]);
    expect(fit.values.offset).toBeCloseTo(5, 1);
  });

  it("leaves out a stray point, even the first of a decay", () => {
    const points = noisy(new Random(2), [0, 100, 40], (x) => Math.exp(-x / 25), 0.01);
    points.y[0] = 0.3;
    const fit = fitDecay(points);
    expect(fit.outliers).toBe(1);
    expect(pull(fit.decayTime, 25)).toBeLessThan(3);
  });

  it("puts about 68% of results within one error of the truth", () => {
    const random = new Random(3);
    const hits = Array.from({ length: 400 }, () => {
      const points = noisy(random, [0, 9e4, 40], (x) => 1e-3 + 2e-4 * Math.exp(-x / 3e4), 5e-6);
      return Number(pull(fitDecay(points).decayTime, 3e4) < 1);
    });
    expect(mean(hits)).toBeGreaterThan(0.62);
    expect(mean(hits)).toBeLessThan(0.75);
  });
});

describe("oscillations", () => {
  it("finds any frequency below the Nyquist frequency, at any phase", () => {
    const random = new Random(4);
    for (let trial = 0; trial < 40; trial++) {
      const [frequency, phase] = [random.uniform(0.012, 0.4), random.uniform(-3, 3)];
      const wave = (x) => Math.exp(-x / 60) * Math.cos(2 * Math.PI * frequency * x + phase);
      const fit = fitOscillation(noisy(random, [0, 99, 100], wave, 0.05), {
        envelope: "exponential",
      });
      expect(pull(fit.frequency, frequency)).toBeLessThan(4);
    }
  });

  it("reads the 1/e time of a Gaussian envelope", () => {
    const wave = (x) => Math.exp(-((x / 40) ** 2)) * Math.cos(0.5 * x);
    const fit = fitOscillation(noisy(new Random(5), [0, 99, 100], wave, 0.03), {
      envelope: "stretched",
    });
    expect(fit.exponent).toBeGreaterThan(1.8);
    expect(pull(fit.decayTime, 40)).toBeLessThan(3);
  });
});

describe("lines", () => {
  it.each([
    ["dip", 1, -0.8],
    ["peak", 0.05, 1],
  ])("finds the centre of an asymmetric %s on a slope", (_, direct, resonant) => {
    const magnitude = (f) => {
      const u = (2 * (f - 7.2e9)) / 1e6;
      const [re, im] = [Math.cos(0.5) + u * Math.sin(0.5), Math.sin(0.5) - u * Math.cos(0.5)];
      const share = resonant / (1 + u * u);
      return (1 + (f - 7.2e9) / 8e7) * Math.hypot(direct + share * re, share * im);
    };
    const fit = fitLine(noisy(new Random(6), [7.188e9, 7.208e9, 300], magnitude, 0.01), RESONANCE);
    expect(pull(fit.centre, 7.2e9)).toBeLessThan(3);
    expect(pull(fit.width, 1e6)).toBeLessThan(3);
  });

  it("finds a qubit line whose centre a whole Rabi cycle has emptied", () => {
    const [rabi, duration] = [1e6, 2e-6];
    const excitation = (f) => {
      const generalised = Math.hypot(rabi, f - 5e9);
      return ((rabi / generalised) * Math.sin(Math.PI * generalised * duration)) ** 2;
    };
    const fit = fitLine(
      noisy(new Random(7), [4.996e9, 5.006e9, 101], excitation, 0.02),
      drivenLine(duration),
    );
    expect(Math.abs(fit.centre.value - 5e9)).toBeLessThan(2e4);
  });
});

describe("IQ data", () => {
  it("keeps a signal that leaves the magnitude unchanged", () => {
    const angles = Float64Array.of(-0.1, 0, 0.1);
    const [low, high] = extent(principalComponent(angles.map(Math.cos), angles.map(Math.sin)));
    expect(high - low).toBeCloseTo(2 * Math.sin(0.1), 6);
  });

  it("assigns two clouds four widths apart with the Gaussian's fidelity", () => {
    const random = new Random(8);
    const around = (centre) => Float64Array.from({ length: 5000 }, () => centre + random.normal());
    const fit = fitDiscriminator({ i: around(3), q: around(1) }, { i: around(3), q: around(5) });
    expect(pull(fit.assignmentFidelity, 0.97725)).toBeLessThan(3);
    expect(pull(fit.angle, -Math.PI / 2)).toBeLessThan(3);
    expect(pull(fit.threshold, 3)).toBeLessThan(5);
  });
});
