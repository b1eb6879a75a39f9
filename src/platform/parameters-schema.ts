import type { JsonSchema } from "../base/json-schema.js";
import { PAIR_PARAMETERS, QUBIT_PARAMETERS } from "./parameters.js";
import type { ParameterInfo } from "./parameters.js";

/** The newest format of platform.yml and parameters.json that this version reads. */
export const PLATFORM_FORMAT = 1;

export const SETTINGS_SCHEMA: JsonSchema = {
  type: "object",
  properties: {
    nshots: {
      type: "integer",
      unit: "",
      minimum: 1,
      default: 1024,
      description: "Repetitions of each point",
    },
    relaxation_time: {
      type: "number",
      unit: "ns",
      minimum: 0,
      default: 300_000,
      description: "Rest after each shot",
    },
  },
};

export function valueSchema({ unit, description, holds }: ParameterInfo): JsonSchema {
  if (holds === "text") return { type: "string", description };
  if (holds === "list") return { type: "array", items: { type: "number" }, description };
  return { type: "number", unit, description };
}

function ownersSchema(table: Readonly<Record<string, ParameterInfo>>): JsonSchema {
  const entries = Object.entries(table).map(([name, info]) => [name, valueSchema(info)] as const);
  return {
    type: "object",
    additionalProperties: { type: "object", properties: Object.fromEntries(entries) },
  };
}

/** parameters.json, for editors. Entries that it does not name are allowed, and kept. */
export function parametersSchema(): JsonSchema {
  return {
    type: "object",
    properties: {
      format: { type: "integer", maximum: PLATFORM_FORMAT },
      settings: SETTINGS_SCHEMA,
      qubits: ownersSchema(QUBIT_PARAMETERS),
      pairs: ownersSchema(PAIR_PARAMETERS),
    },
  };
}
