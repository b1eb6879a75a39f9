import type { JsonSchema } from "../../src/base/json-schema.js";
import { typesOf } from "../../src/files/schema-walk.js";
import type { Catalogue } from "../../src/protocols/catalogue.js";
import { COMMON_PARAMETERS, objectSchema } from "../../src/protocols/parameters.js";
import { operationsOf } from "../../src/protocols/protocol.js";
import type { Protocol } from "../../src/protocols/protocol.js";
import { ACTION_SCHEMA, CARD_SCHEMA, MAX_AGE } from "../../src/runcard/card-schema.js";
import { rulesOf } from "../../src/runcard/dialects/index.js";
import { expectationSchema } from "../../src/runcard/expect.js";

const reference = (name: string): JsonSchema => ({ $ref: `#/definitions/${name}` });

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, each]) => [key, change(each, key)]));
}

/**
 * Standard JSON Schema for what users may write: text such as `10 us` for a number, a number for
 * text, and null for what is optional.
 */
export function forEditors(schema: JsonSchema, isOptional = false): JsonSchema {
  const { unit, items, anyOf, properties, additionalProperties: others, required } = schema;
  const types = new Set(typesOf(schema));
  if (types.has("number") || (types.has("integer") && unit !== undefined)) types.add("string");
  else if (types.has("string")) types.add("number");
  if (types.has("number")) types.delete("integer");
  if (isOptional && types.size > 0) types.add("null");
  return {
    ...schema,
    unit: undefined,
    format: undefined,
    keyNoun: undefined,
    keyHints: undefined,
    type: types.size > 1 ? [...types] : [...types][0],
    description: [schema.description, unit && `(${unit})`].filter(Boolean).join(" ") || undefined,
    enum: schema.enum && isOptional ? [...schema.enum, null] : schema.enum,
    items: items && forEditors(items),
    anyOf: anyOf?.map((branch) => forEditors(branch, isOptional)),
    properties:
      properties &&
      mapValues(properties, (each, key) => forEditors(each, !required?.includes(key))),
    additionalProperties: typeof others === "object" ? forEditors(others) : others,
    required: required?.length ? required : undefined,
  };
}

function parametersSchema(protocol: Protocol, extra: Record<string, JsonSchema> = {}): JsonSchema {
  const { properties = {}, required, ...rest } = forEditors(objectSchema(protocol.parameters));
  const common: Record<string, unknown> = COMMON_PARAMETERS;
  const own = mapValues(properties, (schema, name) =>
    protocol.parameters[name] === common[name] ? reference(name) : schema,
  );
  const rules = rulesOf(protocol);
  const aliases = Object.fromEntries(
    rules.map(({ key, meaning }) => [key, { description: meaning }]),
  );
  // Another spelling may stand in for a required parameter.
  const eitherSpelling = [required, ...rules.map(({ key }) => [key])].map((keys) => ({
    required: keys,
  }));
  return {
    ...rest,
    type: required ? "object" : ["object", "null"],
    properties: { ...own, ...aliases, ...extra },
    ...(required && rules.length > 0 ? { anyOf: eitherSpelling } : { required }),
  };
}

function operationCase(protocol: Protocol): JsonSchema {
  const names = operationsOf(protocol).map(({ name }) => name);
  const check =
    protocol.check && parametersSchema(protocol.check, { max_age: forEditors(MAX_AGE) });
  return {
    if: { properties: { operation: { enum: names } }, required: ["operation"] },
    then: { properties: { parameters: parametersSchema(protocol), check: check ?? false } },
  };
}

export function runcardSchema(catalogue: Catalogue): JsonSchema {
  const protocols = new Set([...catalogue.values()].map(({ protocol }) => protocol));
  const [card, outline] = [forEditors(CARD_SCHEMA), forEditors(ACTION_SCHEMA)];
  const { operation, expect } = outline.properties!;
  const action = {
    ...outline,
    properties: {
      ...outline.properties,
      operation: { description: operation!.description, enum: [...catalogue.keys()] },
      expect: { ...expect, additionalProperties: forEditors(expectationSchema("")) },
    },
    allOf: [...protocols].map(operationCase),
  };
  const actions = { ...card.properties!.actions, items: reference("action") };
  const common = mapValues(COMMON_PARAMETERS, ({ schema }) => forEditors(schema, true));
  return {
    if: { type: "array" },
    then: actions,
    else: { ...card, properties: { ...card.properties, actions } },
    definitions: { action, ...common },
  };
}
