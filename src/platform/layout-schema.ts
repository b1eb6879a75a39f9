import type { JsonSchema } from "../base/json-schema.js";
import { LIMITS } from "../base/limits.js";
import type { Unit } from "../base/units.js";
import { DEFAULT_LIMITS } from "../pulses/limits.js";
import type { InstrumentLimits } from "../pulses/limits.js";

const QUBIT: JsonSchema = { type: ["string", "integer"] };
const TWO_QUBITS: JsonSchema = { type: "array", items: QUBIT, minItems: 2, maxItems: 2 };

function limit(name: keyof InstrumentLimits, unit: Unit, description: string): JsonSchema {
  return { type: "number", unit, description, exclusiveMinimum: 0, default: DEFAULT_LIMITS[name] };
}

export function boundsSchema(unit: Unit): JsonSchema {
  return {
    type: "object",
    properties: {
      min: { type: "number", unit, description: "The lowest value that a run may write" },
      max: { type: "number", unit, description: "The highest value that a run may write" },
      max_change: { type: "number", unit, minimum: 0, description: "The largest single update" },
    },
    additionalProperties: false,
  };
}

/** platform.yml */
export const LAYOUT_SCHEMA: JsonSchema = {
  type: "object",
  properties: {
    format: { type: "integer", description: "The version of this file's format" },
    name: { type: "string", description: "The folder's name by default" },
    description: { type: "string" },
    driver: { type: "string", description: "What plays the pulses, such as simulator" },
    driver_options: {
      type: "object",
      description: "The driver's settings and wiring",
      default: {},
    },
    qubits: {
      type: "array",
      description: "The ids of the qubits",
      items: QUBIT,
      minItems: 1,
      maxItems: LIMITS.qubits,
    },
    pairs: {
      type: "array",
      description: "The qubits that are coupled",
      default: [],
      items: {
        anyOf: [
          TWO_QUBITS,
          {
            type: "object",
            properties: { qubits: TWO_QUBITS, coupler: { type: "boolean", default: false } },
            required: ["qubits"],
            additionalProperties: false,
          },
        ],
      },
    },
    resonator_type: {
      enum: ["2D", "3D"],
      description: "A 2D resonator shows as a dip, a 3D cavity as a peak",
      default: "2D",
    },
    limits: {
      type: "object",
      description: "What the instruments can play",
      default: DEFAULT_LIMITS,
      properties: {
        sampling_rate: limit("sampling_rate", "", "Samples per ns"),
        clock_grid: limit("clock_grid", "ns", "Starts and lengths are multiples of it"),
        min_pulse_duration: limit("min_pulse_duration", "ns", "The shortest pulse"),
        max_amplitude: limit("max_amplitude", "", "The largest amplitude, of full scale"),
        max_bias: limit("max_bias", "V", "The largest bias, of either sign"),
        full_scale: limit("full_scale", "V", "The output at amplitude 1"),
        max_shots: { ...limit("max_shots", "", "The most shots of one point"), type: "integer" },
      },
      additionalProperties: false,
    },
    bounds: {
      type: "object",
      description: "What a run may write, by parameter name or by <qubit or pair>.<name>",
      default: {},
      additionalProperties: { type: "object" },
    },
  },
  required: ["driver", "qubits"],
  additionalProperties: false,
};
