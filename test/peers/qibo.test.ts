import { expect, it } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";
import { KNOWN_GATES } from "../../src/protocols/circuits/gates.js";
import { idealShares } from "../../src/protocols/circuits/ideal.js";
import { subCircuit } from "../../src/protocols/circuits/qibo.js";
import { askPeer } from "./python.js";

it("turns each of Qibo's gates into native gates that give Qibo's own probabilities", () => {
  const names = [...KNOWN_GATES.keys()];
  const cases = askPeer("qibo", shippedPath("test", "peers", "qibo_peer.py"), names);
  const wrong = cases.filter(({ circuit, shares }) =>
    idealShares(subCircuit(circuit, [0, 1, 2]).gates, 3, 3).some(
      (share, outcome) => Math.abs(share - shares[outcome]) > 1e-9,
    ),
  );
  expect(cases).toHaveLength(names.length);
  expect(wrong.map(({ name }) => name)).toEqual([]);
});
