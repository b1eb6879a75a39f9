import { READOUT_PROTOCOLS } from "./readout/index.js";
import { DRIVE_PROTOCOLS } from "./drive/index.js";
import { COHERENCE_PROTOCOLS } from "./coherence/index.js";
import { FLUX_PROTOCOLS } from "./flux/index.js";
import { TWO_QUBIT_PROTOCOLS } from "./two-qubit/index.js";
import { BENCHMARKING_PROTOCOLS } from "./benchmarking/index.js";
import { SCAN_PROTOCOLS } from "./scan/index.js";
import { operationsOf } from "./protocol.js";
import type { Operation, Protocol } from "./protocol.js";

/** The operations that a runcard may name. */
export type Catalogue = ReadonlyMap<string, Operation>;

const BUILT_IN: readonly Protocol[] = [
  ...READOUT_PROTOCOLS,
  ...DRIVE_PROTOCOLS,
  ...COHERENCE_PROTOCOLS,
  ...FLUX_PROTOCOLS,
  ...TWO_QUBIT_PROTOCOLS,
  ...BENCHMARKING_PROTOCOLS,
  ...SCAN_PROTOCOLS,
];

/** The built-in operations, and those of the user's own protocols. */
export function createCatalogue(extra: readonly Protocol[] = []): Catalogue {
  const protocols = [...BUILT_IN, ...extra];
  const checks = protocols.flatMap((protocol) => protocol.check ?? []);
  const operations = [...protocols, ...checks].flatMap(operationsOf);
  return new Map(operations.map((operation) => [operation.name, operation]));
}

/** How many qubits make one target of an operation, where that is fixed. */
export function targetSizeIn(catalogue: Catalogue): (operation: string) => number | undefined {
  const sizes: Partial<Record<string, number>> = { qubit: 1, pair: 2 };
  return (name) => {
    const protocol = catalogue.get(name)?.protocol;
    return protocol && sizes[protocol.target ?? "qubit"];
  };
}
