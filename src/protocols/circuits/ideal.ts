import type { Gate } from "./register.js";

/** amplitudes[2 * k] is the real part of basis state k, and the next its imaginary part. */
type State = Float64Array;

const EIGHTH_TURN = Math.PI / 4;

/** What perfect gates give: the chance of each outcome of the first `measured` wires. */
export function idealShares(
  circuit: readonly Gate[],
  wires: number,
  measured: number,
): Float64Array {
  const state = new Float64Array(2 * 2 ** wires);
  state[0] = 1;
  const bit = (wire: number): number => 1 << (wires - 1 - wire);
  for (const gate of circuit) {
    if ("rotation" in gate) {
      const { before, turn, after } = gate.rotation;
      addPhase(state, bit(gate.wire), before);
      exchange(state, 0, bit(gate.wire), turn);
      addPhase(state, bit(gate.wire), after);
    } else if ("native" in gate) {
      const [first, second] = [bit(gate.wires[0]), bit(gate.wires[1])];
      if (gate.native === "CZ") addPhase(state, first | second, 2);
      else exchange(state, first, second, -2);
    }
  }
  const shares = new Float64Array(2 ** measured);
  state.forEach((part, index) => (shares[index >> (1 + wires - measured)]! += part * part));
  return shares;
}

/** Turns the phase of the states that have all these bits set. */
function addPhase(state: State, bits: number, quarters: number): void {
  const [cos, sin] = [Math.cos(2 * EIGHTH_TURN * quarters), Math.sin(2 * EIGHTH_TURN * quarters)];
  for (let k = 0; 2 * k < state.length; k++) {
    if ((k & bits) !== bits) continue;
    const [real, imaginary] = [state[2 * k]!, state[2 * k + 1]!];
    state[2 * k] = cos * real - sin * imaginary;
    state[2 * k + 1] = sin * real + cos * imaginary;
  }
}

/** A rotation about x between the states that differ only in having the bits `from` or `to`. */
function exchange(state: State, from: number, to: number, quarters: number): void {
  const [cos, sin] = [Math.cos(EIGHTH_TURN * quarters), Math.sin(EIGHTH_TURN * quarters)];
  for (let k = 0; 2 * k < state.length; k++) {
    if ((k & (from | to)) !== from) continue;
    const [a, b] = [2 * k, 2 * (k ^ from ^ to)];
    const [realA, imaginaryA] = [state[a]!, state[a + 1]!];
    state[a] = cos * realA + sin * state[b + 1]!;
    state[a + 1] = cos * imaginaryA - sin * state[b]!;
    state[b] = cos * state[b]! + sin * imaginaryA;
    state[b + 1] = cos * state[b + 1]! - sin * realA;
  }
}
