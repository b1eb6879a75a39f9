import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, it } from "vitest";
import { makeFolder } from "../../src/base/make-folder.js";

const scratch = mkdtempSync(join(tmpdir(), "qcal-"));
afterAll(() => rmSync(scratch, { recursive: true }));

it("makes a folder with its parents, and says whether it is new", () => {
  const folder = join(scratch, "a", "b");
  expect([makeFolder(folder), makeFolder(folder)]).toEqual([true, false]);
  expect(statSync(folder).isDirectory()).toBe(true);
});

it("refuses a file in the folder's place", () => {
  writeFileSync(join(scratch, "file"), "");
  expect(() => makeFolder(join(scratch, "file"))).toThrow(/EEXIST/);
});

it.skipIf(process.platform === "win32")("gives up in a deleted working directory", () => {
  const script = 'mkdir gone && cd gone && rmdir ../gone && exec "$0" "$1" init new/lab';
  const { status } = spawnSync("sh", ["-c", script, process.execPath, resolve("bin/qcal.js")], {
    cwd: scratch,
    timeout: 20_000,
    killSignal: "SIGKILL",
  });
  expect([2, 3]).toContain(status);
});
