import { describe, expect, it } from "vitest";
import { fitExponentials, valueOf } from "../../src/analysis/esprit.js";
import { fitPowerDecay } from "../../src/analysis/power-decay.js";

const x = Array.from({ length: 30 }, (_, index) => 2 + 3 * index);

describe("one exponential", () => {
  it.each([
    { offset: 0.47, known: { value: 0.5, error: Infinity } },
    { offset: 0, known: { value: 0, error: 0 } },
  ])("is recovered with an offset of $offset", ({ offset, known }) => {
    const y = x.map((at) => 0.4 * 0.97 ** at + offset);
    const fit = fitPowerDecay({ x, y, error: x.map(() => 0.01) }, known);
    expect(fit.decay).toBeCloseTo(0.97, 6);
    expect(fit.amplitude).toBeCloseTo(0.4, 5);
    expect(fit.offset).toBeCloseTo(offset, 5);
  });
});

describe("ESPRIT", () => {
  it.each([[[0.99, 0.9]], [[0.995, 0.95, 0.7]]])("separates the decays %j", (decays) => {
    const y = x.map((at) => decays.reduce((sum, decay, k) => sum + decay ** at / (k + 1), 0));
    fitExponentials(x, y, decays.length).forEach(({ amplitude, decay }, k) => {
      expect(decay).toBeCloseTo(decays[k], 7);
      expect(amplitude).toBeCloseTo(1 / (k + 1), 6);
    });
  });

  it("follows a decay that oscillates", () => {
    const curve = (at) => 0.98 ** at * Math.cos(0.2 * at + 1);
    const [first, second] = fitExponentials(x, x.map(curve), 2);
    expect(valueOf(first, 10) + valueOf(second, 10)).toBeCloseTo(curve(10), 8);
  });

  it("refuses points that are not equally spaced", () => {
    expect(() => fitExponentials([1, 2, 4, 8], [4, 3, 2, 1], 2)).toThrow("equally spaced");
  });
});
