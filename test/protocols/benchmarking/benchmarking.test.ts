import { describe, expect, it } from "vitest";
import { mean } from "../../../src/analysis/statistics.js";
import { Random } from "../../../src/base/random.js";
import { targetOf } from "../../../src/platform/platform.js";
import { interleavedRb } from "../../../src/protocols/benchmarking/interleaved-rb.js";
import { standardRb } from "../../../src/protocols/benchmarking/standard-rb.js";
import { judge } from "../../../src/protocols/judge.js";
import { calibrate } from "../../support/protocols.js";
import { randomDevice, simulated } from "../../support/simulator.js";
import { pull } from "../../support/synthetic.js";
import { gateFidelity, deaf, onPair, pairChip, set } from "../two-qubit/pairs.js";

const perfect = simulated(randomDevice(new Random(1), { t1: 1e9, t2: 1e9 }));
const pauli = (total, noise_model = "PauliErrorOnAll") => ({
  noise_model,
  noise_params: [0.2 * total, 0.3 * total, 0.5 * total],
});
const DEEP = { depths: [1, 20, 50, 100, 200, 400, 800], niter: 8, nshots: 400 };

describe("one qubit", () => {
  it.each([2e-4, 3e-3, 3e-2, 1e-1])(
    "gives a known Pauli error of %f per Clifford",
    async (error) => {
      const { reasons, results, written } = await calibrate(perfect, "standard_rb", {
        ...DEEP,
        ...pauli(1.5 * error),
      });
      expect(reasons).toEqual([]);
      expect(pull(results.fidelity, 1 - error)).toBeLessThan(3.5);
      expect(written.rb_fidelity).toBe(results.fidelity.value);
      expect(1 - results.pulse_fidelity.value).toBeCloseTo((1 - results.fidelity.value) * 1.2, 12);
    },
  );

  it("gives it with no inverse too", async () => {
    const parameters = { depths: { start: 1, stop: 60, step: 12 }, niter: 30, ...pauli(0.015) };
    const { reasons, results } = await calibrate(perfect, "filtered_rb", parameters);
    expect(reasons).toEqual([]);
    expect(pull(results.fidelity, 0.99)).toBeLessThan(3.5);
  });

  it("sees errors on X in one Clifford of 24", async () => {
    const parameters = { depths: [1, 30, 80, 200], niter: 20, ...pauli(0.12, "PauliErrorOnX") };
    const { results } = await calibrate(perfect, "standard_rb", parameters);
    expect(pull(results.fidelity, 1 - 0.08 / 24)).toBeLessThan(3.5);
  });

  it("gives the coherence limit of calibrated pulses", async () => {
    const [t1, t2] = [8e3, 6e3];
    const chip = simulated(randomDevice(new Random(2), { t1, t2 }));
    const { results } = await calibrate(chip, "standard_rb", {
      ...DEEP,
      depths: [1, 50, 150, 300],
    });
    expect(pull(results.pulse_fidelity, 1 - (40 / 6) * (1 / t1 + 2 / t2))).toBeLessThan(3.5);
  });

  it.each([
    ["noise", deaf(perfect), { depths: [1, 5, 10, 20] }],
    ["no decay", perfect, { depths: [1, 2, 3, 5] }],
    ["two sequences", perfect, { depths: [1, 10, 20, 40], niter: 2, ...pauli(0.03) }],
    ["two depths", perfect, { depths: [1, 20], ...pauli(0.03) }],
  ])("writes nothing from %s", async (_, chip, changes) => {
    const { verdict, updates } = await calibrate(chip, "standard_rb", { ...DEEP, ...changes });
    expect(verdict).not.toBe("good");
    expect(updates).toEqual([]);
  });

  it("refuses probabilities that sum to more than 1", async () => {
    await expect(calibrate(perfect, "standard_rb", { ...DEEP, ...pauli(1.5) })).rejects.toThrow(
      "sum to at most 1",
    );
  });
});

describe("a pair", () => {
  const sweep = { depths: [1, 5, 12, 25], niter: 12, nshots: 500 };

  it("decays faster by exactly the Pauli errors that are added", async () => {
    const plain = await onPair(pairChip(1), "standard_rb_2q", sweep);
    const { reasons, results } = await onPair(pairChip(1), "standard_rb_2q", {
      ...sweep,
      ...pauli(0.02),
    });
    expect(reasons).toEqual([]);
    expect(
      pull(results.decay, (plain.results.decay.value * (16 * 0.98 ** 2 - 1)) / 15),
    ).toBeLessThan(4);
  });

  it("gives the fidelity that the simulated CZ has", async () => {
    const { reasons, results } = await onPair(pairChip(1), "standard_rb_2q_inter", sweep);
    expect(reasons).toEqual([]);
    expect(pull(results.fidelity, gateFidelity(pairChip(1)))).toBeLessThan(3.5);
  });

  it.each([1.002, 1.01, 1.1])("gives a low one at %f of the CZ's amplitude", async (factor) => {
    const chip = set(pairChip(1), { cz_amplitude: factor * pairChip(1).truth.cz_amplitude });
    const { results } = await onPair(chip, "standard_rb_2q_inter", { ...sweep, depths: [1, 2, 4] });
    expect(results.fidelity.value).toBeLessThan(0.97);
  });

  it("can interleave the iSWAP, whose phases depend on when it plays", async () => {
    const { written } = await onPair(pairChip(2), "standard_rb_2q_inter", {
      ...sweep,
      interleave: "iSWAP",
    });
    expect(written.iswap_fidelity).toBeCloseTo(gateFidelity(pairChip(2), "iSWAP"), 1.6);
  });
});

describe("stored survivals", () => {
  const depths = Array.from({ length: 16 }, (_, index) => 10 * index);
  const stored = (curve, parameters, random, qubits = ["0"]) => ({
    target: targetOf(...qubits),
    qubits: {},
    parameters: { nshots: 1e6, ...parameters },
    tables: Object.fromEntries(
      depths.map((depth) => [
        depth,
        { survival_probs: new Float64Array(10).map(() => curve(depth) + 0.002 * random.normal()) },
      ]),
    ),
  });

  it("have bootstrap errors that match their scatter", () => {
    const random = new Random(1);
    const squares = Array.from({ length: 16 }, () => {
      const dataset = stored((depth) => 0.52 + 0.45 * 0.98 ** depth, {}, random);
      return pull(judge(standardRb, dataset).results.fidelity, 0.99) ** 2;
    });
    expect(Math.sqrt(mean(squares))).toBeCloseTo(1, 0.2);
  });

  it("give the interval at a confidence level", () => {
    const dataset = stored(
      (depth) => 0.5 + 0.45 * 0.98 ** depth,
      { uncertainties: 95 },
      new Random(2),
    );
    const { fidelity, fidelity_low, fidelity_high } = judge(standardRb, dataset).results;
    expect((fidelity_high.value - fidelity_low.value) / fidelity.error).toBeCloseTo(3.92, 0);
  });

  it("are split into two exponentials, and give no fidelity, where one does not fit", () => {
    const curve = (depth) => 0.5 + 0.25 * 0.995 ** depth + 0.25 * 0.9 ** depth;
    const { verdict, results } = judge(
      standardRb,
      stored(curve, { exponentials: 2 }, new Random(3)),
    );
    expect(verdict).toBe("bad");
    expect(results.decay_1.value).toBeCloseTo(0.995, 2.7);
    expect(results.decay_2.value).toBeCloseTo(0.9, 1.7);
  });

  it("are held against the reference that Qibocal states with them", () => {
    const curve = (depth) => 0.25 + 0.7 * (0.98 * 0.99) ** depth;
    const dataset = stored(curve, { fidelity: [0.985, 1e-4] }, new Random(4), ["0", "1"]);
    expect(pull(judge(interleavedRb, dataset).results.fidelity, 0.9925)).toBeLessThan(3.5);
  });
});
