import type { JsonSchema } from "../base/json-schema.js";
import type { Unit } from "../base/units.js";

/** One parameter's JSON Schema, carrying the type of its checked value. */
export interface Parameter<Value> {
  readonly schema: JsonSchema;
  readonly required: boolean;
  /** Never set: it only holds the type. */
  readonly value?: Value;
}

export type ParameterSet = Readonly<Record<string, Parameter<unknown>>>;

export type ValuesOf<Set extends ParameterSet> = {
  readonly [Name in keyof Set]: Set[Name] extends Parameter<infer Value> ? Value : never;
};

type Bounds = Pick<JsonSchema, "minimum" | "exclusiveMinimum" | "maximum">;
export const POSITIVE: Bounds = { exclusiveMinimum: 0 };
export const NOT_NEGATIVE: Bounds = { minimum: 0 };

/** A parameter of any form. The caller vouches that the schema admits only values of the type. */
export function structured<Value>(schema: JsonSchema): Parameter<Value> {
  return { schema, required: true };
}

export function quantity(unit: Unit, description: string, bounds: Bounds = {}): Parameter<number> {
  return structured({ type: "number", unit, description, ...bounds });
}

export function count(description: string, minimum = 1): Parameter<number> {
  return structured({ type: "integer", unit: "", description, minimum });
}

export function text(description: string): Parameter<string> {
  return structured({ type: "string", description });
}

export function choice<const Option extends string>(
  options: readonly Option[],
  description: string,
): Parameter<Option> {
  return structured({ enum: options, description });
}

/** A qubit's id. Runcards may write it as a number; the protocol gets a string that is on the chip. */
export function qubitId(description: string): Parameter<string> {
  return structured({ type: ["string", "integer"], format: "qubit", description });
}

export function listOf<Item>(
  item: Parameter<Item>,
  description: string,
): Parameter<readonly Item[]> {
  return structured({ type: "array", items: item.schema, minItems: 1, description });
}

/** May be left out, or written as null. The description says what happens then. */
export function optional<Value>({ schema }: Parameter<Value>): Parameter<Value | undefined> {
  return { schema, required: false };
}

export function withDefault<Value>(
  { schema }: Parameter<Value>,
  value: NoInfer<Value>,
): Parameter<Value> {
  return { schema: { ...schema, default: value }, required: false };
}

export function flag(description: string, byDefault = false): Parameter<boolean> {
  return withDefault(structured<boolean>({ type: "boolean", description }), byDefault);
}

/** What every operation takes. */
export const COMMON_PARAMETERS = {
  nshots: optional(count("Repetitions of each point; the platform's setting by default")),
  relaxation_time: optional(
    quantity("ns", "Rest after each shot; the platform's setting by default", NOT_NEGATIVE),
  ),
  hardware_average: flag(
    "Average on the instrument. If false, shots come back and give each point an error bar",
    true,
  ),
  unrolling: flag("Send each point as a sequence of its own, with no hardware sweep"),
};

export type CommonParameters = ValuesOf<typeof COMMON_PARAMETERS>;

export function objectSchema(parameters: ParameterSet): JsonSchema {
  const entries = Object.entries(parameters);
  return {
    type: "object",
    properties: Object.fromEntries(entries.map(([name, { schema }]) => [name, schema])),
    required: entries.filter(([, { required }]) => required).map(([name]) => name),
    additionalProperties: false,
  };
}
