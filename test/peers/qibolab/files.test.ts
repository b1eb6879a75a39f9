import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { imported, platinum } from "../../drivers/qibolab/lab.js";
import { qcal } from "../../support/cli.js";
import { hasRealData } from "../../support/folders.js";
import { askPeer } from "../python.js";

/** The fields in which Qibolab and Qibocal find a folder to differ from the real chip's. */
function differences(lab: string) {
  const script = join(import.meta.dirname, "load_files.py");
  const [before, after] = askPeer<Record<string, unknown>[]>("qibo", script, [platinum(), lab]);
  const keys = Object.keys({ ...before, ...after }).filter((key) => before![key] !== after![key]);
  return Object.fromEntries(keys.map((key) => [key, after![key]]));
}

describe.skipIf(!hasRealData)("a real chip's files", () => {
  it("hold a run's values after `qcal update`, and their own bytes after `qcal rollback`", () => {
    const lab = platinum();
    const { folder, text, platform } = imported(lab);
    const before = [text("parameters"), text("calibration")];
    const qubits = Object.entries(platform().parameters.qubits).map(([id, believed]) => {
      const { drive_frequency: frequency, readout_frequency: resonator_frequency } = believed;
      const rest = { anharmonicity: -220e6, t1: 40e3, t2: 20e3, drive_strength: 110e6 };
      return [id, { frequency, resonator_frequency, ...rest }];
    });
    const device = { qubits: Object.fromEntries(qubits) };
    writeFileSync(join(folder, "device.yml"), JSON.stringify(device));
    const layout = join(folder, "platform.yml");
    writeFileSync(
      layout,
      readFileSync(layout, "utf8").replace("driver: qibolab", "driver: simulator"),
    );
    const [runcard, run] = [join(folder, "..", "rabi.yml"), join(folder, "..", "run")];
    const parameters = { min_amp: 0, max_amp: 0.5, step_amp: 0.01 };
    writeFileSync(
      runcard,
      JSON.stringify([{ id: "rabi", operation: "rabi_amplitude_signal", parameters }]),
    );
    expect(qcal(["run", runcard, "--platform", folder, "--targets", "0", "-o", run]).status).toBe(
      0,
    );
    expect([text("parameters"), text("calibration")]).toEqual(before);

    expect(qcal(["update", run]).status).toBe(0);
    expect(differences(lab)).toEqual({
      "parameters.native_gates.single_qubit.0.RX.0.1.amplitude":
        platform().parameters.qubits[0]!.drive_amplitude,
    });
    expect(qcal(["rollback", folder]).status).toBe(0);
    expect([text("parameters"), text("calibration")]).toEqual(before);
  });

  it("load in Qibolab and Qibocal with every kind of value changed, and nothing else", () => {
    const lab = platinum();
    const { apply } = imported(lab);
    apply("1", { drive_frequency: 4.9e9, t1: 3e4, kernel: [1, 2, 3, 4], crosstalk_2: 0.01 });
    apply("1", { flux_feedforward: [0.9, 0.1], flux_feedback: [1], coupling: 80e6 });
    apply("3-2", { cz_duration: 64, cz_amplitude: 0.3, cz_phase_2: 1, coupling: 9e6 });
    const [qubit, cz] = ["calibration.single_qubits.1", "parameters.native_gates.two_qubit.3-2.CZ"];
    const array = expect.stringMatching(/^k05VTVBZ/);
    expect(differences(lab)).toEqual({
      "parameters.configs.1/drive.frequency": 4.9e9,
      "parameters.configs.1/acquisition.kernel": array,
      "parameters.configs.1/flux.filters.0.kind": "fir",
      "parameters.configs.1/flux.filters.0.coefficients.0": 0.9,
      "parameters.configs.1/flux.filters.0.coefficients.1": 0.1,
      ...Object.fromEntries([0, 1, 2].map((entry) => [`${cz}.${entry}.1.duration`, 64])),
      [`${cz}.0.1.envelope.i_`]: array,
      [`${cz}.0.1.envelope.q_`]: array,
      [`${cz}.4.1.phase`]: 1,
      [`${qubit}.qubit.frequency_01`]: 4.9e9,
      [`${qubit}.readout.coupling`]: 0.08,
      [`${qubit}.t1.0`]: 3e4,
      [`${qubit}.t1.1`]: null,
      "calibration.flux_crosstalk_matrix": array,
      ...{
        "calibration.two_qubits.2-3.coupling.0": 9e6,
        "calibration.two_qubits.2-3.coupling.1": 0,
      },
      ...{
        "calibration.two_qubits.3-2.coupling.0": 9e6,
        "calibration.two_qubits.3-2.coupling.1": 0,
      },
    });
  });
});
