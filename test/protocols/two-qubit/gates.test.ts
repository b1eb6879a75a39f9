import { describe, expect, it } from "vitest";
import { gateFidelity, deaf, FULL_TURN, onPair, pairChip, set, uncoupled } from "./pairs.js";

const factors = (prefix, min, max, step) => ({
  [`${prefix}_min_factor`]: min,
  [`${prefix}_max_factor`]: max,
  [`${prefix}_step_factor`]: step,
});
const lengths = (min, max, step) => ({ duration_min: min, duration_max: max, duration_step: step });
const CHEVRON = { ...factors("amplitude", 0.92, 1.08, 0.01), ...lengths(4, 64, 4), nshots: 500 };

describe("chevron", () => {
  it.each([
    [1, "chevron", "CZ", ["0", "1"]],
    [2, "chevron_signal", "CZ", ["1", "0"]],
    [2, "chevron", "iSWAP", ["1", "0"]],
    [1, "chevron_signal", "iSWAP", ["0", "1"]],
  ])("finds the gate of device %i: %s, %s, as %j", async (seed, name, native, qubits) => {
    const chip = pairChip(seed);
    const [amplitude, duration] = ["amplitude", "duration"].map(
      (key) => `${native.toLowerCase()}_${key}`,
    );
    const wrong = set(chip, { [amplitude]: 1.023 * chip.truth[amplitude], [duration]: 50 });
    const { reasons, written } = await onPair(wrong, name, { ...CHEVRON, native }, qubits);
    expect(reasons).toEqual([]);
    expect(written[amplitude] / chip.truth[amplitude]).toBeCloseTo(1, 2.2);
    expect(Math.abs(written[duration] - chip.truth[duration])).toBeLessThanOrEqual(1);
  });

  it.each([
    ["no coupling", uncoupled, {}],
    ["only noise", deaf, {}],
    ["the resonance outside the sweep", (chip) => chip, factors("amplitude", 1.01, 1.15, 0.01)],
    ["lengths that end before the gate", (chip) => chip, lengths(2, 20, 2)],
    ["lengths that alias the exchange", (chip) => chip, lengths(10, 330, 32)],
  ])("writes nothing with %s", async (_, spoil, changes) => {
    const { verdict, updates } = await onPair(spoil(pairChip(1)), "chevron", {
      ...CHEVRON,
      ...changes,
    });
    expect(verdict).not.toBe("good");
    expect(updates).toEqual([]);
  });

  it("refuses amplitudes given in both forms", async () => {
    await expect(
      onPair(pairChip(1), "chevron", { ...CHEVRON, amplitude_min: 0.1 }),
    ).rejects.toThrow("give either");
  });
});

describe("coupler_chevron", () => {
  const sweep = { ...factors("amplitude", 0.9, 1.05, 0.01), ...lengths(2, 90, 4), nshots: 1000 };

  it.each(["CZ", "iSWAP"])(
    "finds the coupler's pulse at which the %s is resonant",
    async (native) => {
      const chip = pairChip(1);
      const prefix = native.toLowerCase();
      const { reasons, results } = await onPair(chip, "coupler_chevron", { ...sweep, native });
      expect(reasons).toEqual([]);
      expect(results.amplitude.value / chip.truth[`${prefix}_coupler_amplitude`]).toBeCloseTo(1, 1);
      expect(results.duration.value / chip.truth[`${prefix}_duration`]).toBeCloseTo(1, 0.3);
    },
  );

  it("is bad where the qubits are far from resonance", async () => {
    const { verdict } = await onPair(
      set(pairChip(1), { cz_amplitude: 0.05 }),
      "coupler_chevron",
      sweep,
    );
    expect(verdict).toBe("bad");
  });
});

describe("correct_virtual_z_phases", () => {
  it.each([
    ["correct_virtual_z_phases", "CZ", 1, ["0", "1"]],
    ["correct_virtual_z_phases", "CZ", 4, ["1", "0"]],
    ["correct_virtual_z_phases_signal", "CZ", 3, ["0", "1"]],
    ["correct_virtual_z_phases", "iSWAP", 1, ["1", "0"]],
  ])("recovers both phases: %s, %s, %i gates", async (name, native, gate_repetition, qubits) => {
    const chip = pairChip(2);
    const names = [0, 1].map((id) => `${native.toLowerCase()}_phase_${id}`);
    const wrong = set(chip, { [names[0]]: 2.5, [names[1]]: undefined });
    const parameters = { ...FULL_TURN, native, gate_repetition, nshots: 8000 };
    const { reasons, written } = await onPair(wrong, name, parameters, qubits);
    expect(reasons).toEqual([]);
    expect(gateFidelity(set(wrong, written), native)).toBeGreaterThan(
      gateFidelity(chip, native) - 0.0005,
    );
  });

  it.each([
    ["no coupling", uncoupled, {}],
    ["only noise", deaf, {}],
    ["a gate of half its length", (chip) => chip, { flux_pulse_duration: 15 }],
    ["a sixth of the circle", (chip) => chip, { theta_end: 1, theta_step: 0.1 }],
  ])("writes nothing with %s", async (_, spoil, changes) => {
    const { verdict, updates } = await onPair(spoil(pairChip(1)), "correct_virtual_z_phases", {
      ...FULL_TURN,
      ...changes,
    });
    expect(verdict).not.toBe("good");
    expect(updates).toEqual([]);
  });
});

describe("a search over gates", () => {
  it("mends a CZ whose amplitude, length and phases are wrong", async () => {
    const chip = pairChip(1);
    const { cz_amplitude, cz_duration } = chip.truth;
    const wrong = set(chip, {
      cz_amplitude: 1.006 * cz_amplitude,
      cz_phase_0: 0,
      cz_fidelity: 0.9,
    });
    const { written } = await onPair(wrong, "optimize_two_qubit_gate", {
      ...factors("flux_pulse_amplitude", 0.988, 1.003, 0.002),
      ...lengths(cz_duration - 2, cz_duration + 3, 2),
      ...FULL_TURN,
      nshots: 4000,
    });
    expect(written.cz_fidelity).toBeNull();
    expect(gateFidelity(set(wrong, written))).toBeGreaterThan(gateFidelity(chip) - 0.003);
  });

  it("makes a CZ of a sudden net zero", async () => {
    const chip = pairChip(1);
    const { reasons, written } = await onPair(chip, "snz_optimize", {
      ...factors("amplitude", 0.99, 1.011, 0.005),
      amp_ratio_min: 0,
      amp_ratio_max: 1.01,
      amp_ratio_step: 0.1,
      tp: chip.truth.cz_duration + 2,
      t_idling: 1,
      ...FULL_TURN,
      nshots: 4000,
    });
    expect(reasons).toEqual([]);
    expect(written.cz_shape).toBe("snz");
    expect(gateFidelity(set(chip, written))).toBeGreaterThan(0.98);
  });
});
