import type { PairParameters, QubitId, QubitParameters } from "../platform/parameters.js";
import type { Target } from "../platform/platform.js";
import type { Remedy } from "./protocol.js";

/** Columns of equal length, named as Qibocal names them: wait, amp, freq, prob, error, i, q, ... */
export type Table = Readonly<Record<string, Float64Array>>;

/** A target's tables by name. Most protocols have only `main`. */
export type Tables = Readonly<Record<string, Table>>;

/**
 * All that a fit may know about one target. Data from other programs come with little beside the
 * tables, so any parameter may be missing.
 */
export interface Dataset<Parameters = Record<string, unknown>> {
  readonly target: Target;
  readonly tables: Tables;
  /** The action's parameters, as numbers, and the other entries of Qibocal's data.json. */
  readonly parameters: Partial<Parameters>;
  /** What the platform believed of the target's qubits when the data were taken. */
  readonly qubits: Readonly<Record<QubitId, QubitParameters>>;
  readonly pair?: PairParameters;
  readonly resonatorType?: "2D" | "3D";
}

/** The data cannot be fitted at all. The message becomes the reason for a `bad` verdict. */
export class UnusableData extends Error {
  constructor(
    message: string,
    readonly remedy?: Remedy,
  ) {
    super(message);
  }
}

/** What the platform believed of the target's first qubit. */
export function believed(dataset: Pick<Dataset, "target" | "qubits">): QubitParameters {
  return dataset.qubits[dataset.target.qubits[0]!] ?? {};
}

export function table(dataset: Pick<Dataset, "tables">, name = "main"): Table {
  const found = dataset.tables[name];
  if (found) return found;
  const present = Object.keys(dataset.tables).join(", ");
  throw new UnusableData(`the data have no table "${name}", only ${present}: check the operation`);
}

/** The first of these columns that the table has. */
export function column(source: Table, ...names: readonly string[]): Float64Array {
  const name = names.find((candidate) => source[candidate]);
  if (name !== undefined) return source[name]!;
  const present = Object.keys(source).join(", ");
  throw new UnusableData(
    `the data have no column "${names[0]}", only ${present}: check the operation`,
  );
}
