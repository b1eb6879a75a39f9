import { expect, it } from "vitest";
import { createCatalogue } from "../../../src/protocols/catalogue.js";
import { judge } from "../../../src/protocols/judge.js";
import { calibrate } from "../../support/protocols.js";
import { chipFor, runCase } from "./cases.js";

const catalogue = createCatalogue();
const distinct = (values) => [...new Set(values)];

/** Qibocal's plain array: I and Q are its last dimension. */
const array = ({ i, q }) => ({
  value: Float64Array.from([...i].flatMap((value, row) => [value, q[row]])),
});

function judgeForeign(operation: string, { target }, tables, parameters = {}) {
  return judge(catalogue.get(operation).protocol, { target, tables, parameters, qubits: {} });
}

function asMap(operation: string, dataset, swept: string) {
  const { main } = dataset.tables;
  const [amplitudes, frequencies] = [distinct(main[swept]), distinct(main.freq)];
  const shapes = { main: [amplitudes.length, frequencies.length, 2] };
  return judgeForeign(
    operation,
    dataset,
    { main: array(main) },
    { amplitudes, frequencies, shapes },
  );
}

it("a punchout stored as a plain array gives the same results", async () => {
  const { dataset, results } = await runCase("resonator_punchout", 0);
  expect(asMap("resonator_punchout", dataset, "amp").results).toEqual(results);
});

it("a qubit's power spectroscopy stored as a plain array finds the qubit", async () => {
  const chip = chipFor("resonator_frequency", 0);
  const parameters = {
    freq_width: 20e6,
    freq_step: 4e5,
    min_amp: 0.01,
    max_amp: 0.025,
    step_amp: 0.01,
    duration: 50_000,
  };
  const { dataset } = await calibrate(chip, "qubit_power_spectroscopy", parameters);
  const { verdict, results } = asMap("qubit_power_spectroscopy", dataset, "amplitude");
  expect(verdict).toBe("good");
  expect(Math.abs(results.frequency.value - chip.truth.frequency)).toBeLessThan(
    4 * results.frequency.error,
  );
});

it("an array that does not match its axes is refused by name", async () => {
  const { dataset } = await runCase("raw_traces", 0);
  const parameters = { amplitudes: [1, 2], frequencies: [1, 2, 3], shapes: { main: [2, 4, 2] } };
  const { findings } = judgeForeign(
    "resonator_punchout",
    dataset,
    { main: { value: new Float64Array(16) } },
    parameters,
  );
  expect(findings[0].reason).toContain('"frequencies"');
});

it("a trace with no dark one gives the delay, and no offsets to write", async () => {
  const { dataset, chip } = await runCase("time_of_flight_readout", 0);
  const parameters = { sampling_rate: 1, intermediate_frequency: 0 };
  const { updates } = judgeForeign(
    "time_of_flight_readout",
    dataset,
    { main: array(dataset.tables.main) },
    parameters,
  );
  expect(updates).toMatchObject([{ parameter: "time_of_flight", to: chip.truth.time_of_flight }]);
});

it("a scan that kept only its assignment errors gives the same amplitude", async () => {
  const { dataset, written } = await runCase("resonator_amplitude", 0);
  const { amp, angle, threshold, assignment_fidelity } = dataset.tables.main;
  const main = {
    amp,
    angle,
    threshold,
    error: assignment_fidelity.map((fidelity) => 1 - fidelity),
  };
  const { verdict, results } = judgeForeign(
    "resonator_amplitude",
    dataset,
    { main },
    { nshots: 1000 },
  );
  expect(verdict).toBe("good");
  expect(results.amplitude.value).toBe(written.readout_amplitude);
});
