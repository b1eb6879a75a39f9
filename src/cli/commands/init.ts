import { existsSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import { makeFolder } from "../../base/make-folder.js";
import { LIMITS } from "../../base/limits.js";
import { shippedPath } from "../../base/shipped.js";
import { starPlatformFiles } from "../../drivers/simulator/design/files.js";
import { readText } from "../../files/text.js";
import { isFolder, onDisk, replaceFiles } from "../../store/disk.js";
import { invocation, shellWord } from "../invocation.js";
import { printable } from "../table.js";

const PLATFORM = "platform";
const RUNCARDS = ["bringup.yml", "nightly.yml"];

export function run(folder: string, { qubits = 1 }: { qubits?: number }): number {
  if (qubits < 1 || qubits > LIMITS.qubits) {
    throw new InputError(`--qubits must be from 1 to ${LIMITS.qubits}, but is ${qubits}.`);
  }
  refuseToOverwrite(folder);
  const platformFiles = Object.entries(starPlatformFiles(basename(resolve(folder)), qubits));
  onDisk(folder, () => makeFolder(join(folder, PLATFORM)));
  replaceFiles(
    [
      ...platformFiles.map(([name, content]) => ({ path: join(folder, PLATFORM, name), content })),
      ...RUNCARDS.map((name) => ({ path: join(folder, name), content: runcardText(name, folder) })),
    ],
    { durable: false },
  );

  const bringup = join(folder, "bringup.yml").replace(/^-/, "./-");
  const lines = [
    `Wrote ${join(folder, PLATFORM)}, a simulated chip of ${qubits} uncalibrated ` +
      `${qubits === 1 ? "qubit" : "qubits"}, and two runcards for it.`,
    "bringup.yml calibrates it, and nightly.yml then keeps it calibrated. Start with:",
    "",
    `  ${invocation()} run ${shellWord(bringup)} --apply`,
  ];
  console.log(lines.map(printable).join("\n"));
  return 0;
}

function refuseToOverwrite(folder: string): void {
  if (existsSync(folder) && !isFolder(folder)) {
    throw new InputError(`${folder} is a file. Give a folder.`);
  }
  const taken = [PLATFORM, ...RUNCARDS].filter((name) => existsSync(join(folder, name)));
  if (taken.length === 0) return;
  throw new InputError(`${folder} already has ${taken.join(", ")}. Choose another folder.`);
}

/** The shipped runcard, pointed at the new platform, and at the schema for editors. */
function runcardText(name: string, folder: string): string {
  const schema = relative(folder, shippedPath("schemas", "runcard.schema.json"));
  return readText(shippedPath("runcards", name))
    .replace(/\$schema=.*/, () => `$schema=${schema}`)
    .replace(/^platform:.*\n/m, "")
    .replace(/^actions:/m, `platform: ${PLATFORM}\n\nactions:`);
}
