import { formatValue } from "../base/units.js";
import { parameterInfo, parameterValue } from "../platform/parameters.js";
import type {
  Owner,
  ParameterChange,
  ParameterValue,
  PlatformParameters,
} from "../platform/parameters.js";
import { isSameValue, parameterKey } from "./history.js";

/**
 * Parameters that hold only together: a threshold is for one angle and one readout tone, a pi
 * amplitude for one pulse length, a frequency for one bias.
 */
const SETS: readonly RegExp[] = [
  /^(readout_|acquisition_|input_offset_|twpa_|mean_)|^(iq_angle|threshold|kernel|time_of_flight|assignment_fidelity)$/,
  /^(drive_(amplitude|duration|shape|rel_sigma)|drag_beta)$|^rx90_/,
  /^drive_12_/,
  /^(sweetspot|drive_frequency|frequency_12)$/,
  /^flux_feed/,
  /^(cz_|coupler_bias$)/,
  /^(iswap_|coupler_bias$)/,
];

export interface Merge {
  /** Those that may be written, or that the platform holds already. */
  readonly accepted: ParameterChange[];
  /** A sentence for each change that is held back. */
  readonly conflicts: string[];
}

/**
 * Sorts changes that were made to `base` into those that still fit the `current` parameters and
 * those that would undo, or not go with, a newer value.
 */
export function merge(
  changes: readonly ParameterChange[],
  base: PlatformParameters,
  current: PlatformParameters,
): Merge {
  const wanted = new Map(
    changes.map(({ owner, parameter, to }) => [parameterKey(owner, parameter), to]),
  );
  const isNewer = (owner: Owner, name: string): boolean => {
    const now = parameterValue(current, owner, name);
    const goal = wanted.get(parameterKey(owner, name));
    const isReached = goal !== undefined && isSameValue(now, goal);
    return !isReached && !isSameValue(now, parameterValue(base, owner, name));
  };

  const result: Merge = { accepted: [], conflicts: [] };
  for (const change of changes) {
    const { owner, parameter, to } = change;
    const now = parameterValue(current, owner, parameter);
    const newer = isSameValue(now, to)
      ? undefined
      : companions(owner, parameter, [base, current]).find((name) => isNewer(owner, name));
    if (newer === undefined) {
      result.accepted.push({ ...change, from: now });
      continue;
    }
    const [was, is] = [base, current].map((parameters) =>
      describeValue(newer, parameterValue(parameters, owner, newer)),
    );
    const cause = newer === parameter ? "it" : `it goes with ${newer}, which`;
    result.conflicts.push(
      `conflict: ${describeOwner(owner)}: ${parameter} is not set to ${describeValue(parameter, to)}: ` +
        `${cause} has since changed from ${was} to ${is}, and the newer value stays.`,
    );
  }
  return result;
}

/** The parameter, then the others of its sets. */
function companions(
  owner: Owner,
  parameter: string,
  states: readonly PlatformParameters[],
): string[] {
  const sets = SETS.filter((set) => set.test(parameter));
  const names = states.flatMap((state) => Object.keys(state[owner.kind][owner.id] ?? {}));
  return [parameter, ...names.filter((name) => sets.some((set) => set.test(name)))];
}

export function describeOwner({ kind, id }: Owner): string {
  return `${kind === "qubits" ? "qubit" : "pair"} ${id}`;
}

export function describeValue(parameter: string, value: ParameterValue | null): string {
  if (value === null) return "unset";
  if (typeof value === "string") return value;
  if (typeof value !== "number") return `[${value.length} numbers]`;
  const unit = parameterInfo(parameter)?.unit ?? "";
  return formatValue(value, unit === "a.u." ? "" : unit, unit === "Hz" ? 10 : 6);
}
