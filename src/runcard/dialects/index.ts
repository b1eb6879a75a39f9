import type { Protocol } from "../../protocols/protocol.js";
import { BENCHMARKING_DIALECT } from "./benchmarking.js";
import { COHERENCE_DIALECT } from "./coherence.js";
import { DRIVE_DIALECT } from "./drive.js";
import { FLUX_DIALECT } from "./flux.js";
import { READOUT_DIALECT } from "./readout.js";
import type { Rule } from "./rules.js";
import { TWO_QUBIT_DIALECT } from "./two-qubit.js";

const RULES = new Map(
  Object.entries({
    ...READOUT_DIALECT,
    ...DRIVE_DIALECT,
    ...COHERENCE_DIALECT,
    ...FLUX_DIALECT,
    ...TWO_QUBIT_DIALECT,
    ...BENCHMARKING_DIALECT,
  }),
);

/** The other spellings that a protocol accepts. A parameter of its own comes before any rule. */
export function rulesOf({ name, parameters }: Protocol): Rule[] {
  return (RULES.get(name) ?? []).filter(({ key }) => !Object.hasOwn(parameters, key));
}
