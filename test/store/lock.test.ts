import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { StorageError } from "../../src/base/errors.js";
import { shippedPath } from "../../src/base/shipped.js";
import { lockForRun, lockPlatform } from "../../src/store/lock.js";
import { temporaryFolder } from "../support/folders.js";

/** A folder with the lock that this process would take, but for the given fields. */
async function lockedBy(holder) {
  const folder = temporaryFolder();
  const lock = await lockPlatform(folder);
  const file = join(folder, readdirSync(folder)[0]);
  const own = JSON.parse(readFileSync(file, "utf8"));
  lock.release();
  writeFileSync(file, JSON.stringify({ ...own, ...holder }));
  return { folder, file };
}

describe("a platform's lock", () => {
  it("lets one of several claimants in, and leaves nothing behind", async () => {
    const folder = temporaryFolder();
    const claims = await Promise.allSettled([1, 2, 3].map(() => lockPlatform(folder)));
    expect(claims.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "rejected"]);
    expect(claims[1].reason).toBeInstanceOf(StorageError);
    expect(claims[1].reason.message).toContain(`process ${process.pid}`);
    claims[0].value.release();
    expect(readdirSync(folder)).toEqual([]);
  });

  it("clears itself at once when its holder is dead", async () => {
    const { folder, file } = await lockedBy({ pid: spawnSync(process.execPath, ["-v"]).pid });
    (await lockPlatform(folder)).release();
    expect(existsSync(file)).toBe(false);
  });

  it.runIf(process.platform === "linux")(
    "is not kept by a later process with the same pid",
    async () => {
      const { folder, file } = await lockedBy({ started: "1" });
      (await lockPlatform(folder)).release();
      expect(existsSync(file)).toBe(false);
    },
  );

  it("holds for another host until its heartbeat has long stopped", async () => {
    const { folder, file } = await lockedBy({ host: "node17" });
    await expect(lockPlatform(folder)).rejects.toThrow(/on node17/);
    const anHourAgo = new Date(Date.now() - 3600e3);
    utimesSync(file, anHourAgo, anHourAgo);
    (await lockPlatform(folder)).release();
  });

  it("is not taken on a shipped simulator that the run will not change", async () => {
    const platform = { folder: shippedPath("platforms", "sim1"), layout: { driver: "simulator" } };
    expect(await lockForRun(platform, {})).toBeUndefined();
  });
});
