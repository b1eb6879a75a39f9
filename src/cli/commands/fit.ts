import { loadPlugins } from "../../api/plugins.js";
import { savedPlatform, storeRefit } from "../../executor/refit-store.js";
import type { Destination } from "../../executor/refit-store.js";
import { refit } from "../../executor/refit.js";
import { writeReport } from "../../report/run-report.js";
import { openSource } from "../fitting/source.js";
import type { SourceOptions } from "../fitting/source.js";
import { printOutcome } from "../results.js";
import { printable } from "../table.js";

interface Options extends SourceOptions, Destination {
  readonly plugin?: string[];
  readonly json?: boolean;
}

export async function run(source: string, options: Options): Promise<number> {
  const tell = (text: string): unknown => process.stderr.write(`${printable(text)}\n`);
  const { catalogue } = await loadPlugins(options.plugin);
  const stored = await openSource(source, catalogue, options);
  if (stored.origin === "csv") stored.meta.warnings?.forEach(tell);
  const refitted = await refit(stored, { catalogue, platform: savedPlatform(stored) });
  const directory = storeRefit(stored, refitted, options);
  if (options.folder === undefined && directory !== stored.folder) {
    tell(`${source} stays as it is. The results are in ${directory}.`);
  }
  const report = writeReport(directory, { catalogue });
  const tasks = refitted.tasks.map(({ record }) => record);
  return printOutcome({ directory, tasks, report }, options.json);
}
