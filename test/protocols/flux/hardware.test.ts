import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createCatalogue } from "../../../src/protocols/catalogue.js";
import { judge } from "../../../src/protocols/judge.js";
import { readRun } from "../../../src/store/read-run.js";
import { REAL_DATA, hasRealData } from "../../support/folders.js";

function fitted(folder, change = (dataset) => dataset) {
  const [task] = readRun(join(REAL_DATA, "hardware", folder)).tasks;
  const { protocol } = createCatalogue().get(task.record.operation);
  const { verdict, results, updates } = judge(protocol, change(task.datasets()[0]));
  return { verdict, results, written: updates.map(({ parameter }) => parameter) };
}

/** With no beliefs, a slope across the frequencies and a glitch in one point of 150. */
function spoilt(dataset) {
  const { freq, signal, bias } = dataset.tables.main;
  const tilted = signal.map(
    (value, row) => value * (1 + (0.1 * (freq[row] - freq[0])) / (freq.at(-1) - freq[0])),
  );
  const main = { freq, bias, signal: tilted.map((value, row) => (row % 149 ? value : 2 * value)) };
  return { ...dataset, tables: { main }, qubits: {}, parameters: {} };
}

// The expected values are Qibocal's.
describe.skipIf(!hasRealData)("measured flux data", () => {
  it.each([undefined, spoilt])("give the qubit's sweetspot (%o)", (change) => {
    const { verdict, results } = fitted("qubit_flux-0", change);
    expect(verdict).toBe("good");
    expect(Math.abs(results.sweetspot.value - 0.637)).toBeLessThan(0.0015);
    expect(Math.abs(results.frequency.value - 4_774_760_684)).toBeLessThan(1e6);
  });

  it.each([undefined, spoilt])("give the resonator's sweetspot and no coupling (%o)", (change) => {
    const { verdict, results, written } = fitted("resonator_flux-0", change);
    expect(verdict).toBe("good");
    expect(Math.abs(results.sweetspot.value - 0.303)).toBeLessThan(0.008);
    expect(Math.abs(results.frequency.value - 7_201_421_012)).toBeLessThan(60e3);
    expect(written).not.toContain("coupling");
  });

  it("give a flux line that starts low, and a filter for it", () => {
    const { verdict, results, written } = fitted("cryoscope-run");
    expect(verdict).toBe("good");
    expect(Math.abs(results.overshoot.value + 0.0755)).toBeLessThan(0.02);
    expect(results.detuning.value / -382e6).toBeCloseTo(1, 1.7);
    expect(written).toEqual(["flux_feedforward", "flux_feedback"]);
  });
});
