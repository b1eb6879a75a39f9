import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { groupFrom } from "../../../src/protocols/benchmarking/clifford-file.js";
import {
  pairGroup,
  pulsesPerClifford,
  QUBIT_GROUP,
} from "../../../src/protocols/benchmarking/groups.js";
import { CLIFFORDS } from "../../../src/protocols/circuits/cliffords.js";
import { idealShares } from "../../../src/protocols/circuits/ideal.js";
import { actionOf, pairClifford } from "../../../src/protocols/circuits/pair-cliffords.js";

const gatesOf = (layers) =>
  layers.flatMap((layer) =>
    typeof layer === "string"
      ? [{ wires: [0, 1], native: layer }]
      : layer.map((rotation, wire) => ({ wire, rotation })),
  );

describe("the Clifford groups", () => {
  it("have 24 and 11,520 different elements", () => {
    expect(new Set(CLIFFORDS.map(({ image }) => image.join())).size).toBe(24);
    const actions = Array.from({ length: 11_520 }, (_, index) => actionOf(pairClifford(index)));
    expect(new Set(actions).size).toBe(11_520);
  });

  it("take 5/6 of a pulse on one qubit, and 1.5 CZ on two", () => {
    expect(pulsesPerClifford(QUBIT_GROUP)).toBeCloseTo(20 / 24, 12);
    const layers = Array.from({ length: 11_520 }, (_, index) => pairClifford(index)).flat();
    expect(layers.filter((layer) => layer === "CZ")).toHaveLength(1.5 * 11_520);
  });

  it.each([
    { group: QUBIT_GROUP, wires: 1, between: [] },
    { group: pairGroup(), wires: 2, between: [] },
    { group: pairGroup(), wires: 2, between: ["CZ"] },
    { group: pairGroup(), wires: 2, between: ["iSWAP"] },
  ])(
    "lead a state vector of $wires qubits to the chosen outcome, with $between",
    ({ group, wires, between }) => {
      const sequences = fc.array(fc.nat(group.size - 1), { maxLength: 12 });
      fc.assert(
        fc.property(sequences, fc.nat(2 ** wires - 1), (indices, outcome) => {
          const layers = indices.flatMap((index) => [...group.element(index), ...between]);
          const circuit = gatesOf([...layers, ...group.recovery(layers, outcome)]);
          expect(idealShares(circuit, wires, wires)[outcome]).toBeCloseTo(1, 9);
        }),
        { seed: 1, numRuns: 60 },
      );
    },
  );
});

describe("a user's table of Cliffords", () => {
  it("is played in place of ours", () => {
    const quarterZ = (wire) => `sqrtMinusX${wire},sqrtY${wire},sqrtX${wire}`;
    const words = ({ before, turn, after }, index) => [
      ...Array(before).fill(quarterZ(index + 1)),
      ...Array(turn).fill(`sqrtX${index + 1}`),
      ...Array(after).fill(quarterZ(index + 1)),
    ];
    const text = (index) =>
      pairClifford(index).flatMap((layer) => (layer === "CZ" ? "CZ" : layer.flatMap(words)));
    const table = Array.from({ length: 11_520 }, (_, index) => text(index).join());
    const group = groupFrom({ ...table.with(0, "CZ,CZ") });
    expect(group.element(0).filter((layer) => layer === "CZ")).toHaveLength(2);
    expect(actionOf(group.element(7000))).toBe(actionOf(pairClifford(7000)));
  });

  it("is refused where it is incomplete or names an unknown gate", () => {
    expect(() => groupFrom({ 0: "", 1: "CZ" })).toThrow("has 2 of the 11520");
    expect(() => groupFrom({ 0: "sqrtT1" })).toThrow('"sqrtT1"');
  });
});
