import { describe, expect, it } from "vitest";
import { Random } from "../../src/base/random.js";
import { judge } from "../../src/protocols/judge.js";
import { chsh } from "../../src/protocols/tomography/chsh.js";
import { stateTomography } from "../../src/protocols/tomography/state-tomography.js";
import { optimizeTwoQubitGate, snzOptimize } from "../../src/protocols/two-qubit/optimize.js";
import { correctVirtualZPhases } from "../../src/protocols/two-qubit/virtual-z.js";
import { qibocalDatasets } from "../../src/store/qibocal/datasets.js";

/** One judgement a target, of arrays under Qibocal's keys. */
function judged(protocol, keyed, entries, parameters = {}) {
  const arrays = new Map(
    keyed.map(([key, values, name = "value"]) => [
      JSON.stringify(key),
      { shape: [values.length], columns: { [name]: Float64Array.from(values) } },
    ]),
  );
  const targetSize = protocol.target === "pair" ? 2 : 1;
  const datasets = qibocalDatasets({ arrays, entries, parameters, targetSize });
  return datasets.map((dataset) => judge(protocol, dataset));
}

const thetas = Array.from({ length: 16 }, (_, step) => (step * Math.PI) / 8);

/** Both setups of one probe, for gates whose conditional phases exceed pi by `excesses`. */
function fringes(qubits, phase, excesses) {
  const random = new Random(1);
  return ["I", "X"].map((setup, control) => {
    const probe = excesses.flatMap((excess) =>
      thetas.map((theta) => 0.5 + 0.44 * Math.cos(theta + phase + control * (Math.PI + excess))),
    );
    const values = [...probe, ...probe.map(() => 0.05 + 0.01 * control)];
    return [[...qubits, setup], values.map((value) => value + 0.002 * random.normal())];
  });
}

describe("Qibocal's stored gates", () => {
  const bothProbes = (excesses) => [
    ...fringes([0, 1], 0.7, excesses),
    ...fringes([1, 0], -1.2, excesses),
  ];

  it("give one pair its angle, leakage and phases, and no update", () => {
    const [pair, ...others] = judged(correctVirtualZPhases, bothProbes([0.1]), { thetas });
    expect(others).toEqual([]);
    expect(pair).toMatchObject({ verdict: "good", updates: [] });
    expect(pair.results.angle.value).toBeCloseTo(Math.PI + 0.1, 2);
    expect(pair.results.leakage.value).toBeCloseTo(0.005, 2);
    expect(pair.results.phase_1.value).toBeCloseTo(1.2 - 0.1 / 2, 2);
  });

  it("give the best point of a grid, with one probe or two", () => {
    const excesses = [1, 1, 1, 1, 0, 1];
    const grid = { thetas, durations: [20, 21], amplitudes: [0.1, 0.2, 0.3] };
    expect(judged(optimizeTwoQubitGate, bothProbes(excesses), grid)[0].results).toMatchObject({
      duration: { value: 21 },
      amplitude: { value: 0.2 },
    });
    const netZero = { thetas, amplitudes: [0.1, 0.2, 0.3], rel_amplitudes: [0, 1] };
    expect(judged(snzOptimize, fringes([0, 1], 0, excesses), netZero)[0].results).toMatchObject({
      amplitude: { value: 0.3 },
      ratio: { value: 0 },
    });
  });

  it.each([{ gate_repetition: 3 }, { amplitudes: [0.1, 0.2] }])("are refused with %j", (more) => {
    const [pair] = judged(correctVirtualZPhases, bothProbes([0]), { thetas, ...more });
    expect(pair.verdict).toBe("bad");
    expect(pair.findings[0].reason).toContain("measure with qcal");
  });

  it("give an ideal Bell state the quantum bound", () => {
    const [minusSine, { sin, cos }] = [(theta) => -Math.sin(theta), Math];
    const counts = Object.entries({ ZZ: cos, ZX: minusSine, XZ: sin, XX: cos }).flatMap(
      ([basis, correlation]) =>
        Object.entries({ "00": 1, "01": -1, "10": -1, "11": 1 }).map(([outcome, sign]) => [
          [0, 1, 0, basis, outcome],
          thetas.map((theta) => 250 * (1 + sign * correlation(theta))),
        ]),
    );
    const [{ results }] = judged(chsh, counts, { thetas, bell_states: [0] });
    expect(results.chsh.value).toBeCloseTo(2 * Math.SQRT2, 6);
  });

  it("compare each qubit with its own wire of the circuit", () => {
    const rates = { A: { X: 0.5, Y: 0.5, Z: 0 }, B: { X: 0, Y: 0.5, Z: 0.5 } };
    const keyed = Object.entries(rates).flatMap(([id, each]) =>
      Object.entries(each).map(([basis, rate]) => [[id, basis], [rate], "excited_state_rate"]),
    );
    const circuit = { nqubits: 2, queue: [{ _class: "H", _target_qubits: [1] }] };
    const all = judged(
      stateTomography,
      keyed,
      { targets: { A: 0, B: 1 } },
      { circuit, nshots: 4000 },
    );
    expect(all.map(({ results }) => results.fidelity.value.toFixed(3))).toEqual(["1.000", "1.000"]);
  });
});
