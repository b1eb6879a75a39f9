import { InstrumentError } from "../base/errors.js";
import type { Capabilities } from "../platform/driver.js";
import { withChanges } from "../platform/parameters.js";
import type { ParameterChange } from "../platform/parameters.js";
import type { Platform, Target } from "../platform/platform.js";
import { acquire } from "../protocols/acquire.js";
import type { Player } from "../protocols/context.js";
import type { Dataset } from "../protocols/dataset.js";
import type { StoredTask, TaskRecord } from "../store/records.js";
import type { RunWriter } from "../store/run-writer.js";
import { Backlog, lazy } from "./backlog.js";
import { conclude, fitTerms, rawRecord } from "./conclude.js";
import type { Acquired } from "./conclude.js";
import type { Device } from "./device.js";
import { Measurement } from "./measure.js";
import { datasetsOf, recalled, refuseMismatch } from "./stored.js";
import { changesOf, stepOf, taskName } from "./task.js";
import type { Task, TaskRequest } from "./task.js";

/** Whoever wants to follow a run: the log, the terminal, the live report. */
export interface Observer {
  readonly started?: (task: TaskRecord, targets: readonly Target[]) => void;
  /** A job has played, for this many ns. */
  readonly played?: (deviceTime: number) => void;
  /** The task's files are complete. `resumed` if an earlier process wrote them. */
  readonly finished?: (task: TaskRecord, resumed: boolean) => void;
}

export interface SessionOptions {
  readonly platform: Platform;
  readonly device: Device;
  readonly writer: Pick<RunWriter, "writeRaw" | "writeResults">;
  readonly seed: number;
  /** If false, data are only stored. */
  readonly fit: boolean;
  /** If false, no task changes a parameter. */
  readonly update: boolean;
  /** The tasks of a run that is being resumed. They are not measured again. */
  readonly stored?: readonly StoredTask[];
  readonly observers?: readonly Observer[];
}

/** Performs tasks one after another: measure, store, fit, judge, update. */
export class Session {
  /** With every accepted update so far. */
  platform: Platform;
  readonly changes: ParameterChange[] = [];
  private readonly records: (() => TaskRecord)[] = [];
  private readonly stored = new Map<string, StoredTask>();
  private readonly backlog = new Backlog();
  private readonly counts = new Map<string, number>();
  private elapsed = 0;

  constructor(private readonly options: SessionOptions) {
    this.platform = options.platform;
    for (const task of options.stored ?? []) {
      if (task.hasData) this.stored.set(taskName(task.record), task);
    }
  }

  get fits(): boolean {
    return this.options.fit;
  }

  get capabilities(): Capabilities {
    return this.options.device.capabilities;
  }

  get taskCount(): number {
    return this.records.length;
  }

  /** Every task so far. */
  tasks(): TaskRecord[] {
    return this.records.map((record) => record());
  }

  /** Finishes the fits and files that were left for a moment when the device plays. */
  catchUp(): void {
    this.backlog.drain();
  }

  change(changes: readonly ParameterChange[]): void {
    if (changes.length === 0) return;
    for (const change of changes) this.changes.push(change);
    this.platform = {
      ...this.platform,
      parameters: withChanges(this.platform.parameters, changes),
    };
  }

  async perform(request: TaskRequest): Promise<Task> {
    await this.options.device.stopIfInterrupted();
    const { action, targets, purpose } = request;
    const head: TaskRecord = {
      id: action.id,
      iteration: this.count(action.id),
      operation: stepOf(request).operation.name,
      status: "completed",
      targets: {},
      action: action.index,
      purpose,
    };
    // A target's streams must not depend on how often other targets were retried.
    const seeds = new Map(targets.map((target) => [target, this.seedOf(action.id, target)]));
    const stored = this.stored.get(taskName(head));
    if (stored) refuseMismatch(stored, head, targets);
    const task = stored?.fitted
      ? this.replay(request, stored)
      : this.settle(request, stored ? recalled(stored) : await this.measure(request, head, seeds));
    this.records.push(task.record);
    // The next task must see the updates. A fit that makes none can wait.
    if (this.fits && this.updates(request)) this.change(changesOf(task.record(), targets));
    return task;
  }

  private async measure(
    request: TaskRequest,
    head: TaskRecord,
    seeds: ReadonlyMap<Target, string>,
  ): Promise<Acquired> {
    const { platform, elapsed } = this;
    const { device, writer } = this.options;
    const { action, skipped } = request;
    const step = stepOf(request);
    const targets = request.targets.filter((target) => !skipped?.has(target));
    const acquireOne = (target: Target, play: Player): Promise<Dataset> => {
      // An expectation that cannot be worked out is refused before it costs device time.
      action.expect(target, platform);
      const parameters = request.parameters?.get(target) ?? step.parameters(target, platform);
      const options = { platform, target, targets: action.targets, parameters, play };
      return acquire(step.operation, { ...options, seed: seeds.get(target)! });
    };
    this.tell((observer) => observer.started?.(head, targets));
    const measurement = new Measurement({
      device,
      platform,
      elapsed,
      meanwhile: () => this.catchUp(),
      onJob: (deviceTime) => this.tell((observer) => observer.played?.(deviceTime)),
    });
    const measured = await measurement.run(targets, acquireOne).catch((error: unknown) => {
      if (error instanceof InstrumentError) this.noteFailure(head, error);
      throw error;
    });
    const raw = rawRecord(head, measured);
    const datasets = targets.flatMap(({ key }) => measured.datasets.get(key) ?? []);
    this.catchUp();
    if (datasets.length > 0) {
      writer.writeRaw(raw, datasets, fitTerms(request, datasets, platform, this.updates(request)));
    }
    return { ...measured, raw };
  }

  /** Leaves the fit and its files to the backlog, unless the record is asked for sooner. */
  private settle(request: TaskRequest, acquired: Acquired): Task {
    const { fit, writer } = this.options;
    const terms = { platform: this.platform, fit, update: this.updates(request) };
    const { record, figures } = conclude(request, acquired, terms);
    this.elapsed += acquired.deviceTime;
    this.backlog.add(() => {
      if (fit || acquired.datasets.size === 0) writer.writeResults(record(), figures());
      this.tell((observer) => observer.finished?.(record(), false));
    });
    return { request, record, datasets: () => acquired.datasets };
  }

  private replay(request: TaskRequest, stored: StoredTask): Task {
    this.elapsed += stored.record.device_time ?? 0;
    this.backlog.add(() => this.tell((observer) => observer.finished?.(stored.record, true)));
    return { request, record: () => stored.record, datasets: lazy(() => datasetsOf(stored)) };
  }

  private noteFailure(head: TaskRecord, { message }: InstrumentError): void {
    const task: TaskRecord = { ...head, status: "failed", error: message };
    this.records.push(() => task);
    this.backlog.add(() => this.options.writer.writeResults(task));
  }

  private updates({ action, purpose }: TaskRequest): boolean {
    return this.options.update && action.update && purpose !== "check";
  }

  private seedOf(id: string, target: Target): string {
    return JSON.stringify([this.options.seed, id, target.key, this.count(id, target.key)]);
  }

  /** 0 the first time that it is given these keys, then 1, 2, ... */
  private count(...keys: string[]): number {
    const key = JSON.stringify(keys);
    const count = this.counts.get(key) ?? 0;
    this.counts.set(key, count + 1);
    return count;
  }

  private tell(message: (observer: Observer) => void): void {
    this.options.observers?.forEach(message);
  }
}
