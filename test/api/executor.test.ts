import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadPlugins } from "../../src/api/plugins.js";
import { InputError, InstrumentError, StorageError, openExecutor } from "../../src/index.js";
import { BELIEVED, TOY_PROTOCOLS, ToyDriver, toyPlatform } from "../executor/toy.js";
import { temporaryFolder } from "../support/folders.js";

function open(driver = new ToyDriver(), platform = toyPlatform()) {
  const plugin = () => ({ protocols: TOY_PROTOCOLS, drivers: { toy: () => driver } });
  const folder = join(temporaryFolder(), "run");
  return openExecutor({ platform, folder, targets: [0, 1], plugins: [plugin] });
}

describe("a script", () => {
  it("gets verdicts, retries and updates, and leaves a run with a report", async () => {
    const lab = await open(new ToyDriver({ 0: 3e6, 1: null }));
    const result = await lab.run("fine", { span: "1 MHz" }, { retry: 1 });
    expect([result.verdict, result.targets[0].verdict]).toEqual(["bad", "good"]);
    expect(lab.parameters.qubits[0].drive_frequency).toBeCloseTo(BELIEVED + 3e6, -1);
    await lab.set([1, 0], { zz: "20 kHz" });
    const { status, directory, report } = await lab.close();
    const saved = JSON.parse(readFileSync(join(directory, "new_platform/parameters.json"), "utf8"));
    expect([status, existsSync(report), saved.pairs["0-1"].zz]).toEqual(["bad", true, 2e4]);
    await expect(lab.run("fine", {})).rejects.toThrow("closed");
  });

  it("is refused invalid input, plays nothing for it, and can go on", async () => {
    const driver = new ToyDriver();
    const lab = await open(driver, toyPlatform({ bounds: { t1: { max: 1e6 } } }));
    await expect(lab.run("fine", { spam: 1 })).rejects.toThrow('Did you mean "span"?');
    await expect(lab.run("fine", { span: "1 GHz" })).rejects.toBeInstanceOf(InputError);
    await expect(lab.set(0, { drive_frequncy: 1 })).rejects.toThrow('"drive_frequency"?');
    await expect(lab.set(0, { t1: "2 ms" })).rejects.toThrow("at most 1 ms");
    for (const t1 of [NaN, undefined, "1 MHz", [1]]) {
      await expect(lab.set(0, { t1 })).rejects.toBeInstanceOf(InputError);
    }
    await expect(lab.set(9, { t1: 1 })).rejects.toThrow("no qubit or pair 9");
    expect(driver.jobs).toEqual([]);
    expect((await lab.run("fine", {})).verdict).toBe("good");
    expect((await lab.close()).status).toBe("good");
  });

  it("has its calls done in order even if it does not wait for them", async () => {
    const lab = await open(new ToyDriver({ 0: 5.3e6 }));
    const [, fine] = await Promise.all([lab.run("coarse", {}), lab.run("fine", {}), lab.close()]);
    expect(fine.verdict).toBe("good");
  });

  it("holds the platform until it closes, also after the driver has failed", async () => {
    const platform = toyPlatform();
    const lab = await open(new ToyDriver({}, () => Promise.reject(new Error("gone"))), platform);
    await expect(open(undefined, platform)).rejects.toBeInstanceOf(StorageError);
    await expect(lab.run("fine", {})).rejects.toBeInstanceOf(InstrumentError);
    expect((await lab.close()).status).toBe("failed");
    await (await open(undefined, platform)).close();
  });
});

describe("a plug-in", () => {
  const defining = (fields) =>
    `export default (qcal) => ({ protocols: [qcal.defineProtocol(${fields})] });`;
  const whole =
    "description: '', criteria: [], acquire() {}, fit() {}, results() {}, updates() {}, figures() {}";

  it.each([
    ["export default 3;", "its default export must be"],
    ["throw new Error('broken');", "broken"],
    [defining("{ name: 'mine', fit() {} }"), '"mine" lacks acquire, results'],
    [defining(`{ name: 't1', ${whole} }`), 'there is already an operation "t1"'],
  ])("is refused with its file and the cause: %s", async (source, cause) => {
    const file = join(temporaryFolder(), "mine.mjs");
    writeFileSync(file, source);
    await expect(loadPlugins([file])).rejects.toThrow(`${file}: cannot load the plug-in: ${cause}`);
  });
});
