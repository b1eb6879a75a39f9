import { randomInt } from "node:crypto";
import { join, resolve } from "node:path";
import type { Logger } from "pino";
import { Interrupted, messageOf } from "../base/errors.js";
import { qcalVersion } from "../base/version.js";
import { Device } from "../executor/device.js";
import type { DeviceOptions } from "../executor/device.js";
import { logTasks, openLog } from "../executor/log.js";
import { Session } from "../executor/session.js";
import type { Observer } from "../executor/session.js";
import { markdownSummary } from "../executor/summary.js";
import type { Driver } from "../platform/driver.js";
import { loadPlatform } from "../platform/load.js";
import type { Platform } from "../platform/platform.js";
import type { Catalogue } from "../protocols/catalogue.js";
import { replaceFile } from "../store/disk.js";
import { RUN_FILES } from "../store/layout.js";
import { lockForRun } from "../store/lock.js";
import type { PlatformLock } from "../store/lock.js";
import { readRun } from "../store/read-run.js";
import type { RunMeta, TaskRecord } from "../store/records.js";
import { RunWriter, defaultRunFolder } from "../store/run-writer.js";
import type { NewRun } from "../store/run-writer.js";

export interface RunOptions extends DeviceOptions {
  /** Its folder is the one to lock. The parameters are read from the run's own copy. */
  readonly platform: Platform;
  readonly driver: Driver;
  readonly catalogue: Catalogue;
  readonly fit: boolean;
  readonly update: boolean;
  /** Called at the end of an unbroken run, while the platform is still locked. */
  readonly apply?: (folder: string, lock: PlatformLock) => Promise<void>;
  readonly observers?: readonly Observer[];
}

/** A run directory to make. */
export interface Fresh extends Pick<NewRun, "runcard" | "force" | "keep"> {
  readonly folder?: string;
  readonly meta: Pick<RunMeta, "title" | "seed" | "graph" | "warnings" | "options">;
}

export interface Ended {
  readonly directory: string;
  readonly tasks: readonly TaskRecord[];
  readonly meta: RunMeta;
  readonly report?: string;
  /** The first thing that went wrong. */
  readonly failure?: Error;
}

/** The life of a run, from taking the platform's lock to giving it back. */
export class Run {
  readonly session: Session;
  private readonly device: Device;
  private readonly log: Logger;

  private constructor(
    readonly writer: RunWriter,
    private readonly lock: PlatformLock | undefined,
    private readonly options: RunOptions,
    resumed: boolean,
  ) {
    const { folder, meta } = writer;
    // Another run may have applied its updates before this one had the lock.
    const { parameters } = loadPlatform(this.savedPlatform);
    this.log = openLog(join(folder, RUN_FILES.log));
    this.device = new Device(options.driver, options);
    this.session = new Session({
      ...options,
      platform: { ...options.platform, parameters },
      device: this.device,
      writer,
      seed: meta.seed!,
      stored: resumed ? readRun(folder).tasks : [],
      observers: [logTasks(this.log), ...(options.observers ?? [])],
    });
    const { title, platform, seed, warnings } = meta;
    this.log.info({ title, platform, seed, warnings }, resumed ? "run resumed" : "run started");
  }

  /** Starts a fresh run, or goes on with the one in the folder that `where` names. */
  static async open(where: Fresh | string, options: RunOptions): Promise<Run> {
    const lock = await lockForRun(options.platform, { apply: options.apply !== undefined });
    try {
      if (typeof where !== "string") {
        return new Run(createFolder(where, options.platform), lock, options, false);
      }
      const writer = RunWriter.open(where);
      writer.writeMeta({ state: "running", end_time: undefined, error: undefined });
      return new Run(writer, lock, options, true);
    } catch (error) {
      lock?.release();
      throw error;
    }
  }

  /** The platform as it was when the run started. */
  get savedPlatform(): string {
    return join(this.writer.folder, RUN_FILES.platform);
  }

  /** Leaves a whole run directory however the run ended: a step that fails does not stop the next. */
  async end(cause?: Error): Promise<Ended> {
    const { writer, session, lock } = this;
    const { apply, catalogue } = this.options;
    let failure = cause;
    const attempt = async <Value>(step: () => Value): Promise<Awaited<Value> | undefined> => {
      try {
        return await step();
      } catch (error) {
        this.log.error({ err: error }, "closing the run failed");
        failure ??= error as Error;
        return undefined;
      }
    };

    const disconnected = attempt(() => this.device.disconnect());
    await attempt(() => session.catchUp());
    await attempt(() => writer.writeNewPlatform(session.changes));
    await disconnected;
    await attempt(() => this.device.stopIfInterrupted());
    await attempt(() => writer.writeMeta(ending(failure)));
    if (!failure) await attempt(() => apply?.(writer.folder, lock!));
    await attempt(() => lock?.release());

    const tasks = session.tasks();
    const report = await attempt(async () => {
      const { writeReport } = await import("../report/run-report.js");
      return writeReport(writer.folder, { catalogue });
    });
    const ended = (): Ended => {
      const meta = { ...writer.meta, ...ending(failure) };
      return { directory: writer.folder, tasks, meta, report, failure };
    };
    const summary = markdownSummary(ended().meta, tasks);
    await attempt(() => replaceFile(join(writer.folder, RUN_FILES.summary), summary));
    this.log[failure ? "error" : "info"]({ err: failure }, `run ${ended().meta.state}`);
    return ended();
  }
}

function createFolder(fresh: Fresh, { folder, layout }: Platform): RunWriter {
  const meta: RunMeta = {
    ...fresh.meta,
    state: "running",
    platform: layout.name,
    driver: layout.driver,
    platform_folder: resolve(folder),
    qubits: layout.qubits,
    pairs: layout.pairs.map((pair) => pair.qubits),
    seed: fresh.meta.seed ?? randomInt(2 ** 31),
    start_time: new Date().toISOString(),
    versions: { qcal: qcalVersion(), node: process.versions.node },
  };
  const run = { ...fresh, meta, platformFolder: folder };
  return RunWriter.create(fresh.folder ?? defaultRunFolder(), run);
}

function ending(failure: Error | undefined): Pick<RunMeta, "state" | "end_time" | "error"> {
  const end_time = new Date().toISOString();
  if (!failure) return { state: "finished", end_time };
  if (failure instanceof Interrupted) return { state: "interrupted", end_time };
  return { state: "failed", end_time, error: messageOf(failure) };
}
