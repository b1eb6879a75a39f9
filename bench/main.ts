// npm run bench [-- --peers] [-- CASE ...]
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { shippedPath } from "../src/base/shipped.js";
import type { BenchCase } from "./harness.js";

const { values, positionals } = parseArgs({
  options: { peers: { type: "boolean" } },
  allowPositionals: true,
});

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}\n`);
console.log("| work | measured | target | met |\n|---|---|---|---|");
for (const file of readdirSync(shippedPath("bench", "cases"))) {
  const name = basename(file, ".ts");
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const { measure, peers } = (await import(`./cases/${name}.js`)) as BenchCase;
  if (peers && !values.peers) continue;
  for (const { work, measured, target, met } of await measure()) {
    console.log(`| ${work} | ${measured} | ${target} | ${met ? "yes" : "no"} |`);
  }
}
