import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import { readText } from "../../files/text.js";
import { loadPlatform } from "../../platform/load.js";
import { locatePlatform } from "../../platform/locate.js";
import type { Platform } from "../../platform/platform.js";
import { readRun } from "../../store/read-run.js";

/** What decides a run's numbers and effects. meta.json keeps it, and a resume repeats it. */
export type Settings = {
  /** An absolute path. Files that the runcard names are looked for beside it. */
  readonly runcard: string;
  readonly targets?: string;
  readonly skip_unsupported: boolean;
  readonly fit: boolean;
  readonly update: boolean;
  readonly apply: boolean;
};

export interface ResumeFlags {
  readonly folder?: string;
  readonly platform?: string;
  readonly seed?: number;
  readonly targets?: string;
  readonly update?: boolean;
  readonly apply?: boolean;
}

export interface Resumed {
  readonly settings: Settings;
  /** The run's copy. */
  readonly runcard: string;
  /** As the run saved it, in the folder that it came from. */
  readonly platform: Platform;
  /** The run's copy of that folder. */
  readonly savedPlatform: string;
}

/** What an unfinished run was doing. Flags may repeat what it was started with, and add --apply. */
export function readResumed(
  folder: string,
  runcard: string | undefined,
  flags: ResumeFlags,
): Resumed {
  const { meta, platformFolder, runcardFile, kind } = readRun(folder);
  const stored = meta.options as Settings | undefined;
  if (kind !== "run" || !platformFolder || !runcardFile || typeof stored?.runcard !== "string") {
    throw new InputError(`${folder} cannot be resumed: it is not a run that "qcal run" started.`);
  }
  const original = meta.platform_folder!;
  const started = { ...stored, folder: resolve(folder), platform: original, seed: meta.seed };
  const given = {
    ...flags,
    folder: flags.folder && resolve(flags.folder),
    platform: flags.platform && resolve(locatePlatform(flags.platform)),
  };
  for (const name of ["folder", "platform", "seed", "targets", "update"] as const) {
    if (given[name] === undefined || given[name] === started[name]) continue;
    throw new InputError(`--${name} differs from what ${folder} was started with. Leave it out.`);
  }
  if (runcard !== undefined && readText(runcard) !== readText(runcardFile)) {
    throw new InputError(
      `${runcard} is not the runcard that ${folder} was started with. Leave it out, or start a new run.`,
    );
  }
  const apply = Boolean(flags.apply) || stored.apply;
  return {
    settings: { ...stored, apply, runcard: runcard ?? stored.runcard },
    runcard: runcardFile,
    platform: {
      ...loadPlatform(platformFolder),
      folder: apply || existsSync(original) ? original : platformFolder,
    },
    savedPlatform: platformFolder,
  };
}
