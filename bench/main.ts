// npm run bench [-- --peers] [-- --long] [-- CASE ...]
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { messageOf } from "../src/base/errors.js";
import { shippedPath } from "../src/base/shipped.js";
import type { BenchCase, Row } from "./harness.js";

/** These take minutes each. */
const LONG = ["campaign", "kills", "readout", "two-qubit"];
/** These need Python packages, which are installed outside the checkout on first use. */
const PEERS = ["answers", "emulator", "engine", "refit"];

const { values: flags, positionals: named } = parseArgs({
  options: { peers: { type: "boolean" }, long: { type: "boolean" } },
  allowPositionals: true,
});

function isWanted(name: string): boolean {
  return Boolean((flags.long || !LONG.includes(name)) && (flags.peers || !PEERS.includes(name)));
}

async function rowsOf(name: string): Promise<Row[]> {
  try {
    return await ((await import(`./cases/${name}.js`)) as BenchCase).measure();
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
    const [cause] = messageOf(error).split("\n");
    return [{ work: name, measured: `failed: ${cause}`, target: "runs", met: false }];
  }
}

const all = readdirSync(shippedPath("bench", "cases")).map((file) => basename(file, ".ts"));
const unknown = named.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no case "${unknown}". Choose from ${all.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}\n`);
console.log("| case | work | measured | target | met |\n|---|---|---|---|---|");
for (const name of named.length > 0 ? named : all.filter(isWanted)) {
  for (const { work, measured, target = "", met } of await rowsOf(name)) {
    const mark = met === undefined ? "" : met ? "yes" : "no";
    console.log(`| ${name} | ${work} | ${measured} | ${target} | ${mark} |`);
  }
}
