import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createCatalogue } from "../../src/protocols/catalogue.js";
import { judge } from "../../src/protocols/judge.js";
import { readRun } from "../../src/store/read-run.js";
import { REAL_DATA, hasRealData } from "../support/folders.js";

function fitted(folder: string) {
  const [task] = readRun(join(REAL_DATA, "hardware", folder)).tasks;
  return judge(createCatalogue().get(task.record.operation).protocol, task.datasets()[0]);
}

// The expected values are Qibocal's and SciPy's.
describe.skipIf(!hasRealData)("data from real qubits", () => {
  it.each([
    ["rabi_amplitude_signal-13", "amplitude", 0.0925, 0.0009],
    ["rabi_amplitude_signal-51", "amplitude", 0.0929, 0.0009],
    ["ramsey_signal-1", "fringe", 1.2586e6, 4800],
    ["ramsey_signal-1", "t2", 2630, 220],
    ["ramsey_signal-5", "fringe", 1.2478e6, 2100],
    ["ramsey_signal-5", "t2", 10_300, 1400],
    ["ramsey_signal-16", "frequency", 6_797_556_320, 3400],
    ["ramsey_signal-16", "t2", 3790, 330],
    ["resonator_spectroscopy-0", "frequency", 7_666_461_242, 67_000],
    ["drag_simple-0", "beta", -1.035, 0.01],
    ["drag_tuning-0", "beta", -0.41, 0.01],
  ])("%s is good and gives its %s", (folder, name, value, tolerance) => {
    const { verdict, results } = fitted(folder);
    expect(verdict).toBe("good");
    expect(Math.abs(results[name].value - value)).toBeLessThan(tolerance);
  });

  it("updates the frequency but not a T2 five times the window", () => {
    expect(fitted("ramsey_signal-5").updates.map(({ parameter }) => parameter)).toEqual([
      "drive_frequency",
    ]);
  });
});
