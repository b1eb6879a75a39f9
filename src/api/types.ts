import type { ParameterName, PlatformParameters } from "../platform/parameters.js";
import type { Results, Verdict } from "../protocols/protocol.js";
import type { UpdateRecord } from "../store/records.js";
import type { Operations, Quantity } from "./operations.js";
import type { Plugin } from "./plugins.js";

/** A qubit's id, or the ids of a pair. */
export type TargetId = string | number | readonly (string | number)[];

export interface ExecutorOptions {
  /** A folder, a name under QCAL_PLATFORMS, or a shipped name. sim1 by default. */
  readonly platform?: string;
  /** The targets of every call that names none. All by default. */
  readonly targets?: readonly TargetId[];
  /** The run directory; runs/<time> by default. */
  readonly folder?: string;
  /** Replace the run that the folder holds. */
  readonly force?: boolean;
  /** The report's heading. */
  readonly title?: string;
  readonly seed?: number;
  /** If false, no result changes a parameter. */
  readonly update?: boolean;
  /** Files, or their default exports. */
  readonly plugins?: readonly (string | Plugin)[];
  /** Aborting it stops the measurement in progress. */
  readonly signal?: AbortSignal;
  /** Seconds that a driver may take beyond a job's device time. */
  readonly timeout?: number;
}

/** These mean what they mean in a runcard's action. */
export interface ActionOptions {
  /** The operation's name by default. */
  readonly id?: string;
  readonly targets?: readonly TargetId[];
  readonly retry?: number;
  readonly update?: boolean;
  readonly expect?: Readonly<Record<string, { readonly min?: Quantity; readonly max?: Quantity }>>;
}

/** A plug-in's operation takes any parameters here. They are checked when it is called. */
export type ParametersOf<Name extends string> = Name extends keyof Operations
  ? Operations[Name]
  : Readonly<Record<string, unknown>>;

export interface TargetResult {
  readonly verdict: Verdict;
  readonly reasons: readonly string[];
  readonly results: Results;
  /** Results that the data do not determine, though the verdict may be good. */
  readonly withheld?: readonly string[];
  readonly updates: readonly UpdateRecord[];
}

export interface ActionResult {
  /** The worst of the targets' verdicts. */
  readonly verdict: "good" | "doubtful" | "bad";
  /** Each target's last attempt, by its key: "0", or "0-2" for a pair. */
  readonly targets: Readonly<Record<string, TargetResult>>;
}

export interface RunResult {
  /** As in `qcal run --json`. */
  readonly status: "good" | "doubtful" | "bad" | "interrupted" | "failed";
  readonly directory: string;
  /** The path of the HTML report. */
  readonly report: string;
}

/** A number may be written with its unit, as in `"5.1 GHz"`. null removes the value. */
export type ParameterEdits = {
  readonly [Name in ParameterName]?: Quantity | readonly number[] | null;
};

/** A run that a script steers. Calls take effect in the order in which they are made. */
export interface Executor {
  readonly directory: string;
  /** The run's own copy of the parameters, with every accepted update so far. */
  readonly parameters: PlatformParameters;
  /** Measures, fits, judges and updates. Invalid input throws an InputError, and plays nothing. */
  run<Name extends keyof Operations | (string & {})>(
    operation: Name,
    parameters: ParametersOf<Name>,
    options?: ActionOptions,
  ): Promise<ActionResult>;
  /** Changes parameters of one qubit or pair, within the platform's bounds. */
  set(target: TargetId, values: ParameterEdits): Promise<void>;
  /** Disconnects, writes new_platform/ and the report, and unlocks the platform. */
  close(): Promise<RunResult>;
}
