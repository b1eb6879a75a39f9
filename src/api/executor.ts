import { createDriver } from "../drivers/create.js";
import { loadPlatform } from "../platform/load.js";
import { locatePlatform } from "../platform/locate.js";
import { loadPlugins } from "./plugins.js";
import { Run } from "./run.js";
import { ScriptedRun } from "./scripted-run.js";
import type { Executor, ExecutorOptions } from "./types.js";

/** Locks the platform and starts a run directory. Close the executor, also after an error. */
export async function openExecutor(options: ExecutorOptions = {}): Promise<Executor> {
  const { folder, force, seed, signal, timeout, title = "script", update = true } = options;
  const { catalogue, drivers } = await loadPlugins(options.plugins);
  const platform = loadPlatform(locatePlatform(options.platform ?? "sim1"));
  const driver = await createDriver(platform, drivers);
  const run = await Run.open(
    { folder, force, meta: { title, seed } },
    { platform, driver, catalogue, fit: true, update, signal, timeout },
  );
  return new ScriptedRun(run, catalogue, options.targets);
}
