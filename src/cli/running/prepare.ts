import { dirname, resolve } from "node:path";
import { loadPlugins } from "../../api/plugins.js";
import { InputError } from "../../base/errors.js";
import type { Problem } from "../../base/errors.js";
import { createDriver, sourceWarnings } from "../../drivers/create.js";
import type { Driver } from "../../platform/driver.js";
import type { Catalogue } from "../../protocols/catalogue.js";
import { loadPlan } from "../../runcard/load.js";
import type { Plan } from "../../runcard/plan.js";
import { rehearsePlan } from "../../runcard/rehearsal.js";
import { isFolder } from "../../store/disk.js";
import { readResumed } from "./resume.js";
import type { ResumeFlags, Settings } from "./resume.js";

export interface RunFlags extends ResumeFlags {
  readonly force?: boolean;
  readonly skipUnsupported?: boolean;
  readonly plugin?: readonly string[];
  readonly resume?: string;
  readonly dryRun?: boolean;
  readonly timeout?: number;
  readonly live?: boolean;
  readonly json?: boolean;
  readonly junit?: string;
  readonly summary?: string;
}

export interface Prepared {
  readonly settings: Settings;
  readonly catalogue: Catalogue;
  readonly plan: Plan;
  readonly driver: Driver;
  /** ns of device time, by action. */
  readonly estimates: readonly number[];
  readonly warnings: readonly Problem[];
}

/** Every check that comes before a run. It writes nothing and touches no instrument. */
export async function prepare(
  runcard: string | undefined,
  flags: RunFlags,
  fit: boolean,
): Promise<Prepared> {
  const resumed =
    flags.resume === undefined ? undefined : readResumed(flags.resume, runcard, flags);
  const settings = resumed?.settings ?? freshSettings(runcard, flags, fit);
  if (settings.apply && !(settings.update && settings.fit)) {
    throw new InputError(
      "--apply has nothing to write in a run that updates nothing. Leave it out.",
    );
  }
  const output = [flags.junit, flags.summary].find((file) => file !== undefined && isFolder(file));
  if (output) throw new InputError(`${output} is a folder. --junit and --summary take a file.`);

  const { catalogue, drivers } = await loadPlugins(flags.plugin);
  const plan = await loadPlan(resumed?.runcard ?? runcard!, {
    catalogue,
    platform: resumed?.platform ?? flags.platform,
    targets: settings.targets,
    relativeTo: resumed && dirname(settings.runcard),
    skipUnsupported: settings.skip_unsupported,
  });
  const { platform } = plan;
  // A resumed simulation goes on with the device that it started with.
  const simulated = resumed && platform.layout.driver === "simulator";
  const folder = simulated ? resumed.savedPlatform : platform.folder;
  const driver = await createDriver({ ...platform, folder }, drivers);
  const estimates = await rehearsePlan(plan, driver.capabilities);
  const warnings = [...plan.warnings, ...(await sourceWarnings(platform))];
  return { settings, catalogue, plan, driver, estimates, warnings };
}

function freshSettings(runcard: string | undefined, flags: RunFlags, fit: boolean): Settings {
  if (runcard === undefined) {
    throw new InputError(
      'Give a runcard, or --resume DIR. "qcal init lab" writes one to start from.',
    );
  }
  return {
    runcard: resolve(runcard),
    targets: flags.targets,
    skip_unsupported: flags.skipUnsupported ?? false,
    fit,
    update: flags.update ?? true,
    apply: flags.apply ?? false,
  };
}
