import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { loadPlatform } from "../platform/load.js";
import { withChanges } from "../platform/parameters.js";
import type { Platform } from "../platform/platform.js";
import { isWritable, realPath, replaceFile } from "../store/disk.js";
import { RUN_FILES } from "../store/layout.js";
import { readRun } from "../store/read-run.js";
import type { StoredRun } from "../store/records.js";
import { RunWriter, defaultRunFolder } from "../store/run-writer.js";
import type { Refitted } from "./refit.js";
import { markdownSummary } from "./summary.js";
import { changesOf } from "./task.js";

export interface Destination {
  readonly folder?: string;
  readonly force?: boolean;
}

/** The platform that the run saved. For one task of a run, as the tasks before it left it. */
export function savedPlatform({
  platformFolder,
  kind,
  tasks,
  meta,
}: StoredRun): Platform | undefined {
  if (platformFolder === undefined) return undefined;
  const platform = loadPlatform(platformFolder);
  if (kind === "run") return platform;
  const { order } = tasks[0]!;
  const changes = readRun(dirname(platformFolder))
    .tasks.filter((task) => task.order <= order)
    .flatMap((task, index) => [
      ...(meta.edits ?? []).filter(({ before }) => before === index),
      ...(task.order < order
        ? changesOf(
            task.record,
            task.datasets().map(({ target }) => target),
          )
        : []),
    ]);
  return { ...platform, parameters: withChanges(platform.parameters, changes) };
}

/** Stores new results in the run itself where it is ours to change, or else in a new run. Gives the folder. */
export function storeRefit(run: StoredRun, refitted: Refitted, destination: Destination): string {
  const inPlace = isInPlace(run, destination);
  const writer = inPlace ? RunWriter.open(run.folder) : createCopy(run, destination);
  for (const { source, record, figures } of refitted.tasks) {
    if (!inPlace && source.hasData) writer.writeRaw(record, source.datasets(), source.terms());
    writer.writeResults(record, figures);
  }
  if (run.platformFolder) writer.writeNewPlatform(refitted.changes);
  const state = run.kind === "task" ? "finished" : run.meta.state;
  writer.writeMeta({ state: state === "running" ? "interrupted" : state });
  if (run.platformFolder) {
    const tasks = refitted.tasks.map(({ record }) => record);
    replaceFile(join(writer.folder, RUN_FILES.summary), markdownSummary(writer.meta, tasks));
  }
  return writer.folder;
}

function isInPlace({ folder, kind, origin, meta }: StoredRun, destination: Destination): boolean {
  // A run that has not ended may still be writing.
  if (origin !== "qcal" || kind !== "run" || meta.state === "running") return false;
  if (destination.folder !== undefined) return realPath(destination.folder) === realPath(folder);
  return isWritable(folder) && isWritable(join(folder, RUN_FILES.data));
}

function createCopy(run: StoredRun, { folder, force }: Destination): RunWriter {
  const { meta, platformFolder, runcardFile, kind } = run;
  const whole = kind === "run" ? {} : { graph: undefined, edits: undefined, error: undefined };
  return RunWriter.create(folder ?? defaultRunFolder("fit"), {
    meta: { ...meta, ...whole, state: "running", source: resolve(run.folder) },
    platformFolder,
    runcard: runcardFile && kind === "run" ? readFileSync(runcardFile, "utf8") : undefined,
    force,
    keep: [run.folder],
  });
}
