import type { JsonSchema } from "../base/json-schema.js";
import { optionsOf, typesOf } from "../files/schema-walk.js";
import type { ParameterSet } from "../protocols/parameters.js";
import type { Operation } from "../protocols/protocol.js";
import { rulesOf } from "./dialects/index.js";

export interface ParameterReference {
  readonly name: string;
  readonly type: string;
  readonly unit: string;
  readonly required: boolean;
  readonly default?: unknown;
  readonly description: string;
}

/** An entry of `qcal list --json`. */
export interface OperationReference {
  readonly name: string;
  readonly description: string;
  readonly target: "qubit" | "pair" | "group" | "any";
  readonly parameters: readonly ParameterReference[];
  /** Other spellings that Qibocal's runcards use. */
  readonly aliases: readonly { readonly name: string; readonly description: string }[];
  /** The operation that an action's `check` runs. */
  readonly check?: string;
}

export const TARGET_NAMES = {
  qubit: "qubits",
  pair: "pairs",
  group: "groups of qubits",
  any: "qubits, pairs or groups, as written",
};

const VARIANT_NOTES = {
  signal: "from the raw signal, with no classifier",
  sequences: "from the raw signal, with no hardware sweep",
};

const TYPE_WORDS: Readonly<Record<string, string>> = {
  string: "text",
  array: "list",
  object: "mapping",
};

function typeName(schema: JsonSchema): string {
  if (schema.format === "qubit") return "qubit";
  if (schema.format === "json-file") return "JSON file";
  const names =
    schema.anyOf?.map(typeName) ??
    optionsOf(schema)?.map(String) ??
    typesOf(schema).map((type) => TYPE_WORDS[type] ?? type);
  return [...new Set(names)].join(" or ");
}

export function describeParameters(parameters: ParameterSet): ParameterReference[] {
  return Object.entries(parameters).map(([name, { schema, required }]) => ({
    name,
    type: typeName(schema),
    unit: schema.unit ?? schema.items?.unit ?? "",
    required,
    default: schema.default,
    description: schema.description ?? "",
  }));
}

export function describeOperation({ name, protocol, variant }: Operation): OperationReference {
  return {
    name,
    description: variant ? `${protocol.name} ${VARIANT_NOTES[variant]}.` : protocol.description,
    target: protocol.target ?? "qubit",
    parameters: describeParameters(protocol.parameters),
    aliases: rulesOf(protocol).map(({ key, meaning }) => ({ name: key, description: meaning })),
    check: protocol.check?.name,
  };
}

export const PARAMETER_COLUMNS = ["parameter", "value", "default", "meaning"];

export function parameterRow(parameter: ParameterReference): string[] {
  const { name, type, unit, required, description } = parameter;
  const byDefault = required ? "required" : (JSON.stringify(parameter.default) ?? "");
  const value = unit && type === "number" ? unit : [type, unit].filter(Boolean).join(", ");
  return [name, value, byDefault, description];
}
