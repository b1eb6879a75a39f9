import { expect, it } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";
import { checkConformance } from "../../src/drivers/conformance.js";
import { createDriver } from "../../src/drivers/create.js";
import type { Driver } from "../../src/platform/driver.js";
import { loadPlatform } from "../../src/platform/load.js";

async function faults(wrap = (driver: Driver) => driver) {
  const platform = loadPlatform(shippedPath("platforms", "dummy"));
  const driver = wrap(await createDriver(platform));
  const findings = await checkConformance(driver, platform, { physics: true });
  return findings.filter(({ fault }) => fault);
}

it("passes the simulator", async () => {
  expect(await faults()).toEqual([]);
});

it("catches a driver that returns its points in another order", async () => {
  const reversing = (driver: Driver): Driver => ({
    capabilities: driver.capabilities,
    connect: () => driver.connect(),
    disconnect: () => driver.disconnect(),
    async execute(job, signal) {
      const result = await driver.execute(job, signal);
      if (job.experiments[0]!.shape.length === 2) result.readings[0]![0]!.i.reverse();
      return result;
    },
  });
  expect(await faults(reversing)).toMatchObject([{ check: expect.stringContaining("orders") }]);
});
