import { join } from "node:path";
import { expect, it } from "vitest";
import { liveReport } from "../../src/report/live.js";
import { writeReport } from "../../src/report/run-report.js";
import { writeTrends } from "../../src/report/trends.js";
import { catalogue, good, poor, storeRun, storeTask } from "../report/stored-run.js";
import { temporaryFolder } from "../support/folders.js";
import { expectDrawn, useBrowser } from "./pages.js";

const open = useBrowser();
const newRun = (tasks, meta) => storeRun(join(temporaryFolder(), "run #1"), tasks, meta);
const reportOf = (tasks, meta) => writeReport(newRun(tasks, meta).folder, { catalogue });
const topOf = async (locator) => (await locator.boundingBox()).y;

function tasksOn(qubits, count) {
  const targets = Object.fromEntries(qubits.map((id) => [id, good(20_000 + 100 * Number(id))]));
  return Array.from({ length: count }, (_, index) => ({ id: `task ${index}`, targets }));
}

it("keeps users' text as text, in Plotly's labels too", async () => {
  const text = '</script><a href="x">&amp;<b>$x$</b></a><img src=x>';
  const targets = { [text]: poor("bad", text), ["__proto__"]: good() };
  const page = await open(reportOf([{ id: text, targets }], { qubits: Object.keys(targets) }));
  expect(await expectDrawn(page)).toBe(2);
  expect(await page.locator(".xtitle").first().textContent()).toBe(`Wait ${text} (µs)`);
  expect(await page.locator(".legendtext").first().textContent()).toBe(text);
  expect(await page.locator(".action h2").textContent()).toContain(text);
  expect(await page.locator("img, .chart a").count()).toBe(0);
});

it("loads a large run's cards only when a tile leads to them, by keyboard", async () => {
  const qubits = Array.from({ length: 100 }, (_, index) => String(index));
  const page = await open(reportOf(tasksOn(qubits, 3), { qubits }));
  expect(await page.locator("#a2 .card").count()).toBe(0);
  await page.locator('.tiles a[href="#a2-57"]').press("Enter");
  const card = page.locator("#a2-57:target");
  await card.locator(".point").first().waitFor();
  expect(await card.textContent()).toContain("25.7(5) µs");
  expect(Math.abs((await topOf(card)) - 60)).toBeLessThan(5);
  expect(await page.locator(".js-plotly-plot").count()).toBeLessThan(40);
});

it("colours the chip by the chosen figures", async () => {
  const qubits = ["0", "1", "2"];
  const page = await open(reportOf(tasksOn(qubits, 1), { qubits, pairs: [["0", "1"]] }));
  const values = (kind) => page.locator(`.chip .${kind} .value`).allTextContents();
  expect(await values("qubits")).toEqual(["20", "20.1", "20.2"]);
  const fills = await page
    .locator(".chip circle")
    .evaluateAll((discs) => discs.map((disc) => getComputedStyle(disc).fill));
  expect(new Set(fills).size).toBe(3);
  await page.locator('[data-colours="qubits"]').selectOption("verdict");
  await page.locator('[data-colours="pairs"]').selectOption("zz (kHz)");
  expect([await values("qubits"), await values("pairs")]).toEqual([["✓", "✓", "✓"], ["300"]]);
});

it("follows a run on disk, and keeps the reader's place", async () => {
  const writer = newRun(tasksOn(["0", "1"], 4), { state: "running" });
  const live = liveReport(writer.folder, { catalogue });
  const page = await open(live.file);
  await page.locator("#a1-1 summary", { hasText: "Pulses" }).click();
  await page.locator("#a1-1").evaluate((card) => card.scrollIntoView());
  const before = await topOf(page.locator("#a1-1"));

  // The new rows make the grid above the reader longer.
  storeTask(writer, { id: "later", targets: { 0: poor("bad", "no signal") } });
  live.refresh();
  await page.locator("#a4-0").waitFor();
  await expect.poll(() => topOf(page.locator("#a1-1"))).toBeCloseTo(before, -1);
  expect(await expectDrawn(page.locator("#a1-1"))).toBe(2);

  live.stop();
  writer.writeMeta({ state: "finished" });
  writeReport(writer.folder, { catalogue });
  await page.locator("h1", { hasText: "1 of 9 results needs attention" }).waitFor();
});

it("leads from a point of a trend to its run", async () => {
  const root = temporaryFolder();
  for (const day of [1, 2]) {
    const meta = { title: `night ${day}`, start_time: `2026-03-0${day}T02:00:00Z` };
    const tasks = [{ id: "t1", targets: { 0: good(20_000 * day) } }];
    writeReport(storeRun(join(root, `#${day}`), tasks, meta).folder, { catalogue });
  }
  const page = await open(writeTrends(root, { catalogue }));
  await expectDrawn(page);
  await page.locator(".point").last().click({ force: true });
  await page.locator(".headline", { hasText: "night 2" }).waitFor();
});

it("draws every chart before it prints", async () => {
  const page = await open(reportOf(tasksOn(["0", "1", "2"], 10)));
  await page.evaluate(
    "window.print = () => (window.printed = document.querySelectorAll('.js-plotly-plot').length); 0",
  );
  await page.locator("#print").click();
  await expect.poll(() => page.evaluate("window.printed"), { timeout: 60_000 }).toBe(30);
});
