import type { Protocol } from "../../protocols/protocol.js";
import type { Spot } from "../spot.js";
import { rulesOf } from "./index.js";

export interface Translated {
  /** By our name, each at the place where the user wrote it. */
  readonly entries: ReadonlyMap<string, Spot>;
  readonly partner?: string;
}

export function entriesOf(spot: Spot): Map<string, Spot> {
  return new Map(spot.keys().map((key) => [key, spot.at(key)]));
}

/** An action's parameters under our names. */
export function translate(parameters: Spot, protocol: Protocol): Translated {
  const entries = entriesOf(parameters);
  let partner: string | undefined;
  for (const { key, apply } of rulesOf(protocol)) {
    const spot = entries.get(key);
    entries.delete(key);
    if (!spot?.isGiven) continue;
    apply(spot.value, {
      spot,
      written: (other) => parameters.at(other).value,
      pairWith: (qubit) => (partner = qubit),
      put: (name, value) => {
        if (entries.get(name)?.isGiven) {
          spot.refuse(`"${key}" sets ${name}, which is also given. Keep one of the two.`, "key");
        } else entries.set(name, spot.holding(value));
      },
    });
  }
  return { entries, partner };
}
