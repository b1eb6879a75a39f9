import { describe, expect, it } from "vitest";
import { Random } from "../../src/base/random.js";
import { targetOf } from "../../src/platform/platform.js";
import { createCatalogue } from "../../src/protocols/catalogue.js";
import { judge } from "../../src/protocols/judge.js";
import { noisy } from "../support/synthetic.js";

const catalogue = createCatalogue();
const ONE_AXIS = [...new Set([...catalogue.values()].map(({ protocol }) => protocol))].filter(
  ({ axis }) => axis,
);
const SPANS = { Hz: [5e9, 5.01e9], ns: [0, 4000], "": [0, 40] };

/** A lone sweep, as another program stores it. */
function judged(protocol, { x, y }, parameters = {}, measured = "signal") {
  const tables = { main: { [protocol.axis.column]: x, [measured]: y } };
  const qubits = { 0: { drive_frequency: 5e9, drive_amplitude: 0.2 } };
  return judge(protocol, { target: targetOf("0"), tables, parameters, qubits });
}

describe.each(ONE_AXIS.map((protocol) => [protocol.name, protocol]))("%s", (name, protocol) => {
  const [start, stop] = SPANS[protocol.axis.unit] ?? [0, 1];
  const random = new Random(name);
  const cases = {
    "pure noise": () => noisy(random, [start, stop, 41], () => 0.5, 0.05),
    "a flat line": () => noisy(random, [start, stop, 41], () => 0.5, 0),
    zeros: () => noisy(random, [start, stop, 41], () => 0, 0),
    "a slope": () =>
      noisy(random, [start, stop, 41], (x) => 0.1 + (0.8 * (x - start)) / (stop - start), 0.01),
    "three points": () =>
      noisy(random, [start, stop, 3], (x) => Math.exp((start - x) / stop), 0.01),
    "no numbers": () => noisy(random, [start, stop, 41], () => NaN, 0),
  };

  it.each(Object.keys(cases))("is not good on %s, and says why", (kind) => {
    for (const measured of ["signal", "prob"]) {
      const { verdict, findings, updates } = judged(
        protocol,
        cases[kind](),
        { detuning: 1e6 },
        measured,
      );
      expect(verdict).not.toBe("good");
      expect(updates).toEqual([]);
      expect(findings[0].reason).not.toMatch(/failed|NaN|undefined/);
    }
  });
});

describe("a lone Ramsey sweep", () => {
  const ramsey = (fringe, detuning, [end, points]) => {
    const wave = (t) => Math.exp(-t / 2e4) * Math.cos(2 * Math.PI * fringe * 1e-9 * t);
    return judged(
      catalogue.get("ramsey").protocol,
      noisy(new Random(1), [0, end, points], wave, 0.02),
      { detuning },
    );
  };

  it.each([1e6, -1e6])("moves the qubit against a detuning of %d", (detuning) => {
    const { verdict, results } = ramsey(1.2e6, detuning, [4000, 81]);
    expect(verdict).toBe("good");
    expect(Math.abs(results.frequency.value - (5e9 - 0.2 * detuning))).toBeLessThan(3e3);
  });

  it("is doubtful where the fringes die within a step", () => {
    const wave = (t) => Math.exp(-t / 60) * Math.cos(2 * Math.PI * 1.2e-3 * t);
    const points = noisy(new Random(1), [0, 4000, 81], wave, 1e-5);
    const { findings, updates } = judged(catalogue.get("ramsey").protocol, points, {
      detuning: 1e6,
    });
    expect(findings[0].reason).toMatch(/die within 1.2 steps/);
    expect(updates).toEqual([]);
  });

  it.each([
    ["undersamples the detuning", 3.1e6, 3e6, [20_000, 41]],
    ["holds under one fringe", 1.1e6, 1e6, [600, 31]],
    ["has no detuning", 0.5e6, 0, [8000, 81]],
    ["could lie on either side", 4e6, 1e6, [4000, 161]],
  ])("is doubtful where it %s", (_, fringe, detuning, window) => {
    expect(ramsey(fringe, detuning, window)).toMatchObject({ verdict: "doubtful", updates: [] });
  });
});

describe("data with a real lab's faults", () => {
  const protocolOf = (name) => catalogue.get(name).protocol;
  const rabi = (x) => 0.5 - 0.4 * Math.cos((Math.PI * x) / 0.1);

  it("takes no ripple of the cables for a resonator", () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const ripple = (x) =>
        1 + 0.1 * Math.sin((x - 7e9) / (2e6 + 4e4 * seed) + seed) + (x - 7e9) / 2e8;
      const data = noisy(random, [7e9, 7.02e9, 100], ripple, 0.01);
      expect(judged(protocolOf("resonator_spectroscopy"), data).verdict).not.toBe("good");
    }
  });

  it.each([
    ["whose contrast fades", 0.5, (x) => 0.5 + (rabi(x) - 0.5) * Math.exp(-x / 0.4)],
    ["that ends soon after the pi pulse", 0.13, rabi],
  ])("finds the pi pulse of a Rabi %s", (_, end, curve) => {
    const data = noisy(new Random(1), [0, end, 50], curve, 0.01);
    const { verdict, results } = judged(protocolOf("rabi_amplitude"), data);
    expect(verdict).toBe("good");
    expect(results.amplitude.value).toBeCloseTo(0.1, 2.7);
  });

  it("reads the magnitude where the phase jitters", () => {
    const { x, y } = noisy(new Random(1), [0, 0.4, 50], (at) => 10 + rabi(at), 0.01);
    const phase = noisy(new Random(2), [0, 1, 50], () => 0, 0.1).y;
    const tables = { main: { amp: x, signal: y, phase } };
    const dataset = { target: targetOf("0"), tables, parameters: {}, qubits: {} };
    const { verdict, results } = judge(protocolOf("rabi_amplitude"), dataset);
    expect(verdict).toBe("good");
    expect(results.amplitude.value).toBeCloseTo(0.1, 2.7);
  });

  it("asks for more points where a few cannot prove a curve", () => {
    const data = noisy(new Random(1), [0, 0.4, 9], rabi, 0.05);
    expect(judged(protocolOf("rabi_amplitude"), data).findings[0].reason).toMatch(/so few points/);
  });

  it("does not call a strong signal of the wrong shape noise", () => {
    const data = noisy(new Random(1), [0, 4000, 80], (t) => Math.sin(t / 150), 0.01);
    expect(judged(protocolOf("t1"), data).findings[0].reason).toMatch(/do not follow the model/);
  });
});
