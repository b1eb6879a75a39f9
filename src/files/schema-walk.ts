import type { DataPath } from "../base/errors.js";
import type { JsonSchema } from "../base/json-schema.js";
import { parseQuantity } from "../base/quantity.js";
import { isMapping } from "./document.js";

/** YAML 1.1's booleans, which Python tools accept. */
const YES = /^(true|yes|on)$/i;
const NO = /^(false|no|off)$/i;

export function typesOf(schema: JsonSchema): readonly string[] {
  return [schema.type ?? (schema.properties ? "object" : [])].flat();
}

export function optionsOf(schema: JsonSchema): readonly unknown[] | undefined {
  return "const" in schema ? [schema.const] : schema.enum;
}

export function propertySchema(schema: JsonSchema, name: string): JsonSchema | undefined {
  const { properties = {}, additionalProperties } = schema;
  if (Object.hasOwn(properties, name)) return properties[name];
  return typeof additionalProperties === "object" ? additionalProperties : undefined;
}

/** The alternative of `anyOf` that the writer meant, even if the value has mistakes. */
export function meantBranch(value: unknown, schema: JsonSchema): JsonSchema | undefined {
  let [best, bestScore]: [JsonSchema | undefined, number] = [undefined, -Infinity];
  for (const branch of schema.anyOf ?? []) {
    const score = likeness(value, branch);
    if (score > bestScore) [best, bestScore] = [branch, score];
  }
  return best;
}

/** A matching tag, such as `shape: drag`, outweighs any number of known keys. */
const TAG_WEIGHT = 100;

function likeness(value: unknown, schema: JsonSchema): number {
  if (schema.anyOf) return Math.max(...schema.anyOf.map((branch) => likeness(value, branch)));
  const options = optionsOf(schema);
  if (options) return options.includes(value) ? TAG_WEIGHT : -TAG_WEIGHT;
  const types = typesOf(schema);
  if (types.length === 0) return 0;
  if (Array.isArray(value)) {
    if (!types.includes("array")) return -Infinity;
    return Math.max(-TAG_WEIGHT, value.length ? likeness(value[0], schema.items ?? {}) : 0);
  }
  if (isMapping(value)) return types.includes("object") ? keyLikeness(value, schema) : -Infinity;
  const type = value === null ? "null" : typeof value;
  if (types.includes(type) || (type === "number" && types.includes("integer"))) return 1;
  if (type !== "string" || schema.unit === undefined) return -Infinity;
  return parseQuantity(value as string)?.unit === schema.unit ? 2 : 0;
}

function keyLikeness(value: Record<string, unknown>, schema: JsonSchema): number {
  let score = -(schema.required ?? []).filter((name) => !Object.hasOwn(value, name)).length;
  for (const [name, child] of Object.entries(value)) {
    const property = propertySchema(schema, name);
    if (!property) score -= 1;
    else score += optionsOf(property) ? likeness(child, property) : 1;
  }
  return score;
}

export type LeafReader = (value: unknown, schema: JsonSchema, path: DataPath) => unknown;

/**
 * A copy of the value with defaults filled in, optional nulls dropped, and each scalar passed
 * through `readLeaf`. It refuses nothing: what does not fit stays, for the schema check to name.
 */
export function normalise(
  value: unknown,
  schema: JsonSchema,
  readLeaf: LeafReader = plainLeaf,
  path: DataPath = [],
): unknown {
  const branch = meantBranch(value, schema);
  if (branch) {
    const { unit = schema.unit, properties } = branch;
    const merged = { ...schema, anyOf: undefined, ...branch, unit };
    merged.properties = schema.properties ? { ...schema.properties, ...properties } : properties;
    return normalise(value, merged, readLeaf, path);
  }
  if (Array.isArray(value)) {
    const { items = {} } = schema;
    return value.map((item, index) => normalise(item, items, readLeaf, [...path, index]));
  }
  if (!isMapping(value)) return readLeaf(value, schema, path);
  const entries = new Map<string, unknown>();
  for (const [name, child] of Object.entries(value)) {
    const property = propertySchema(schema, name);
    const optional = property && !schema.required?.includes(name);
    if (child === undefined || (child === null && optional)) continue;
    entries.set(name, property ? normalise(child, property, readLeaf, [...path, name]) : child);
  }
  for (const [name, property] of Object.entries(schema.properties ?? {})) {
    if (!entries.has(name) && property.default !== undefined) entries.set(name, property.default);
  }
  return Object.fromEntries(entries);
}

/** Reads `10 us`, a quoted number, `yes`, and a number where text is wanted. */
export function plainLeaf(value: unknown, schema: JsonSchema): unknown {
  const types = typesOf(schema);
  if (typeof value === "number" && types.join() === "string") return String(value);
  if (typeof value !== "string") return value;
  if (types.includes("boolean") && (YES.test(value) || NO.test(value))) return YES.test(value);
  const isNumeric = types.includes("number") || types.includes("integer");
  if (!isNumeric || (types.includes("string") && schema.unit === undefined)) return value;
  const quantity = parseQuantity(value);
  return quantity && (quantity.unit ?? schema.unit) === schema.unit ? quantity.value : value;
}
