import { InputError } from "../base/errors.js";

import { withChanges } from "../platform/parameters.js";
import type { ParameterChange } from "../platform/parameters.js";
import type { Platform, Target } from "../platform/platform.js";
import type { Catalogue } from "../protocols/catalogue.js";
import type { Dataset } from "../protocols/dataset.js";
import { judge } from "../protocols/judge.js";
import type { Operation } from "../protocols/protocol.js";
import { unknownOperation } from "../runcard/dialects/operations.js";
import type {
  FitTerms,
  StoredRun,
  StoredTask,
  TargetFigures,
  TargetRecord,
  TaskRecord,
} from "../store/records.js";
import { accept, unfitted } from "./accept.js";
import type { AcceptOptions } from "./accept.js";
import { withCheck } from "./checks.js";
import { concerns } from "./graph.js";

export interface RefitOptions {
  readonly catalogue: Catalogue;
  /** As it was when the first of the tasks began. Another program's data come with none. */
  readonly platform?: Platform;
}

export interface RefittedTask {
  readonly source: StoredTask;
  readonly record: TaskRecord;
  readonly figures?: ReadonlyMap<string, TargetFigures>;
}

export interface Refitted {
  readonly tasks: readonly RefittedTask[];
  /** Every accepted change, in order. */
  readonly changes: readonly ParameterChange[];
}

/** Fits stored data again, in the run's order and on the run's terms. It writes nothing. */
export async function refit(run: StoredRun, options: RefitOptions): Promise<Refitted> {
  const replay = new Replay(options);
  const edits = run.kind === "run" ? (run.meta.edits ?? []) : [];
  const unreadable: InputError[] = [];
  const tasks: RefittedTask[] = [];
  for (const [index, source] of run.tasks.entries()) {
    replay.change(edits.filter(({ before }) => before === index));
    try {
      tasks.push(await replay.task(source));
    } catch (error) {
      // Qibocal has operations that we lack, and one of them should not cost the run's other tasks.
      if (!(error instanceof InputError) || run.origin === "qcal") throw error;
      unreadable.push(error);
      const record = { ...source.record, status: "failed", error: error.message } as const;
      tasks.push({ source: { ...source, hasData: false }, record });
    }
  }
  if (!tasks.some(({ source }) => source.hasData)) {
    throw unreadable[0] ?? new InputError(`${run.folder} holds no measured data to fit.`);
  }
  replay.change(edits.filter(({ before }) => before >= tasks.length));
  return { tasks, changes: replay.changes };
}

export function operationNamed(name: string, catalogue: Catalogue, file: string): Operation {
  const operation = catalogue.get(name);
  if (operation) return operation;
  const message = `${unknownOperation(name, catalogue)} Name one with --operation, or load your own with --plugin.`;
  throw new InputError({ place: { file }, message });
}

class Replay {
  readonly changes: ParameterChange[] = [];
  private platform?: Platform;
  /** The targets that each action left not good. */
  private readonly faults = new Map<number | undefined, { id: string; target: Target }[]>();

  constructor(private readonly options: RefitOptions) {
    this.platform = options.platform;
  }

  change(changes: readonly ParameterChange[]): void {
    if (changes.length === 0 || !this.platform) return;
    for (const change of changes) this.changes.push(change);
    this.platform = {
      ...this.platform,
      parameters: withChanges(this.platform.parameters, changes),
    };
  }

  async task(source: StoredTask): Promise<RefittedTask> {
    const { record: stored, folder, hasData } = source;
    if (!hasData) return { source, record: stored };
    const { protocol } = operationNamed(stored.operation, this.options.catalogue, folder);
    const datasets = source.datasets();
    if (datasets.length === 0) {
      throw new InputError({ place: { file: folder }, message: "its data.npz holds no array." });
    }
    for (const dataset of datasets) await protocol.prepare?.(dataset);
    const terms = source.terms();
    const figures = source.figures();
    // Targets with no data keep the reason why they were not measured.
    const targets = new Map(Object.entries(stored.targets));
    const changes = datasets.flatMap((dataset) => {
      const { key } = dataset.target;
      const judgement = judge(protocol, dataset);
      const accepted = accept(judgement, this.acceptance(dataset, terms));
      // A run measures nothing whose prerequisite failed. `acquire` could not know.
      const wasGated = source.fitted && targets.get(key)?.verdict !== "skipped";
      const skipped = wasGated ? undefined : this.obstacle(dataset.target, terms);
      const isCheck = stored.purpose === "check";
      const record = isCheck
        ? withCheck(accepted.record, dataset.parameters.tolerance)
        : accepted.record;
      targets.set(key, skipped ?? record);
      figures.set(key, { ...figures.get(key), figures: judgement.figures });
      return skipped ? [] : accepted.changes;
    });
    const record = { ...stored, targets: Object.fromEntries(targets) };
    this.note(record, datasets);
    this.change(changes);
    return { source, record, figures };
  }

  private acceptance({ target }: Dataset, { update, expect = {} }: FitTerms): AcceptOptions {
    const own = Object.hasOwn(expect, target.key) ? expect[target.key] : undefined;
    return { target, platform: this.platform, expect: own, update };
  }

  private obstacle(target: Target, { needs = [] }: FitTerms): TargetRecord | undefined {
    const faults = needs.flatMap((need) => this.faults.get(need) ?? []);
    const fault = faults.find((each) => concerns(each.target, target));
    return fault && unfitted("skipped", `it needs "${fault.id}", which was not good`);
  }

  private note({ id, action, targets }: TaskRecord, datasets: readonly Dataset[]): void {
    const poor = datasets.filter(({ target }) => targets[target.key]?.verdict !== "good");
    this.faults.set(
      action,
      poor.map(({ target }) => ({ id, target })),
    );
  }
}
