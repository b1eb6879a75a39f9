import type { Owner, ParameterChange, ParameterValue } from "../platform/parameters.js";
import type { Dataset } from "../protocols/dataset.js";
import type { Figure } from "../protocols/figures.js";
import type { Remedy, Results, Verdict } from "../protocols/protocol.js";

export interface UpdateRecord {
  readonly parameter: string;
  readonly from: ParameterValue | null;
  readonly to: ParameterValue | null;
  /** Present where the parameter is not the target's own, as a qubit's is in a pair's task. */
  readonly owner?: Owner;
}

export interface TargetRecord {
  readonly verdict: Verdict;
  readonly reasons: readonly string[];
  readonly results: Results;
  readonly updates: readonly UpdateRecord[];
  /** Results that are shown but that the data do not determine, though the verdict may be good. */
  readonly withheld?: readonly string[];
  readonly remedy?: Remedy;
  /** What a check found. */
  readonly check?: "in" | "out" | "nonsense";
}

/** One attempt at one action. Its folder is `data/<id>-<iteration>`. */
export interface TaskRecord {
  readonly id: string;
  /** Counts every task with this id: repeats, retries and checks alike. */
  readonly iteration: number;
  readonly operation: string;
  readonly status: "completed" | "skipped" | "failed";
  /** By target key. Empty where the data are not fitted yet. */
  readonly targets: Readonly<Record<string, TargetRecord>>;
  /** The index of its node in `RunMeta.graph`. */
  readonly action?: number;
  /** Why it ran, where it is not an action's first scan. */
  readonly purpose?: "retry" | "check" | "repair";
  /** ns */
  readonly device_time?: number;
  /** Why a failed task could not run. */
  readonly error?: string;
}

/** What the runcard asked of a task's fit. It is kept with the data, so a later fit needs no runcard. */
export interface FitTerms {
  /** If false, the fit changes no parameter. */
  readonly update?: boolean;
  /** By target key, then by result. */
  readonly expect?: Readonly<
    Record<string, Readonly<Record<string, { min?: number; max?: number }>>>
  >;
  /** The actions that have to be good for a target first, where the runcard wrote `needs`. */
  readonly needs?: readonly number[];
}

export interface GraphNode {
  readonly id: string;
  readonly operation: string;
  readonly needs: readonly number[];
}

/** The content of meta.json. Another program's run has only some of it. */
export interface RunMeta {
  readonly title: string;
  readonly state: "running" | "finished" | "interrupted" | "failed";
  readonly platform?: string;
  readonly driver?: string;
  /** Where `update` writes. */
  readonly platform_folder?: string;
  readonly qubits?: readonly string[];
  readonly pairs?: readonly (readonly [string, string])[];
  readonly seed?: number;
  /** ISO 8601 */
  readonly start_time?: string;
  readonly end_time?: string;
  readonly graph?: readonly GraphNode[];
  readonly warnings?: readonly string[];
  /** What stopped a failed run. */
  readonly error?: string;
  /** The command's options, which a resume repeats. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** Parameters that a script set itself. `before` is the number of tasks that had run by then. */
  readonly edits?: readonly (ParameterChange & { readonly before: number })[];
  /** Where `qcal fit` found the data, if it wrote this folder. */
  readonly source?: string;
  readonly versions?: Readonly<Record<string, string>>;
}

/** What the report draws for one target of one task, kept as it was when the verdict was given. */
export interface TargetFigures {
  readonly figures: readonly Figure[];
  /** The pulse diagram of one point of the sweep. */
  readonly pulses?: readonly Figure[];
}

/** A task's folder. Its data and figures are read when they are asked for, each time anew. */
export interface StoredTask {
  readonly record: TaskRecord;
  /** Its place in the run. */
  readonly order: number;
  readonly folder: string;
  /** It has results that qcal wrote. Another program's are never read. */
  readonly fitted: boolean;
  readonly hasData: boolean;
  readonly datasets: () => Dataset[];
  /** By target key. Quicker than `datasets`, where the files allow it. */
  readonly parameters: () => Map<string, Dataset["parameters"]>;
  readonly terms: () => FitTerms;
  readonly figures: () => Map<string, TargetFigures>;
}

/** A run directory, or one task's folder seen as a run of that task. */
export interface StoredRun {
  readonly folder: string;
  readonly kind: "run" | "task";
  readonly origin: "qcal" | "qibocal" | "csv";
  readonly meta: RunMeta;
  /** In the order in which they ran. */
  readonly tasks: readonly StoredTask[];
  /** These three are present only in qcal's own runs, and in tasks that still lie in one. */
  readonly platformFolder?: string;
  readonly newPlatformFolder?: string;
  readonly runcardFile?: string;
}
