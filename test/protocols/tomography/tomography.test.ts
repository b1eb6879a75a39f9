import { describe, expect, it } from "vitest";
import { subCircuit } from "../../../src/protocols/circuits/qibo.js";
import { believing } from "../../support/simulator.js";
import { deaf, onPair, pairChip, set, uncoupled } from "../two-qubit/pairs.js";

const gate = (_class, wires, init_kwargs = {}) => ({ _class, _target_qubits: wires, init_kwargs });
const circuit = (...queue) => ({ circuit: { queue }, nshots: 5000 });
const BELL = circuit(gate("H", [0]), gate("CNOT", [0, 1]));

describe("tomography", () => {
  it("finds a qubit where a rotation by odd angles puts it", async () => {
    const turned = circuit(gate("U3", [0], { theta: 1.1, phi: 0.7, lam: 2 }), gate("X", [3]));
    const { verdict, results, figures } = await onPair(pairChip(1), "state_tomography", turned, [
      "1",
    ]);
    expect(verdict).toBe("good");
    expect(results.fidelity.value).toBeGreaterThan(0.985);
    expect(figures[1].values[2]).toBeCloseTo((Math.sin(1.1) * Math.sin(0.7)) / 2, 1.4);
  });

  it("finds a Bell state, and a better one with the readout mitigated", async () => {
    const { verdict, results } = await onPair(pairChip(1), "two_qubit_state_tomography", BELL);
    expect(verdict).toBe("good");
    expect(results.fidelity.value).toBeGreaterThan(0.975);
    expect(results.raw_fidelity.value).toBeLessThan(results.fidelity.value - 0.01);
  });

  it("follows phases through iSWAPs and CZs", async () => {
    const mixed = circuit(
      gate("RY", [0], { theta: 1 }),
      gate("H", [1]),
      gate("CZ", [0, 1]),
      gate("T", [0]),
      gate("iSWAP", [1, 0]),
      gate("RX", [1], { theta: -0.6 }),
      gate("iSWAP", [0, 1]),
    );
    const { results } = await onPair(pairChip(2), "two_qubit_state_tomography", mixed, ["1", "0"]);
    expect(results.fidelity.value).toBeGreaterThan(0.92);
  });

  it("loses cos^2 of half the error in a virtual phase", async () => {
    const chip = set(pairChip(1), { cz_phase_0: pairChip(1).truth.cz_phase_0 + 1 });
    const { results } = await onPair(chip, "two_qubit_state_tomography", BELL);
    expect(results.fidelity.value).toBeCloseTo(Math.cos(0.5) ** 2, 1.2);
  });

  it.each([
    [{}, '"queue"'],
    [{ queue: [null] }, "gate 1"],
    [{ queue: [gate("TOFFOLI", [0, 1, 2])] }, "cannot be played"],
    [{ queue: [{ ...gate("H", [0]), _control_qubits: [1] }] }, "cannot be played"],
    [{ queue: [gate("RX", [0])] }, "a number for theta"],
    [{ queue: [gate("M", [0]), gate("X", [0])] }, "follows a measurement"],
  ])("refuses the circuit %j", (written, message) => {
    expect(() => subCircuit(written, [0])).toThrow(message);
  });

  it("refuses a circuit that entangles a qubit that is no target", async () => {
    await expect(onPair(pairChip(1), "state_tomography", BELL, ["0"])).rejects.toThrow("entangles");
  });
});

describe("chsh", () => {
  it("is near 2 sqrt(2) for all four Bell states", async () => {
    const { verdict, results } = await onPair(pairChip(1), "chsh", {
      bell_states: [0, 1, 2, 3],
      ntheta: 5,
      nshots: 2000,
    });
    expect(verdict).toBe("good");
    for (const state of [0, 1, 2, 3]) expect(results[`chsh_${state}`].value).toBeCloseTo(2.8, 0.7);
  });

  it("stays below 2 with no coupling", async () => {
    const { verdict, results } = await onPair(uncoupled(pairChip(1)), "chsh", { ntheta: 5 });
    expect(verdict).toBe("doubtful");
    expect(results.chsh.value).toBeLessThan(2);
  });
});

it("keeps the same mitigation matrix for either order of a pair", async () => {
  const chip = pairChip(1);
  const { drive_amplitude } = chip.platform.parameters.qubits[0];
  const lame = {
    ...chip,
    platform: believing(chip.platform, {
      qubits: { 0: { drive_amplitude: (2 / 3) * drive_amplitude } },
    }),
  };
  for (const order of [
    ["0", "1"],
    ["1", "0"],
  ]) {
    const { written } = await onPair(lame, "readout_mitigation_matrix", { nshots: 20_000 }, order);
    // Qubit 0 reaches 1 in three shots of four, so 10 must be scaled up, and 01 hardly.
    expect(
      written.readout_mitigation_matrix[10] / written.readout_mitigation_matrix[5],
    ).toBeCloseTo(4 / 3, 1);
  }
});

it.each(["two_qubit_state_tomography", "chsh", "readout_mitigation_matrix"])(
  "%s is bad on noise",
  async (name) => {
    expect((await onPair(deaf(pairChip(1)), name, { ntheta: 5, nshots: 200 })).verdict).toBe("bad");
  },
);
