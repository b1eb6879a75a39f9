import { InputError } from "../../base/errors.js";
import { clifford, IDENTITY, product } from "../circuits/cliffords.js";
import { actionOf, indexOfAction, PAIR_CLIFFORD_COUNT } from "../circuits/pair-cliffords.js";
import type { Layer } from "../circuits/pair-cliffords.js";
import { pairGroup } from "./groups.js";
import type { CliffordGroup } from "./groups.js";

const ROTATIONS = new Map([
  ["minusX", clifford(0, 2, 0)],
  ["minusY", clifford(3, 2, 1)],
  ["sqrtX", clifford(0, 1, 0)],
  ["sqrtY", clifford(3, 1, 1)],
  ["sqrtMinusX", clifford(2, 1, 2)],
  ["sqrtMinusY", clifford(1, 1, 3)],
]);

const refuse = (message: string): InputError => new InputError({ message, path: ["cliffords"] });

/** The two-qubit group as a user's file decomposes it: `{"17": "sqrtX1,CZ,minusY2", ...}`. */
export function groupFrom(file: Readonly<Record<string, unknown>> | undefined): CliffordGroup {
  if (!file) return pairGroup();
  const elements = new Map<number, Layer[]>();
  for (const [name, gates] of Object.entries(file)) {
    if (typeof gates !== "string") {
      throw refuse(`Clifford ${name} must be text, such as "sqrtX1,CZ,minusY2".`);
    }
    const layers = layersOf(gates);
    elements.set(indexOfAction(actionOf(layers)), layers);
  }
  if (elements.size === PAIR_CLIFFORD_COUNT) return pairGroup((index) => elements.get(index)!);
  throw refuse(
    `the file has ${elements.size} of the ${PAIR_CLIFFORD_COUNT} two-qubit Cliffords. ` +
      "Complete it, or leave it out.",
  );
}

function layersOf(gates: string): Layer[] {
  let local = [IDENTITY, IDENTITY];
  const layers: Layer[] = [local];
  for (const name of gates.split(/[\s,]+/).filter(Boolean)) {
    if (name === "CZ") {
      local = [IDENTITY, IDENTITY];
      layers.push("CZ", local);
      continue;
    }
    const rotation = ROTATIONS.get(name.slice(0, -1));
    const wire = "12".indexOf(name.at(-1)!);
    if (!rotation || wire < 0) {
      const known = [...ROTATIONS.keys()].join(", ");
      throw refuse(`the gate "${name}" is neither CZ nor one of ${known} followed by 1 or 2.`);
    }
    local[wire] = product([local[wire]!, rotation]);
  }
  return layers;
}
