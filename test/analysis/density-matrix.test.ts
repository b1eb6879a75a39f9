import { expect, it } from "vitest";
import {
  linearInversion,
  nearestState,
  partsOf,
  purity,
  stateFidelity,
} from "../../src/analysis/density-matrix.js";

const qubit = (...bloch) => linearInversion(bloch.map((part) => [(1 + part) / 2, (1 - part) / 2]));

it("puts the y part of a state in the imaginary part of its matrix", () => {
  expect(partsOf(qubit(0, 1, 0))).toEqual({ real: [0.5, 0, 0, 0.5], imaginary: [0, -0.5, 0.5, 0] });
});

it("gives two mixed qubits the closed form's fidelity", () => {
  const expected = (1 + 0.6 * 0.3 + Math.sqrt((1 - 0.36) * (1 - 0.25))) / 2;
  expect(stateFidelity(qubit(0, 0.6, 0), qubit(0.4, 0.3, 0))).toBeCloseTo(expected, 9);
});

it("brings a state outside the Bloch sphere to its surface", () => {
  const state = nearestState(qubit(0.9, 0, 1.2));
  expect(purity(state)).toBeCloseTo(1, 9);
  expect(stateFidelity(state, qubit(0.6, 0, 0.8))).toBeCloseTo(1, 6);
});
