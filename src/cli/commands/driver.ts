import { loadPlugins } from "../../api/plugins.js";
import { describeProblem, InputError } from "../../base/errors.js";
import { didYouMean } from "../../base/suggest.js";
import { Bridge } from "../../drivers/bridge/bridge.js";
import { setUpEnvironment } from "../../drivers/bridge/python.js";
import { checkConformance } from "../../drivers/conformance.js";
import { createDriver, sourceWarnings } from "../../drivers/create.js";
import type { Driver } from "../../platform/driver.js";
import { loadPlatform } from "../../platform/load.js";
import { locatePlatform } from "../../platform/locate.js";
import type { Platform } from "../../platform/platform.js";
import { lockForRun } from "../../store/lock.js";
import { printable } from "../table.js";

interface Options {
  readonly python: string;
  readonly play?: boolean;
  readonly calibrated?: boolean;
  readonly plugin?: readonly string[];
}

const say = (line: string): boolean => process.stdout.write(`${printable(line)}\n`);

export async function run(action: string, name: string, options: Options): Promise<number> {
  if (action === "check") return check(loadPlatform(locatePlatform(name)), options);
  if (action !== "setup") {
    const suggestion = didYouMean(action, ["setup", "check"]);
    throw new InputError(`"qcal driver" takes setup or check, not "${action}".${suggestion}`);
  }
  say(`The ${name} driver will use ${setUpEnvironment(name, options.python)}.`);
  return 0;
}

async function check(platform: Platform, { play, calibrated, plugin }: Options): Promise<number> {
  const driver = await createDriver(platform, (await loadPlugins(plugin)).drivers);
  for (const warning of await sourceWarnings(platform)) {
    process.stderr.write(`Warning: ${printable(describeProblem(warning))}\n`);
  }
  say(`Driver:       ${platform.layout.driver}`);
  say(`Acquisitions: ${driver.capabilities.acquisitions.join(", ")}`);
  say(`Instructions: ${driver.capabilities.instructions.join(", ")}`);
  if (driver instanceof Bridge) await greet(driver);
  if (play || calibrated) return conform(driver, platform, calibrated ?? false);
  say("Nothing is missing. No instrument was contacted: --play does that.");
  return 0;
}

async function greet(bridge: Bridge): Promise<void> {
  say(`Command:      ${bridge.setup.command.join(" ")}`);
  try {
    await bridge.start();
  } finally {
    await bridge.disconnect();
  }
  const versions = Object.entries(bridge.versions).map((entry) => entry.join(" "));
  say(`Versions:     ${versions.join(", ")}`);
}

async function conform(driver: Driver, platform: Platform, physics: boolean): Promise<number> {
  const lock = await lockForRun(platform, { apply: false });
  try {
    const findings = await checkConformance(driver, platform, { physics });
    for (const { check, fault } of findings)
      say(fault ? `FAIL  ${check}: ${fault}` : `ok    ${check}`);
    return findings.some(({ fault }) => fault) ? 1 : 0;
  } finally {
    lock?.release();
  }
}
