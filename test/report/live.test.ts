import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";
import { createCatalogue } from "../../src/protocols/catalogue.js";
import { liveReport } from "../../src/report/live.js";
import { temporaryFolder } from "../support/folders.js";

it("leaves the final report alone when a task is stored after it has stopped", () => {
  const folder = temporaryFolder();
  cpSync(shippedPath("test", "fixtures", "format-1", "run"), folder, { recursive: true });
  const live = liveReport(folder, { catalogue: createCatalogue() });
  live.stop();
  const final = `${readFileSync(live.file, "utf8")}<!-- final -->`;
  writeFileSync(live.file, final);
  live.refresh();
  expect(readFileSync(live.file, "utf8").endsWith("<!-- final -->")).toBe(true);
});
