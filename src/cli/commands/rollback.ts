import { loadPlatform } from "../../platform/load.js";
import { locatePlatform } from "../../platform/locate.js";
import { lockPlatform } from "../../store/lock.js";
import { rollBack } from "../../store/rollback.js";
import { changeAndTell } from "../apply.js";

export async function run(name: string, { to }: { to?: string }): Promise<number> {
  const platform = loadPlatform(locatePlatform(name));
  const lock = await lockPlatform(platform.folder);
  try {
    const isWhole = await changeAndTell(platform, process.stdout, (writeBack) =>
      rollBack(lock, { to, writeBack }),
    );
    return isWhole ? 0 : 1;
  } finally {
    lock.release();
  }
}
