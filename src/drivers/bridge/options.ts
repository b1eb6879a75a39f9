// The `driver_options` that every bridged driver has.
import { join } from "node:path";
import type { JsonSchema } from "../../base/json-schema.js";
import { checkedValue } from "../../files/schema.js";
import { readYaml } from "../../files/yaml.js";
import type { Platform } from "../../platform/platform.js";
import type { Memory } from "./program.js";

export interface BridgeOptions {
  readonly python?: string;
  /** Seconds. */
  readonly timeout: number;
  readonly simultaneous: boolean;
  readonly memory: Memory;
}

/** `memory` holds the defaults; `own` has the options of this driver alone. */
export function bridgeSchema(memory: Memory, own: Record<string, JsonSchema>): JsonSchema {
  const size = (name: keyof Memory, description: string): JsonSchema => ({
    type: "integer",
    minimum: 1,
    default: memory[name],
    description,
  });
  return {
    type: "object",
    properties: {
      python: { type: "string", description: "The interpreter that has the instruments' SDK" },
      timeout: {
        type: "number",
        exclusiveMinimum: 0,
        default: 120,
        description: "Seconds to wait for an answer, on top of twice the device time",
      },
      simultaneous: {
        type: "boolean",
        default: true,
        description: "Play the experiments of different qubits at once",
      },
      memory: {
        type: "object",
        description: "What one upload may hold",
        default: memory,
        properties: {
          readings: size("readings", "Values of one readout channel"),
          sequences: size("sequences", "Unrolled sequences"),
          steps: size("steps", "Pulses and measurements"),
          samples: size("samples", "Samples of one channel's distinct waveforms"),
        },
        additionalProperties: false,
      },
      ...own,
    },
    additionalProperties: false,
  };
}

/** Reads platform.yml again, so that a problem has its line. */
export function driverOptions<Options>({ folder }: Platform, schema: JsonSchema): Options {
  return checkedValue<Options>(readYaml(join(folder, "platform.yml")), schema, ["driver_options"]);
}

/** A list of some of these words. */
export function choices(
  description: string,
  all: readonly string[],
  chosen: string[] = [],
): JsonSchema {
  return { type: "array", description, items: { enum: all }, default: chosen };
}
