import { shippedPath } from "../../src/base/shipped.js";
import { askPeer } from "./python.js";

/** Solves each case with QuTiP's mesolve. qutip_peer.py says what the kinds of case hold. */
export function askQutip(cases: readonly object[]): { values: number[]; seconds: number }[] {
  return askPeer("qibo", shippedPath("test", "peers", "qutip_peer.py"), cases);
}
