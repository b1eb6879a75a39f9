import type { Unit } from "../../base/units.js";
import { POSITIVE, count, quantity, withDefault } from "../parameters.js";
import type { Parameter } from "../parameters.js";

/** Enough to resolve a few percent of a full swing, which is all that a check needs. */
const CHECK_SHOTS = 400;

export function checkParameters(
  unit: Unit,
  what: string,
  tolerance: number,
): Record<"tolerance" | "nshots", Parameter<number>> {
  return {
    tolerance: withDefault(
      quantity(unit, `Largest ${what} that needs no scan`, POSITIVE),
      tolerance,
    ),
    nshots: withDefault(count("Repetitions of each point"), CHECK_SHOTS),
  };
}
