import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, messageOf } from "../base/errors.js";
import { importFile } from "../base/import-file.js";
import type { Driver } from "../platform/driver.js";
import type { Platform } from "../platform/platform.js";
import { createCatalogue } from "../protocols/catalogue.js";
import type { Catalogue } from "../protocols/catalogue.js";
import { operationsOf } from "../protocols/protocol.js";
import type { Protocol } from "../protocols/protocol.js";
import type * as toolkit from "./toolkit.js";

export type Toolkit = typeof toolkit;

/** Makes the driver of a platform whose platform.yml names it. It must touch no instrument. */
export type DriverFactory = (platform: Platform) => Driver | Promise<Driver>;

export interface Additions {
  readonly protocols?: readonly Protocol[];
  readonly drivers?: Readonly<Record<string, DriverFactory>>;
}

/** A plug-in's default export. It is handed the toolkit, so its file needs no import. */
export type Plugin = (toolkit: Toolkit) => Additions | Promise<Additions>;

export interface Extensions {
  readonly catalogue: Catalogue;
  readonly drivers: Readonly<Record<string, DriverFactory>>;
}

const PROTOCOL_FUNCTIONS = ["acquire", "fit", "results", "updates", "figures"] as const;

/** The built-in operations, with those and the drivers of plug-ins, given as files or functions. */
export async function loadPlugins(plugins: readonly (string | Plugin)[] = []): Promise<Extensions> {
  const protocols: Protocol[] = [];
  const drivers: Record<string, DriverFactory> = {};
  let catalogue = createCatalogue();
  for (const plugin of new Set(plugins)) {
    try {
      const additions = await additionsOf(plugin);
      for (const protocol of additions.protocols ?? []) {
        checkProtocol(protocol, catalogue);
        protocols.push(protocol);
        catalogue = createCatalogue(protocols);
      }
      for (const [name, factory] of Object.entries(additions.drivers ?? {})) {
        if (typeof factory !== "function") throw new Error(`driver "${name}" must be a function.`);
        drivers[name] = factory;
      }
    } catch (error) {
      const place = typeof plugin === "string" ? { file: plugin } : undefined;
      throw new InputError({ message: `cannot load the plug-in: ${messageOf(error)}`, place });
    }
  }
  return { catalogue, drivers };
}

async function additionsOf(plugin: string | Plugin): Promise<Additions> {
  const define = typeof plugin === "string" ? await defaultExport(plugin) : plugin;
  const additions =
    typeof define === "function" && (await (define as Plugin)(await import("./toolkit.js")));
  if (additions && (Array.isArray(additions.protocols) || additions.drivers)) return additions;
  throw new Error("its default export must be (qcal) => ({ protocols: [...], drivers: {...} }).");
}

async function defaultExport(file: string): Promise<unknown> {
  if (!existsSync(file)) throw new Error("there is no such file.");
  try {
    return ((await importFile(pathToFileURL(resolve(file)).href)) as { default?: unknown }).default;
  } catch (error) {
    if (file.endsWith(".mjs")) throw error;
    throw new Error(`${messageOf(error)}. Write it as JavaScript, in a file that ends in .mjs.`);
  }
}

function checkProtocol(protocol: Protocol | undefined, catalogue: Catalogue): void {
  if (typeof protocol?.name !== "string" || !protocol.parameters?.nshots) {
    throw new Error("each protocol needs a name, and must come from qcal.defineProtocol.");
  }
  const missing: string[] = PROTOCOL_FUNCTIONS.filter((key) => typeof protocol[key] !== "function");
  if (!Array.isArray(protocol.criteria)) missing.push("criteria");
  if (typeof protocol.description !== "string") missing.push("description");
  if (missing.length > 0) throw new Error(`"${protocol.name}" lacks ${missing.join(", ")}.`);
  const taken = operationsOf(protocol).find(({ name }) => catalogue.has(name));
  if (taken) throw new Error(`there is already an operation "${taken.name}". Choose another name.`);
}
