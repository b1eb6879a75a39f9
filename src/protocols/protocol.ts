import type { Unit } from "../base/units.js";
import type { ParameterName, ParameterValue, QubitId } from "../platform/parameters.js";
import type { Context } from "./context.js";
import type { Dataset, Tables } from "./dataset.js";
import type { Figure } from "./figures.js";
import { COMMON_PARAMETERS } from "./parameters.js";
import type { CommonParameters, ParameterSet, ValuesOf } from "./parameters.js";

export type Verdict = "good" | "doubtful" | "bad" | "skipped";

/** `error` is one standard deviation, and 0 for a value that was set and not measured. */
export interface Result {
  readonly value: number;
  readonly error: number;
  readonly unit: Unit;
}

export type Results = Readonly<Record<string, Result>>;

/** What a further attempt should change. Each factor is above 1. */
export type Remedy =
  | { readonly action: "widen" | "narrow" | "refine" | "shots"; readonly factor: number }
  | { readonly action: "recentre"; readonly centre: number };

/** A reason to distrust a fit. */
export interface Finding {
  /** `bad`: no signal, or the wrong model. `doubtful`: the data do not determine the fit. */
  readonly verdict: "bad" | "doubtful";
  /** What is wrong, then what to change: "0.6 of a fringe in the window: lengthen it". */
  readonly reason: string;
  readonly remedy?: Remedy;
  /** Withholds only the updates from these results, and leaves the verdict alone. */
  readonly only?: readonly string[];
}

export type Criterion<Fit, Parameters = unknown> = (
  fit: Fit,
  dataset: Dataset<Parameters>,
) => Finding | undefined;

/** A value for the platform. It is written only if the result that it rests on can be trusted. */
export interface ProposedUpdate {
  readonly parameter: ParameterName;
  /** undefined proposes nothing; null removes a value that this update makes stale. */
  readonly to: ParameterValue | null | undefined;
  /** The name of the result that it rests on. */
  readonly result: string;
  /** The qubit that it belongs to, where that is not the target itself. */
  readonly qubit?: QubitId;
}

/** `_signal` reads the raw signal; `_sequences` does too, and uses no hardware sweep. */
export type Variant = "signal" | "sequences";

export interface ProtocolDefinition<
  Set extends ParameterSet,
  Fit,
  Values = ValuesOf<Set> & CommonParameters,
> {
  readonly name: string;
  /** One sentence, for `qcal list` and the reference. */
  readonly description: string;
  /**
   * "qubit" by default. A pair is one that the platform lists; a group is any list of qubits.
   * "any" takes each target as the runcard writes it.
   */
  readonly target?: "qubit" | "pair" | "group" | "any";
  /** A pair may be any two qubits, as the protocol needs no gate between them. */
  readonly anyPair?: boolean;
  readonly variants?: readonly Variant[];
  readonly parameters: Set;
  /** The swept column of a one-axis protocol, which lets it fit a CSV file. */
  readonly axis?: { readonly column: string; readonly unit: Unit };
  /**
   * Measures one target. Validation and preview call it too, with readings that are all zero, so
   * it has no other effect. It throws an InputError for parameters that cannot be played.
   */
  readonly acquire: (context: Context<Values>) => Promise<Tables>;
  /** Loads what `fit` needs and is too heavy to load for every run. Await it before a later fit. */
  readonly prepare?: (dataset: Dataset<Values>) => Promise<void>;
  /** Pure. Throws UnusableData where there is nothing to fit. */
  readonly fit: (dataset: Dataset<Values>) => Fit;
  readonly results: (fit: Fit, dataset: Dataset<Values>) => Results;
  /** In order of weight: the first `bad` finding ends the list, as later ones would only mislead. */
  readonly criteria: readonly Criterion<Fit, Values>[];
  readonly updates: (
    results: Results,
    dataset: Dataset<Values>,
    fit: Fit,
  ) => readonly ProposedUpdate[];
  /** With no fit, it draws the data alone. */
  readonly figures: (dataset: Dataset<Values>, fit: Fit | undefined) => readonly Figure[];
  /** The parameters to change for a remedy. More shots need no help from the protocol. */
  readonly retry?: (remedy: Remedy, dataset: Dataset<Values>) => Partial<Values> | undefined;
  /**
   * A protocol of a few points that tells whether this calibration still holds. It takes the
   * parameter `tolerance` and gives the result `deviation`, in the same unit. A verdict other than
   * `good` means that the data make no sense, so something further up the graph is wrong.
   */
  readonly check?: Protocol;
  /** In a check: the parameter that it watches, whose last calibration `max_age` counts from. */
  readonly watches?: ParameterName;
}

/** A definition with its own types erased, so that all protocols fit in one list. */
export type Protocol = ProtocolDefinition<ParameterSet, unknown, Record<string, unknown>>;

export function defineProtocol<Set extends ParameterSet, Fit>(
  definition: ProtocolDefinition<Set, Fit>,
): Protocol {
  const parameters = { ...definition.parameters, ...COMMON_PARAMETERS, ...definition.parameters };
  return { ...definition, parameters } as unknown as Protocol;
}

/** A name that a runcard can use: a protocol, or one of its variants. */
export interface Operation {
  readonly name: string;
  readonly protocol: Protocol;
  readonly variant?: Variant;
}

export function operationsOf(protocol: Protocol): Operation[] {
  const variants = (protocol.variants ?? []).map((variant) => ({
    name: `${protocol.name}_${variant}`,
    protocol,
    variant,
  }));
  return [{ name: protocol.name, protocol }, ...variants];
}

/** Updates that copy results: `copied(results, { drive_frequency: "frequency" })`. */
export function copied(
  results: Results,
  sources: Partial<Record<ParameterName, string>>,
): ProposedUpdate[] {
  return Object.entries(sources).map(([parameter, result]) => ({
    parameter: parameter as ParameterName,
    to: results[result!]?.value,
    result: result!,
  }));
}
