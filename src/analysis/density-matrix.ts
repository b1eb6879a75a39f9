import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Values } from "./statistics.js";

/**
 * A Hermitian matrix R + iJ as the real symmetric one [[R, -J], [J, R]], which has the same
 * products and each of its eigenvalues twice.
 */
export type DensityMatrix = Matrix;

/** The real factor of I, X, Y and Z. Y is i times its own. */
const PAULIS = [
  [1, 0, 0, 1],
  [0, 1, 1, 0],
  [0, -1, 1, 0],
  [1, 0, 0, -1],
];
const [Y, Z] = [2, 3];
/** i ** power as a real 2 x 2 matrix. */
const POWERS_OF_I = [PAULIS[0]!, PAULIS[Y]!, [-1, 0, 0, -1], [0, 1, -1, 0]];

const square = (entries: readonly number[]): Matrix => Matrix.from1DArray(2, 2, [...entries]);

function digits(index: number, base: number, length: number): number[] {
  return Array.from(
    { length },
    (_, place) => Math.floor(index / base ** (length - 1 - place)) % base,
  );
}

/** The axis (0, 1, 2 for x, y, z) along which each qubit is read in one of the 3^n settings. */
export function settingAxes(setting: number, qubits: number): number[] {
  return digits(setting, Z, qubits);
}

/** The mean of (-1) ** (the sum of the outcome's bits in `mask`). */
export function parity(shares: Values, mask: number): number {
  let total = 0;
  for (let outcome = 0; outcome < shares.length; outcome++) {
    let sign = 1;
    for (let bits = outcome & mask; bits; bits &= bits - 1) sign = -sign;
    total += sign * shares[outcome]!;
  }
  return total;
}

/** Linear inversion of the outcomes' shares in each setting. Noise can make it unphysical. */
export function linearInversion(shares: readonly Values[]): DensityMatrix {
  const dimension = shares[0]!.length;
  const qubits = Math.log2(dimension);
  const state = Matrix.zeros(2 * dimension, 2 * dimension);
  for (let index = 0; index < dimension ** 2; index++) {
    const paulis = digits(index, PAULIS.length, qubits);
    const mask = paulis.reduce((bits, pauli) => 2 * bits + Math.sign(pauli), 0);
    const telling = shares.filter((_, setting) =>
      settingAxes(setting, qubits).every((axis, qubit) => [0, axis + 1].includes(paulis[qubit]!)),
    );
    const mean = telling.reduce((total, each) => total + parity(each, mask), 0) / telling.length;
    const phase = POWERS_OF_I[paulis.filter((pauli) => pauli === Y).length % 4]!;
    const operator = paulis.reduce(
      (product, pauli) => product.kroneckerProduct(square(PAULIS[pauli]!)),
      square(phase),
    );
    state.add(operator.mul(mean / dimension));
  }
  return state;
}

function withEigenvalues(matrix: Matrix, change: (ascending: number[]) => number[]): Matrix {
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  return eigenvectorMatrix
    .clone()
    .mulRowVector(change(realEigenvalues))
    .mmul(eigenvectorMatrix.transpose());
}

/** The nearest true state (Smolin, Gambetta and Smith, Phys. Rev. Lett. 108, 070502). */
export function nearestState(matrix: DensityMatrix): DensityMatrix {
  return withEigenvalues(matrix, (values) => {
    let [dropped, debt] = [0, 0];
    while (values[dropped]! + debt / (values.length - dropped) < 0) debt += values[dropped++]!;
    const share = debt / (values.length - dropped);
    return values.map((value, index) => (index < dropped ? 0 : value + share));
  });
}

const squareRoot = (matrix: Matrix): Matrix =>
  withEigenvalues(matrix, (values) => values.map((value) => Math.sqrt(Math.max(0, value))));

/** Uhlmann's fidelity, which is <psi|rho|psi> where one state is pure. */
export function stateFidelity(first: DensityMatrix, second: DensityMatrix): number {
  const root = squareRoot(first);
  return Math.min(1, (squareRoot(root.mmul(second).mmul(root)).trace() / 2) ** 2);
}

export function purity(state: DensityMatrix): number {
  return state.mmul(state).trace() / 2;
}

/** Row by row. */
export function partsOf(state: DensityMatrix): { real: number[]; imaginary: number[] } {
  const size = state.rows / 2;
  const block = (top: number): number[] =>
    state.subMatrix(top, top + size - 1, 0, size - 1).to1DArray();
  return { real: block(0), imaginary: block(size) };
}
