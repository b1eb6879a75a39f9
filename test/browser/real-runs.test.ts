import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";
import { qcal } from "../support/cli.js";
import { hasRealData, REAL_DATA, temporaryFolder } from "../support/folders.js";
import { expectDrawn, overflowOf, useBrowser } from "./pages.js";

const open = useBrowser();
const BRINGUP = shippedPath("runcards", "bringup.yml");

function bringUp(folder, ...flags) {
  const { status, stdout, stderr } = qcal([
    "run",
    BRINGUP,
    "-o",
    folder,
    "--json",
    "--seed",
    "1",
    ...flags,
  ]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout).tasks;
}

function pageFrom(...args) {
  const { status, stdout, stderr } = qcal(args);
  expect(status, stderr).toBe(0);
  return stdout.trim();
}

describe("the pages of real runs", () => {
  it("draw every task of a bring-up, and its pulses", async () => {
    const run = join(temporaryFolder(), "run");
    const tasks = bringUp(run, "--live");
    const page = await open(join(run, "index.html"));
    expect(await page.locator("h1").textContent()).toMatch(/All \d+ results are good/);
    for (const summary of await page.locator(".earlier > summary").all()) await summary.click();
    for (const attempt of await page.locator(".attempt").all()) {
      expect(await expectDrawn(attempt)).toBeGreaterThan(0);
    }
    expect(await page.locator(".attempt").count()).toBe(tasks.length);
    await page.locator("summary", { hasText: "Pulses" }).last().click();
    expect(await expectDrawn(page.locator(".stacked").last())).toBeGreaterThan(0);
  });

  it("fit a phone, with five qubits and in the dark", async () => {
    const run = join(temporaryFolder(), "run");
    bringUp(run, "--platform", "sim5");
    const phone = { viewport: { width: 375, height: 700 }, colorScheme: "dark" };
    const page = await open(join(run, "index.html"), phone);
    await page.locator("a.cell").last().click();
    expect(await expectDrawn(page.locator(".card:target"))).toBeGreaterThan(0);
    expect(await overflowOf(page)).toBe(0);
  });

  it("overlay two runs, and draw them over time", async () => {
    const runs = temporaryFolder();
    const [a, b] = [join(runs, "a"), join(runs, "b")];
    bringUp(a);
    bringUp(b, "--seed", "2");
    const comparison = await open(pageFrom("compare", a, b, "-o", temporaryFolder()));
    expect(await expectDrawn(comparison.locator(".card").first())).toBeGreaterThan(0);
    expect(await comparison.locator(".legend").first().textContent()).toMatch(/A: .*B: /);

    const trends = await open(pageFrom("report", runs));
    const t1 = trends.locator("section", { has: trends.locator("h2", { hasText: /^t1$/ }) });
    await expectDrawn(t1);
    expect(await t1.locator(".point").count()).toBe(2);
    expect(await t1.locator(".yerror").count()).toBe(2);
  });

  it("draw a preview's waveforms", async () => {
    const folder = temporaryFolder();
    pageFrom("preview", BRINGUP, "-o", folder);
    const page = await open(join(folder, "index.html"));
    expect(await expectDrawn(page.locator("section").first())).toBeGreaterThan(0);
  });

  it.skipIf(!hasRealData)("draw a Ramsey that Qibocal measured", async () => {
    const task = join(REAL_DATA, "hardware", "ramsey_signal-1");
    const page = await open(pageFrom("report", task, "-o", temporaryFolder()));
    expect(await expectDrawn(page)).toBeGreaterThan(0);
    expect(await page.locator("main").textContent()).toContain("not Qibocal's results");
  });
});
