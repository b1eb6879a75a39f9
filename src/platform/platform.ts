import type { InstrumentLimits } from "../pulses/limits.js";
import type { PlatformParameters, QubitId } from "./parameters.js";

export interface PairLayout {
  readonly qubits: readonly [QubitId, QubitId];
  readonly coupler: boolean;
}

/** What a run may write to one parameter. `max_change` limits one update, in the parameter's unit. */
export interface ParameterBounds {
  readonly min?: number;
  readonly max?: number;
  readonly max_change?: number;
}

/** The content of platform.yml, with its defaults filled in. */
export interface PlatformLayout {
  readonly name: string;
  readonly driver: string;
  /** The driver's own settings and wiring. The driver checks them. */
  readonly driver_options: Readonly<Record<string, unknown>>;
  readonly qubits: readonly QubitId[];
  readonly pairs: readonly PairLayout[];
  /** A 2D resonator shows as a dip in transmission, a 3D cavity as a peak. */
  readonly resonator_type: "2D" | "3D";
  readonly limits: InstrumentLimits;
  /** By parameter name, or by `<qubit or pair>.<name>`, which wins. */
  readonly bounds: Readonly<Record<string, ParameterBounds>>;
}

export interface Platform {
  readonly folder: string;
  readonly layout: PlatformLayout;
  readonly parameters: PlatformParameters;
}

/** One qubit, a pair or a group. The key is the ids joined by "-", in the runcard's order. */
export interface Target {
  readonly key: string;
  readonly qubits: readonly QubitId[];
}

export function targetOf(...qubits: readonly QubitId[]): Target {
  return { key: qubits.join("-"), qubits };
}

/** The platform's pair of these two qubits, in whichever order it lists them. */
export function findPair(
  layout: PlatformLayout,
  qubits: readonly QubitId[],
): PairLayout | undefined {
  if (qubits.length !== 2) return undefined;
  return layout.pairs.find((pair) => pair.qubits.every((id) => qubits.includes(id)));
}

export function pairKey(pair: PairLayout): string {
  return targetOf(...pair.qubits).key;
}
