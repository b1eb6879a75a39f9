import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { shippedPath } from "../../src/base/shipped.js";
import { codeBlocks, userAccount } from "../support/manual.js";

const PAGE = "docs/plugins.md";

it("adds the page's protocol in under 40 lines, and it finds the device's T1", () => {
  const { home, shell } = userAccount();
  const [plugin] = codeBlocks(PAGE, "js");
  expect(plugin.split("\n").length).toBeLessThan(40);
  writeFileSync(join(home, "t1-log.mjs"), plugin);
  writeFileSync(join(home, "t1-log.yml"), codeBlocks(PAGE, "yaml")[0]);
  expect(shell(codeBlocks(PAGE, "sh")[0])).toMatchObject({ status: 0 });

  const read = (...path) => parse(readFileSync(join(...path), "utf8"));
  const found = read(home, "runs/t1-log/new_platform/parameters.json").qubits[0].t1;
  const truth = read(shippedPath("platforms/dummy/device.yml")).qubits[0].t1;
  expect(found).not.toBe(read(home, "runs/t1-log/platform/parameters.json").qubits[0].t1);
  expect(Math.abs(found / truth - 1)).toBeLessThan(0.15);
});

it("lists exactly the members of the toolkit", async () => {
  const table = readFileSync(shippedPath(PAGE), "utf8").split("## The toolkit")[1];
  const listed = [...table.matchAll(/`(\w+)`/g)].map((match) => match[1]);
  expect(listed.sort()).toEqual(Object.keys(await import("../../src/api/toolkit.js")).sort());
});
