import { loadPlatform } from "../../platform/load.js";
import { locatePlatform } from "../../platform/locate.js";
import { lockPlatform } from "../../store/lock.js";
import { rollBack } from "../../store/rollback.js";
import { tellChanges } from "../apply.js";
import { printable } from "../table.js";

export async function run(name: string, { to }: { to?: string }): Promise<number> {
  const platform = loadPlatform(locatePlatform(name));
  const lock = await lockPlatform(platform.folder);
  try {
    const outcome = await rollBack(lock, { to });
    for (const undone of outcome.runs) process.stdout.write(`Undid ${printable(undone)}\n`);
    return tellChanges(outcome, platform, process.stdout) ? 0 : 1;
  } finally {
    lock.release();
  }
}
