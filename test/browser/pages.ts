import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "./chromium.js";

/** Gives a function that opens a page from disk. Any error or network request fails the test. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  return async (file, options = {}) => {
    const page = await browser.newPage({ offline: true, ...options });
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => {
      if (!/^(file|data|blob):/.test(request.url())) faults.push(request.url());
    });
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(pathToFileURL(file).href);
    return page;
  };
}

/** Scrolls to each chart within `scope`, waits for its data to be drawn, and counts them. */
export async function expectDrawn(scope) {
  const charts = await scope.locator(".chart:visible").all();
  for (const chart of charts) {
    await chart.evaluate((element) => element.scrollIntoView({ block: "center" }));
    await chart.locator(".point, .js-line, .hm image").first().waitFor({ state: "attached" });
  }
  return charts.length;
}

export const overflowOf = (page) =>
  page.evaluate("document.documentElement.scrollWidth - window.innerWidth");
