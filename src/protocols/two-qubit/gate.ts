import { InputError } from "../../base/errors.js";
import { GATE_PREFIX, NATIVE_GATES } from "../../platform/pair.js";
import type { NativeGate } from "../../platform/pair.js";
import type { ParameterName, ParameterValue } from "../../platform/parameters.js";
import type { Dataset } from "../dataset.js";
import { choice, NOT_NEGATIVE, optional, quantity, withDefault } from "../parameters.js";
import type { CommonParameters, Parameter } from "../parameters.js";
import type { ProposedUpdate, Remedy } from "../protocol.js";
import { range } from "../shared/ranges.js";

/** What the protocols that tune a two-qubit gate share. */
export const GATE_PARAMETERS = {
  native: withDefault(choice(NATIVE_GATES, "The gate"), "CZ"),
  dt: withDefault(quantity("ns", "Wait on each side of the gate", NOT_NEGATIVE), 0),
};

export type GateData = Dataset<{ native: NativeGate } & CommonParameters>;

export const nativeOf = (dataset: GateData): NativeGate => dataset.parameters.native ?? "CZ";

/** New settings of the gate, by their names after `cz_` or `iswap_`. They void its fidelity. */
export function gateUpdates(
  dataset: GateData,
  result: string,
  settings: Readonly<Record<string, ParameterValue | undefined>>,
): ProposedUpdate[] {
  const prefix = GATE_PREFIX[nativeOf(dataset)];
  const fidelity = dataset.pair?.[`${prefix}_fidelity`] === undefined ? undefined : null;
  return Object.entries({ ...settings, fidelity }).map(([name, to]) => ({
    parameter: `${prefix}_${name}` as ParameterName,
    to,
    result,
  }));
}

export const DURATIONS = range(["duration_min", "duration_max", "duration_step"], "ns", "length");

const ENDS = ["min", "max", "step"] as const;
type AmplitudeName<Prefix extends string> = `${Prefix}_${(typeof ENDS)[number]}${"" | "_factor"}`;
type Amplitudes<Prefix extends string> = Partial<Record<AmplitudeName<Prefix>, number>>;

export interface AmplitudeRange<Prefix extends string> {
  readonly parameters: Readonly<Record<AmplitudeName<Prefix>, Parameter<number | undefined>>>;
  readonly values: (parameters: Amplitudes<Prefix>, calibrated: () => number) => Float64Array;
  readonly retry: (
    remedy: Remedy,
    parameters: Amplitudes<Prefix>,
  ) => Amplitudes<Prefix> | undefined;
}

/** Amplitudes as they are, or as factors of the calibrated one, so that one action suits all pairs. */
export function amplitudeRange<const Prefix extends string>(
  prefix: Prefix,
): AmplitudeRange<Prefix> {
  const form = (suffix: string, what: string) =>
    range(ENDS.map((end) => `${prefix}_${end}${suffix}`) as [string, string, string], "", what);
  const absolute = form("", "amplitude");
  const relative = form("_factor", "factor of the calibrated amplitude");
  const all = Object.entries({ ...absolute.parameters, ...relative.parameters });
  const chosen = (parameters: Amplitudes<string>): typeof absolute => {
    const given = all
      .map(([name]) => name)
      .filter(
        (name) => name in parameters && parameters[name as AmplitudeName<string>] !== undefined,
      );
    const found = [absolute, relative].find(
      (each) => Object.keys(each.parameters).join() === given.join(),
    );
    if (found) return found;
    const [first, second] = [absolute, relative].map((each) =>
      Object.keys(each.parameters).join(", "),
    );
    throw new InputError(`give either all of ${first}, or all of ${second}.`);
  };
  return {
    parameters: Object.fromEntries(
      all.map(([name, parameter]) => [name, optional(parameter)]),
    ) as AmplitudeRange<Prefix>["parameters"],
    values: (parameters, calibrated) => {
      const sweep = chosen(parameters);
      const scale = sweep === relative ? calibrated() : 1;
      return sweep.values(parameters as Record<string, number>).map((value) => value * scale);
    },
    retry: (remedy, parameters) => {
      const [min, max, step] = Object.keys(
        chosen(parameters).parameters,
      ) as AmplitudeName<Prefix>[];
      const [low, high, size] = [parameters[min!]!, parameters[max!]!, parameters[step!]!];
      if (remedy.action === "refine")
        return { [step!]: size / remedy.factor } as Amplitudes<Prefix>;
      if (remedy.action !== "widen") return undefined;
      // A resonance may lie on either side, so both ends move.
      const growth = ((high - low) * (remedy.factor - 1)) / 2;
      return { [min!]: low - growth, [max!]: high + growth } as Amplitudes<Prefix>;
    },
  };
}
