import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { LIMITS } from "../../src/base/limits.js";
import { shippedPath } from "../../src/base/shipped.js";

it("docs/formats.md states every limit", () => {
  const section = readFileSync(shippedPath("docs", "formats.md"), "utf8").split("## Limits")[1];
  const stated = [...section.matchAll(/\| ([\d,]+)( MiB)?[a-z ]*\|$/gm)].map(
    ([, digits, mebibytes]) => Number(digits.replaceAll(",", "")) * (mebibytes ? 2 ** 20 : 1),
  );
  expect(stated.sort()).toEqual(Object.values(LIMITS).sort());
});
