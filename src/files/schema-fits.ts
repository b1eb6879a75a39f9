import type { JsonSchema } from "../base/json-schema.js";
import { isMapping } from "./document.js";
import { propertySchema } from "./schema-walk.js";

const ANNOTATIONS = new Set([
  "description",
  "title",
  "default",
  "unit",
  "format",
  "keyNoun",
  "keyHints",
]);

function hasType(value: unknown, type: string): boolean {
  if (type === "number") return Number.isFinite(value);
  if (type === "integer") return Number.isInteger(value);
  if (type === "array") return Array.isArray(value);
  if (type === "object") return isMapping(value);
  return type === "null" ? value === null : typeof value === type;
}

function childrenFit(value: Record<string, unknown>, schema: JsonSchema): boolean {
  return Object.entries(value).every(([name, child]) => {
    const property = propertySchema(schema, name);
    return property ? surelyFits(child, property) : schema.additionalProperties !== false;
  });
}

function holds(keyword: string, value: unknown, schema: JsonSchema): boolean {
  const bound = schema[keyword] as number;
  switch (keyword) {
    case "type":
      return [schema.type!].flat().some((type) => hasType(value, type));
    case "enum":
      return schema.enum!.includes(value);
    case "const":
      return schema.const === value;
    case "anyOf":
      return schema.anyOf!.some((branch) => surelyFits(value, branch));
    case "minimum":
      return typeof value !== "number" || value >= bound;
    case "exclusiveMinimum":
      return typeof value !== "number" || value > bound;
    case "maximum":
      return typeof value !== "number" || value <= bound;
    case "minLength":
      return typeof value !== "string" || [...value].length >= bound;
    case "minItems":
      return !Array.isArray(value) || value.length >= bound;
    case "maxItems":
      return !Array.isArray(value) || value.length <= bound;
    case "items":
      return !Array.isArray(value) || value.every((item) => surelyFits(item, schema.items!));
    case "required":
      return !isMapping(value) || schema.required!.every((name) => Object.hasOwn(value, name));
    case "properties":
      return !isMapping(value) || childrenFit(value, schema);
    case "additionalProperties":
      return !isMapping(value) || schema.properties !== undefined || childrenFit(value, schema);
    default:
      return ANNOTATIONS.has(keyword);
  }
}

/**
 * True only for a valid value. It knows the common keywords, and leaves the rest to ajv, whose
 * loading and compiling would otherwise be a third of the time that a correct runcard takes.
 */
export function surelyFits(value: unknown, schema: JsonSchema): boolean {
  return (
    isMapping(schema) &&
    Object.keys(schema).every((key) => schema[key] === undefined || holds(key, value, schema))
  );
}
