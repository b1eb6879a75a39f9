import type { JsonSchema } from "../base/json-schema.js";
import { LIMITS } from "../base/limits.js";

const TARGETS: JsonSchema = {
  type: ["array", "string", "integer"],
  description: "Qubits, as [0, 1], or pairs, as [[0, 2], 1-2]",
};
const IDS: JsonSchema = { type: ["array", "string", "number"] };

export const MAX_AGE: JsonSchema = {
  type: "number",
  unit: "ns",
  minimum: 0,
  description: "Calibrate without checking when the last calibration is older, such as 24 h",
};

/** The outline of an action. Its operation gives the schemas of `parameters` and `check`. */
export const ACTION_SCHEMA: JsonSchema = {
  type: "object",
  properties: {
    id: { type: "string", minLength: 1, description: "The operation's name by default" },
    operation: { type: "string", description: '"qcal list" names the operations' },
    parameters: { type: "object", description: '"qcal list OPERATION" describes them' },
    targets: TARGETS,
    needs: { ...IDS, description: "Ids of the actions that must be good first" },
    retry: {
      type: "integer",
      minimum: 0,
      maximum: LIMITS.retries,
      description: "Further attempts for the targets that are not good",
    },
    expect: { type: "object", description: "Bounds on results, as { t1: { min: 10 us } }" },
    update: { type: "boolean", description: "If false, the results change no parameter" },
    check: {
      type: "object",
      description: "Measure a few points first, and calibrate only if they are out of tolerance",
      properties: { max_age: MAX_AGE },
    },
    repair_only: { type: "boolean", description: "Run only to repair an action that needs it" },
    qubits: { ...TARGETS, description: "Qibocal's old name for targets" },
    priority: { type: "number", description: "Qibocal's old ordering: the lowest comes first" },
    main: { type: "string", description: "Qibocal's old ordering: the action that follows" },
    next: { ...IDS, description: "Qibocal's old ordering; not acted on" },
  },
  required: ["operation"],
  additionalProperties: false,
};

export const CARD_SCHEMA: JsonSchema = {
  type: "object",
  properties: {
    platform: {
      type: ["string", "array"],
      items: { type: "string" },
      minItems: 1,
      description: "A folder, a name under QCAL_PLATFORMS or a shipped name; sim1 by default",
    },
    targets: TARGETS,
    actions: { type: "array", minItems: 1, description: "The experiments, in order" },
    update: { type: "boolean", description: "If false, no action changes a parameter" },
    qubits: { ...TARGETS, description: "Qibocal's old name for targets" },
    backend: { type: "string", description: "Qibocal's; not acted on" },
    max_iterations: { type: "integer", description: "Qibocal's; not acted on" },
  },
  required: ["actions"],
  additionalProperties: false,
};
