import { mean } from "../../analysis/statistics.js";
import { CLIFFORDS, FLIP, IDENTITY, inverse, product } from "../circuits/cliffords.js";
import type { Clifford } from "../circuits/cliffords.js";
import { PAIR_CLIFFORD_COUNT, pairClifford, undoing } from "../circuits/pair-cliffords.js";
import type { Layer } from "../circuits/pair-cliffords.js";

/** A Clifford group, with each element as the layers that play it. */
export interface CliffordGroup {
  readonly size: number;
  readonly element: (index: number) => readonly Layer[];
  /** The element that, played after these layers, leaves the qubits in the state `outcome`. */
  readonly recovery: (layers: readonly Layer[], outcome: number) => readonly Layer[];
}

const flipIf = (bit: number): Clifford => (bit ? FLIP : IDENTITY);

/** The product of layers that act on one qubit. */
export function productOf(layers: readonly Layer[]): Clifford {
  return product(layers.map((layer) => layer[0] as Clifford));
}

const QUBIT_ELEMENTS = CLIFFORDS.map((clifford) => [[clifford]]);

export const QUBIT_GROUP: CliffordGroup = {
  size: CLIFFORDS.length,
  element: (index) => QUBIT_ELEMENTS[index]!,
  recovery: (layers, outcome) => [[product([inverse(productOf(layers)), flipIf(outcome)])]],
};

export function pairGroup(element: CliffordGroup["element"] = pairClifford): CliffordGroup {
  return {
    size: PAIR_CLIFFORD_COUNT,
    element,
    // Flips are their own inverse, so to undo them with the rest is to end with them.
    recovery: (layers, outcome) =>
      element(undoing([[flipIf(outcome & 2), flipIf(outcome & 1)], ...layers])),
  };
}

/** Drive pulses and two-qubit gates in the average element. A virtual Z is no pulse. */
export function pulsesPerClifford({ size, element }: CliffordGroup): number {
  const pulsesIn = (layer: Layer): number =>
    typeof layer === "string" ? 1 : layer.filter(({ turn }) => turn > 0).length;
  return mean(
    Array.from({ length: size }, (_, index) =>
      element(index).reduce((total, layer) => total + pulsesIn(layer), 0),
    ),
  );
}
