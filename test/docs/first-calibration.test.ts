import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";
import { codeBlocks, userAccount } from "../support/manual.js";

it("runs the first calibration as it is written", () => {
  const { home, shell } = userAccount();
  const { status, stderr } = shell(codeBlocks("docs/first-calibration.md", "sh").join("\n"));
  expect(status, stderr).toBe(0);
  const verdictOf = (task) =>
    JSON.parse(readFileSync(join(home, "runs/t1/data", task, "results.json"), "utf8")).targets[0]
      .verdict;
  expect(["t1-0", "t1-1"].map(verdictOf)).toEqual(["doubtful", "good"]);
});

it("has no link to a missing page", () => {
  const pages = [
    "README.md",
    ...readdirSync(shippedPath("docs"))
      .filter((name) => name.endsWith(".md"))
      .map((name) => join("docs", name)),
  ];
  const missing = pages.flatMap((page) =>
    [...readFileSync(shippedPath(page), "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .filter(([, link]) => !existsSync(shippedPath(dirname(page), link)))
      .map(([, link]) => `${page}: ${link}`),
  );
  expect(missing).toEqual([]);
});
