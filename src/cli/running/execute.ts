import { writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { Run } from "../../api/run.js";
import type { Ended, Fresh } from "../../api/run.js";
import { Interrupted, describeProblem } from "../../base/errors.js";
import { makeFolder } from "../../base/make-folder.js";
import { agesAt } from "../../executor/age.js";
import { graphNode } from "../../executor/graph.js";
import { junitXml } from "../../executor/junit.js";
import { markdownSummary } from "../../executor/summary.js";
import { Walk } from "../../executor/walk.js";
import { asWarning } from "../../runcard/spot.js";
import { onDisk } from "../../store/disk.js";
import type { PlatformLock } from "../../store/lock.js";
import { applyAndTell } from "../apply.js";
import { describeFailure, exitCodeOfError } from "../failure.js";
import { printOutcome } from "../results.js";
import { printPlan } from "./dry-run.js";
import { prepare } from "./prepare.js";
import type { Prepared, RunFlags } from "./prepare.js";
import { Progress } from "./progress.js";
import { interruptible } from "./signals.js";

const LINGER_MS = 1000;

/** `qcal run` and `qcal acquire`. */
export function execute(
  runcard: string | undefined,
  flags: RunFlags,
  { fit }: { fit: boolean },
): Promise<number> {
  return interruptible(async (signal) => {
    const prepared = await prepare(runcard, flags, fit);
    for (const warning of prepared.warnings) {
      process.stderr.write(`${describeProblem(asWarning(warning))}\n`);
    }
    if (flags.dryRun) {
      printPlan(prepared.plan, prepared.estimates, flags.json);
      return 0;
    }
    const { ended, applied } = await measure(prepared, flags, signal);
    return conclude(withCiFiles(ended, flags), applied, flags);
  });
}

async function measure(
  prepared: Prepared,
  flags: RunFlags,
  signal: AbortSignal,
): Promise<{ ended: Ended; applied?: boolean }> {
  const { settings, catalogue, plan, driver, estimates } = prepared;
  const { platform, actions } = plan;
  const progress = new Progress(
    actions.map((each) => (each.repairOnly ? 0 : estimates[each.index]!)),
  );
  const liveView = flags.live ? await import("../../report/live.js") : undefined;
  let applied = settings.apply ? false : undefined;
  const apply = async (folder: string, lock: PlatformLock): Promise<void> => {
    applied = await applyAndTell(folder, lock, platform, {});
  };
  const run = await Run.open(flags.resume ?? freshRun(prepared, flags), {
    ...settings,
    platform,
    driver,
    catalogue,
    signal,
    timeout: flags.timeout,
    apply: settings.apply ? apply : undefined,
    observers: [progress, { finished: () => live?.refresh() }],
  });
  const { folder, meta } = run.writer;
  progress.say(`Running on ${platform.layout.name} with seed ${meta.seed}, into ${folder}`);
  const live = liveView?.liveReport(folder, { catalogue });
  if (live) progress.say(`Live report: ${live.file}`);

  let failure: Error | undefined;
  try {
    await new Walk(plan, run.session, {
      ageOf: agesAt(new Date(meta.start_time!), run.savedPlatform, platform.layout),
      onAction: (action) => progress.reach(action),
    }).run();
  } catch (error) {
    failure = error as Error;
  }
  progress.stop();
  live?.stop();
  return { ended: await run.end(failure), applied };
}

function freshRun({ settings, plan, warnings }: Prepared, flags: RunFlags): Fresh {
  return {
    folder: flags.folder,
    force: flags.force,
    runcard: plan.source,
    keep: [settings.runcard, ...(flags.plugin ?? [])],
    meta: {
      title: basename(settings.runcard),
      seed: flags.seed,
      graph: plan.actions.map(graphNode),
      warnings: warnings.map(describeProblem),
      options: settings,
    },
  };
}

/** They are written for a broken run too: CI needs them most then. */
function withCiFiles(ended: Ended, { junit, summary }: RunFlags): Ended {
  try {
    if (junit !== undefined) writeOutput(junit, junitXml(ended.meta, ended.tasks));
    if (summary !== undefined) writeOutput(summary, markdownSummary(ended.meta, ended.tasks));
    return ended;
  } catch (error) {
    return { ...ended, failure: ended.failure ?? (error as Error) };
  }
}

/** In place, because CI runners hand over a file that they hold open. */
function writeOutput(file: string, text: string): void {
  onDisk(file, () => {
    makeFolder(dirname(file));
    writeFileSync(file, text);
  });
}

function conclude(ended: Ended, applied: boolean | undefined, { json }: RunFlags): number {
  const { failure, directory, meta } = ended;
  const stopped = failure && {
    status: failure instanceof Interrupted ? "interrupted" : "failed",
    error: failure.message,
  };
  const exitCode = printOutcome(
    { ...ended, extra: { seed: meta.seed, applied, ...stopped } },
    json,
  );
  if (!failure) return applied === false ? 1 : exitCode;
  const unapplied = applied === false ? " The platform was not changed." : "";
  process.stderr.write(
    `${describeFailure(failure)}\nWhat was measured is stored.${unapplied} ` +
      `To go on: qcal run --resume ${directory}\n`,
  );
  // A driver that hung may hold a timer or a socket that would keep the process alive.
  setTimeout(() => process.stdout.write("", () => process.exit()), LINGER_MS).unref();
  // Exit code 2 promises that nothing ran.
  return Math.max(3, exitCodeOfError(failure));
}
