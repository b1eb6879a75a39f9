import { describe, expect, it, vi } from "vitest";
import { InputError, InstrumentError, Interrupted } from "../../../src/base/errors.js";
import { Child } from "../../../src/drivers/bridge/child.js";
import { checkConformance } from "../../../src/drivers/conformance.js";
import { createDriver } from "../../../src/drivers/create.js";
import { channelSettings } from "../../../src/platform/channel-settings.js";
import type { Job } from "../../../src/platform/driver.js";
import type { Platform } from "../../../src/platform/platform.js";
import { Qubit } from "../../../src/platform/qubit.js";
import { resolveTiming } from "../../../src/pulses/timing.js";
import { bridgedPlatform, expectEnded, NODE_CHILD } from "./support.js";

function jobOn(platform: Platform): Job {
  const experiment = {
    shape: [],
    timeline: () => resolveTiming([new Qubit("0", platform).measure()]),
    ...{ shots: 2, relaxation: 0, averaged: true, unrolled: false, seed: "" },
    acquisition: "integration" as const,
  };
  return { experiments: [experiment], channels: channelSettings(platform), elapsed: 0 };
}

async function connected(settings: object) {
  const bridged = bridgedPlatform(settings);
  const driver = await createDriver(bridged.platform);
  await driver.connect();
  return { ...bridged, driver, job: jobOn(bridged.platform) };
}

describe("a driver behind a child process", () => {
  it("conforms, is asked to disconnect, and leaves no process", async () => {
    const { platform, asked, pids } = bridgedPlatform({}, { sweeps: ["amplitude"] });
    const findings = await checkConformance(await createDriver(platform), platform, {
      physics: false,
    });
    expect(findings.filter(({ fault }) => fault)).toEqual([]);
    expect(asked().at(-1)).toBe("disconnect");
    await expectEnded(pids());
  });

  it("fails the physics checks when its data are random", async () => {
    const { platform } = bridgedPlatform();
    const findings = await checkConformance(await createDriver(platform), platform, {
      physics: true,
    });
    expect(findings.some(({ fault }) => fault)).toBe(true);
  });

  it.each([
    ["die", /exited with code 7/],
    ["noise", /other than an answer to stdout: "Initialising FPGA/],
    ["error", /failed in "execute": overheated/],
  ])("reports the fault %s with the child's last words", async (fault, cause) => {
    const { driver, job, asked, pids } = await connected({ fault });
    const error = await driver.execute(job).catch((caught) => caught);
    expect(error).toBeInstanceOf(InstrumentError);
    expect(error.message).toMatch(cause);
    expect(error.message).toContain("the cryostat is warm");
    expect(asked().includes("disconnect")).toBe(fault !== "die");
    await expectEnded(pids());
  });

  it("refuses an answer of the wrong size", async () => {
    const { driver, job } = await connected({ fault: "short" });
    await expect(driver.execute(job)).rejects.toThrow("returned 0 values where the program has 1");
    await driver.disconnect();
  });

  it("kills a child that neither answers nor disconnects", async () => {
    const { platform, pids } = bridgedPlatform({ fault: "deaf" });
    const child = new Child({ name: "test", command: [process.execPath, NODE_CHILD], grace: 0.2 });
    await child.request("hello", { options: platform.layout.driver_options.settings }, 60);
    await expect(child.request("execute", {}, 0.1)).rejects.toThrow(/did not answer "execute"/);
    await expectEnded(pids());
  });

  it("disconnects in the middle of an acquisition when it is interrupted", async () => {
    const { driver, job, asked, pids } = await connected({ fault: "hang" });
    const interruption = new AbortController();
    const playing = driver.execute(job, interruption.signal);
    await vi.waitFor(() => expect(asked()).toContain("execute"), 20_000);
    interruption.abort();
    await expect(playing).rejects.toBeInstanceOf(Interrupted);
    expect(asked().at(-1)).toBe("disconnect");
    await expectEnded(pids());
  });

  it("refuses another version of the protocol before it connects", async () => {
    const { platform, asked } = bridgedPlatform({ protocol: 2 });
    await expect((await createDriver(platform)).connect()).rejects.toThrow("speaks protocol 2");
    expect(asked()).toEqual(["hello", "disconnect"]);
  });

  it("names an interpreter that does not exist", async () => {
    const { platform } = bridgedPlatform({}, { python: "./no-python" });
    await expect((await createDriver(platform)).connect()).rejects.toThrow(/no-python/);
  });

  it.each([
    [{ script: "absent.py" }, /platform.yml:1:\d+: there is no file/],
    [{ timeuot: 3 }, /platform.yml:1:\d+: .*timeout/],
  ])("refuses the options %j at their place", async (options, message) => {
    const creating = createDriver(bridgedPlatform({}, options).platform);
    await expect(creating).rejects.toThrow(InputError);
    await expect(creating).rejects.toThrow(message);
  });
});

it("suggests the driver that was meant", async () => {
  const { platform } = bridgedPlatform();
  const layout = { ...platform.layout, driver: "quibolab" };
  await expect(createDriver({ ...platform, layout })).rejects.toThrow('Did you mean "qibolab"?');
});
