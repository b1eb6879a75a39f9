import type { Unit } from "./units.js";

/** A JSON Schema (draft 7). A number that has a `unit` may be written `10 us` or `2 * t2`. */
export interface JsonSchema {
  type?: string | readonly string[];
  description?: string;
  unit?: Unit;
  default?: unknown;
  enum?: readonly unknown[];
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
  items?: JsonSchema;
  properties?: Readonly<Record<string, JsonSchema>>;
  additionalProperties?: boolean | JsonSchema;
  required?: readonly string[];
  anyOf?: readonly JsonSchema[];
  [keyword: string]: unknown;
}
