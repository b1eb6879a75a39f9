import type { ErrorObject } from "ajv";
import type { DataPath } from "../base/errors.js";
import type { JsonSchema } from "../base/json-schema.js";
import { DIMENSION_NAMES, parseQuantity } from "../base/quantity.js";
import { didYouMean } from "../base/suggest.js";
import type { Part } from "./document.js";
import { optionsOf, typesOf } from "./schema-walk.js";

/** A problem with a value, before its place in a file is known. */
export interface Fault {
  readonly message: string;
  readonly path: DataPath;
  readonly part?: Part;
  /** The key that a misspelt one probably stands for. */
  readonly meant?: DataPath;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  number: "a number",
  integer: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  object: 'a mapping of "key: value" lines',
  null: "null",
};

const COMPARISONS: Readonly<Record<string, string>> = {
  minimum: "at least",
  exclusiveMinimum: "above",
  maximum: "at most",
  exclusiveMaximum: "below",
};

const MAX_SHOWN_LENGTH = 60;

export function shown(value: unknown): string {
  if (value === null || value === undefined) return "empty";
  if (Array.isArray(value)) return "a list";
  if (typeof value === "number") return String(value);
  if (typeof value === "boolean") return String(value);
  if (typeof value !== "string") return "a mapping";
  const cut = value.length > MAX_SHOWN_LENGTH ? "..." : "";
  return JSON.stringify(value.slice(0, MAX_SHOWN_LENGTH) + cut);
}

/** `schedule[2].pulse` */
export function pathName(path: DataPath): string {
  const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
  return steps.join("").replace(/^\./, "");
}

export function describeFault(error: ErrorObject, subject: string): Fault {
  const steps = error.instancePath.split("/").slice(1);
  const path = steps.map((step) =>
    /^(0|[1-9]\d*)$/.test(step) ? Number(step) : step.replaceAll("~1", "/").replaceAll("~0", "~"),
  );
  const name = pathName(path) || subject;
  const schema = error.parentSchema as JsonSchema;
  const { additionalProperty, missingProperty } = error.params as Record<string, string>;
  if (additionalProperty !== undefined) {
    return unknownKey(additionalProperty, error.data as object, schema, name, path);
  }
  if (missingProperty !== undefined) {
    const description = schema.properties?.[missingProperty]?.description;
    const message = `${name} needs "${missingProperty}".${description ? ` ${description}.` : ""}`;
    return { message, path: [...path, missingProperty] };
  }
  return { message: `${name} ${complaint(error, schema)}`, path };
}

function unknownKey(
  key: string,
  data: object,
  schema: JsonSchema,
  name: string,
  path: DataPath,
): Fault {
  const known = Object.keys(schema.properties ?? {});
  const missing = (schema.required ?? []).filter((other) => !Object.hasOwn(data, other));
  // A schema may say what to write for keys that other programs use.
  const hints = new Map(Object.entries((schema.keyHints ?? {}) as Record<string, string>));
  const hint = hints.has(key)
    ? ` Write ${hints.get(key)}.`
    : didYouMean(key, missing) || didYouMean(key, known);
  const meant = known.find((other) => hint.includes(`"${other}"`));
  const noun = typeof schema.keyNoun === "string" ? schema.keyNoun : "key";
  return {
    message: `${name} has no ${noun} "${key}".${hint || ` It takes ${known.join(", ") || "none"}.`}`,
    path: [...path, key],
    part: "key",
    meant: meant === undefined ? undefined : [...path, meant],
  };
}

function complaint({ keyword, data, params, message }: ErrorObject, schema: JsonSchema): string {
  const limit = String(params.limit);
  if (Object.hasOwn(COMPARISONS, keyword)) {
    const unit = schema.unit ? ` ${schema.unit}` : "";
    return `must be ${COMPARISONS[keyword]} ${limit}${unit}, but is ${shown(data)}${unit}.`;
  }
  if (keyword === "minItems") return `must list at least ${limit}.`;
  if (keyword === "maxItems") return `must list at most ${limit}.`;
  if (keyword === "uniqueItems") return "lists the same item twice. Remove one.";
  if (!["type", "enum", "const", "anyOf"].includes(keyword)) return `${message}.`;
  return `must be ${expectation(schema)}, but is ${shown(data)}.${wayOut(data, schema)}`;
}

function expectation(schema: JsonSchema): string {
  const choices =
    schema.anyOf?.map(expectation) ??
    optionsOf(schema)?.map(shown) ??
    typesOf(schema).map((type) =>
      type === "number" && schema.unit ? DIMENSION_NAMES[schema.unit] : TYPE_NAMES[type],
    );
  const distinct = [...new Set(choices)];
  return distinct.length > 3 ? `one of ${distinct.join(", ")}` : distinct.join(" or ");
}

function wayOut(data: unknown, schema: JsonSchema): string {
  if (typeof data !== "string") return "";
  const options = optionsOf(schema);
  if (options) return didYouMean(data, options.map(String));
  if (/^[-+]?\d+,\d/.test(data)) return " Write decimals with a point, and thousands with _.";
  const unit = parseQuantity(data)?.unit;
  return unit === undefined ? "" : ` That is ${DIMENSION_NAMES[unit]}.`;
}
