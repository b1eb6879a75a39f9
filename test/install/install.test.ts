import { execSync } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";
import { temporaryFolder } from "../support/folders.js";

/** npm tells its scripts about this package, and a user's shell knows none of that. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|command|config_(local_)?prefix)/.test(name),
  ),
);
const shell = (cwd: string, command: string) =>
  execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" });

const SCRIPT = `
import { openExecutor } from "qcal";

const executor = await openExecutor({ platform: "mock", targets: [0] });
const delays = { delay_before_readout_start: 0, delay_before_readout_end: "200 us" };
const result = await executor.run("t1", { ...delays, delay_before_readout_step: 5000 });
const verdict: string | undefined = result.targets[0]?.verdict;
await executor.close();
console.log(verdict);

export function misspelt() {
  // @ts-expect-error: t1 has no such parameter.
  return executor.run("t1", { ...delays, delay_before_readout_stepp: 5000 });
}
`;

const SOURCES = {
  "the tarball": () => {
    const folder = temporaryFolder();
    shell(shippedPath(), `npm pack --pack-destination "${folder}"`);
    return join(folder, readdirSync(folder)[0]);
  },
  // It installs the last commit, not the working tree.
  "a git URL": () => `git+${pathToFileURL(shippedPath())}`,
};

it.each(Object.keys(SOURCES))("installs from %s, calibrates and type-checks", (source) => {
  const lab = temporaryFolder();
  writeFileSync(join(lab, "package.json"), "{}");
  shell(lab, `npm install --no-audit --no-fund "${SOURCES[source]()}"`);
  for (const shipped of [
    "bridges",
    "schemas/runcard.schema.json",
    "runcards/nightly.yml",
    "LICENSE",
  ]) {
    expect(existsSync(join(lab, "node_modules", "qcal", shipped)), shipped).toBe(true);
  }

  const next = shell(lab, "npx --no qcal init lab").trim().split("\n").at(-1).trim();
  expect(next).toMatch(/^npx qcal run /);
  const [, report] = /^Report: (.*)$/m.exec(shell(lab, next));
  expect(shell(lab, `cat "${report}"`)).toContain("benchmarking");

  writeFileSync(join(lab, "script.mts"), SCRIPT);
  shell(
    lab,
    `node "${shippedPath("node_modules", "typescript", "bin", "tsc")}" --strict --module nodenext --target es2022 script.mts`,
  );
  expect(shell(lab, "node script.mjs").trim()).toBe("good");
});
