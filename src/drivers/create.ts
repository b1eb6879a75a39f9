import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import type { Problem } from "../base/errors.js";
import { didYouMean } from "../base/suggest.js";
import { readYaml } from "../files/yaml.js";
import type { Driver } from "../platform/driver.js";
import type { Platform } from "../platform/platform.js";
import { SOURCE_FILE } from "./qibolab/source-file.js";

type DriverFactories = Readonly<Record<string, (platform: Platform) => Driver | Promise<Driver>>>;

/** Each is imported when a platform names it, so that no run pays for the others. */
const BUILT_IN: DriverFactories = {
  qibolab: async (platform) => (await import("./qibolab/driver.js")).createQibolabDriver(platform),
  zurich: async (platform) => (await import("./zurich/driver.js")).createZurichDriver(platform),
  bridge: async (platform) => (await import("./bridge/custom.js")).createCustomDriver(platform),
  simulator: async (platform) =>
    (await import("./simulator/simulator.js")).createSimulator(platform),
};

/** The driver that platform.yml names. `extra` holds those of plug-ins. */
export async function createDriver(
  platform: Platform,
  extra: DriverFactories = {},
): Promise<Driver> {
  const factories = new Map(Object.entries({ ...BUILT_IN, ...extra }));
  const name = platform.layout.driver;
  const factory = factories.get(name);
  if (factory) return factory(platform);
  const names = [...factories.keys()];
  throw new InputError({
    message:
      `there is no driver "${name}".${didYouMean(name, names)} ` +
      `Use one of ${names.join(", ")}, or add it with --plugin.`,
    place: readYaml(join(platform.folder, "platform.yml")).placeOf(["driver"]),
  });
}

/** What the lab has changed in its own files since this platform was imported from them. */
export async function sourceWarnings(platform: Platform): Promise<Problem[]> {
  if (!existsSync(join(platform.folder, SOURCE_FILE))) return [];
  return (await import("./qibolab/source.js")).driftWarnings(platform);
}
