// The driver `bridge`: a lab's own script, described in platform.yml.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import type { JsonSchema } from "../../base/json-schema.js";
import { readYaml } from "../../files/yaml.js";
import type { Acquisition } from "../../platform/driver.js";
import type { Platform } from "../../platform/platform.js";
import { Bridge, LOWERED_INSTRUCTIONS } from "./bridge.js";
import { bridgeSchema, choices, driverOptions } from "./options.js";
import type { BridgeOptions } from "./options.js";
import { STEP_FIELDS } from "./program.js";
import type { Knob } from "./program.js";
import { interpreterFor } from "./python.js";

const FURTHER_INSTRUCTIONS = ["marker", "reset_phase", "set_frequency"] as const;

interface CustomOptions extends BridgeOptions {
  readonly script: string;
  readonly settings: object;
  readonly acquisitions: readonly Acquisition[];
  readonly instructions: readonly (typeof FURTHER_INSTRUCTIONS)[number][];
  readonly sweeps: readonly Knob["field"][];
}

/** Nothing is known of the instrument, so these only keep one message to a few megabytes. */
const MEMORY = { readings: 1_000_000, sequences: 1000, steps: 100_000, samples: 1_000_000 };

const SCHEMA: JsonSchema = {
  ...bridgeSchema(MEMORY, {
    script: { type: "string", description: "The driver's file, from the platform's folder" },
    settings: { type: "object", description: "Handed to the script as they are", default: {} },
    acquisitions: choices(
      "What it can record",
      ["integration", "discrimination", "trace"],
      ["integration", "discrimination"],
    ),
    instructions: choices("What it can play beside pulses", FURTHER_INSTRUCTIONS),
    sweeps: choices("What it can sweep in real time", [
      ...STEP_FIELDS,
      ...["frequency", "bias", "attenuation", "power", "time_of_flight"],
    ]),
  }),
  required: ["script"],
};

export function createCustomDriver(platform: Platform): Bridge {
  const options = driverOptions<CustomOptions>(platform, SCHEMA);
  const script = resolve(platform.folder, options.script);
  if (!existsSync(script)) {
    throw new InputError({
      message: `there is no file ${script}. Give the driver's path from the platform's folder.`,
      place: readYaml(join(platform.folder, "platform.yml")).placeOf(["driver_options", "script"]),
    });
  }
  return new Bridge({
    platform,
    options,
    command: [interpreterFor("bridge", platform.folder, options.python), script],
    capabilities: {
      instructions: [...LOWERED_INSTRUCTIONS, ...options.instructions],
      acquisitions: options.acquisitions,
    },
    canSweep: ({ field }) => options.sweeps.includes(field),
    greeting: () => options.settings,
  });
}
