import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { shippedPath } from "../../src/base/shipped.js";
import { qcal } from "./cli.js";
import { temporaryFolder } from "./folders.js";

/** Changes a platform folder's hidden device, and gives its qubits. */
export function editDevice(platform: string, edit: (qubits) => unknown) {
  const file = join(platform, "device.yml");
  const device = parse(readFileSync(file, "utf8"));
  edit(device.qubits);
  writeFileSync(file, stringify(device));
  return device.qubits;
}

export function copyOfPlatform(source: string) {
  const platform = join(temporaryFolder(), "platform");
  cpSync(source, platform, { recursive: true });
  return platform;
}

/** Runs a shipped runcard. `after` holds the qubits' parameters at its end. */
export function runShipped(
  runcard: string,
  platform: string,
  folder = join(temporaryFolder(), "run"),
) {
  const flags = ["--platform", platform, "-o", folder, "--seed", "1", "--json"];
  const { status, stdout } = qcal(["run", shippedPath("runcards", runcard), ...flags]);
  const newPlatform = join(folder, "new_platform");
  const after = JSON.parse(readFileSync(join(newPlatform, "parameters.json"), "utf8")).qubits;
  return { status, output: JSON.parse(stdout), newPlatform, after };
}
