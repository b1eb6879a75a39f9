import { describe, expect, it } from "vitest";
import { createDriver } from "../../../src/drivers/create.js";
import { importPlatform } from "../../../src/drivers/qibolab/import.js";
import { Qubit } from "../../../src/platform/qubit.js";
import { resolveTiming } from "../../../src/pulses/timing.js";
import { hasRealData } from "../../support/folders.js";
import { chip, imported, platinum, pulse, writeLab } from "./lab.js";

describe("importing a Qibolab platform", () => {
  it("keeps the ids, finds the coupler, and takes null, NaN and 0 for unmeasured", () => {
    const { platform, warnings } = imported(writeLab());
    const { layout, parameters } = platform();
    expect(warnings).toEqual([]);
    expect(layout.qubits).toEqual(["B4", "A1"]);
    expect(layout.pairs).toEqual([{ qubits: ["B4", "A1"], coupler: true }]);
    expect(parameters.settings).toEqual({ nshots: 500, relaxation_time: 100_000 });
    expect(parameters.qubits.B4).toEqual({
      ...{ drive_frequency: 5e9, drive_amplitude: 0.2, drive_duration: 40 },
      ...{ drive_rel_sigma: 0.2, drag_beta: 0, sweetspot: 0.1, t1: 20_000 },
      ...{ readout_frequency: 7e9, readout_amplitude: 0.05, readout_duration: 800 },
      ...{ acquisition_duration: 1000, time_of_flight: 224 },
    });
    expect(parameters.qubits.A1).not.toHaveProperty("bare_resonator_frequency");
    expect(parameters.pairs["B4-A1"]).toEqual({
      ...{ cz_qubit: "A1", cz_amplitude: 0.3, cz_duration: 30, cz_coupler_amplitude: 0.1 },
      ...{ cz_phase_B4: 1.5, cz_phase_A1: 0, coupler_bias: -0.2, cz_fidelity: 0.98 },
    });
  });

  it("doubles RX90 where the lab has no RX, and needs no calibration.json", () => {
    const { parameters } = chip();
    const natives = parameters.native_gates.single_qubit.B4;
    [natives.RX, natives.RX90] = [null, natives.RX];
    const { platform, warnings, apply, data } = imported(writeLab({ parameters }));
    expect(platform().parameters.qubits.B4!.drive_amplitude).toBe(0.4);
    expect(warnings.join()).toContain("no calibration.json");
    expect(apply("B4", { drive_amplitude: 0.5, t1: 1e4 }).notes.join()).toContain("t1 of qubit B4");
    expect(data("parameters").native_gates.single_qubit.B4.RX90[0][1].amplitude).toBe(0.25);
  });

  it("does not write an amplitude that was measured with another envelope", () => {
    const files = chip();
    const flat = pulse(0.2, 40, { kind: "gaussian_square", risefall: 8, sigma: 2 });
    files.parameters.native_gates.single_qubit.B4.RX[0][1] = flat;
    const { warnings, apply, text } = imported(writeLab(files));
    const before = text("parameters");
    expect(warnings.join()).toContain("qubit B4: its RX is not one rectangular");
    expect(apply("B4", { drive_amplitude: 0.3 }).notes.join()).toContain("Not written");
    expect(text("parameters")).toBe(before);
  });

  it("takes the clock of Quantum Machines from the kinds of its configs", () => {
    const files = chip();
    files.parameters.configs["B4/flux"].kind = "opx-output";
    const { limits } = imported(writeLab(files)).platform().layout;
    expect(limits).toMatchObject({ clock_grid: 4, min_pulse_duration: 16, max_bias: 0.5 });
  });

  it.each([
    [{ native_gates: {}, characterization: {} }, "Qibolab 0.1"],
    [{ format: 1, qubits: {} }, "not the parameters of a Qibolab platform"],
    [{ native_gates: {}, configs: {} }, "lists no qubit"],
  ])("says why %j cannot be imported", (parameters, cause) => {
    expect(() => importPlatform(writeLab({ parameters }))).toThrow(cause);
  });

  it("declares the lines that the lab lacks, and the missing platform.py", async () => {
    const platform = imported(writeLab()).platform();
    const driver = await createDriver(platform);
    const qubit = new Qubit("B4", platform);
    expect(driver.capabilities.refuses!(resolveTiming([qubit.rx()]))).toBeUndefined();
    expect(driver.capabilities.refuses!(resolveTiming([qubit.rx12()]))).toContain("B4/drive12");
    await expect(driver.connect()).rejects.toThrow("has no platform.py");
  });

  it.skipIf(!hasRealData)("reads a real chip, with its sampled CZ pulses", () => {
    const { platform, warnings } = imported(platinum());
    const { qubits, pairs } = platform().parameters;
    expect(qubits[0]).toMatchObject({
      drive_frequency: 4788992256,
      drag_beta: -0.40968565528880474,
    });
    expect(qubits[4]!.crosstalk_4).toBeCloseTo(0.40793171, 8);
    expect(pairs["2-0"]!.cz_amplitude).toBeCloseTo(0.391262013, 8);
    expect(pairs["2-0"]!.cz_waveform).toHaveLength(70);
    expect(warnings.join()).toContain("pair 2-0: its CZ also pulses 1/flux");
  });
});
