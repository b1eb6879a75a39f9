// Writes the TypeScript types of every operation's parameters over their placeholder in dist/types.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { JsonSchema } from "../src/base/json-schema.js";
import { createCatalogue } from "../src/protocols/catalogue.js";
import { objectSchema } from "../src/protocols/parameters.js";

const output = process.argv[2] ?? "dist/types/api/operations.d.ts";

function typeOf(schema: JsonSchema): string {
  const { type } = schema;
  const alternatives =
    schema.enum?.map((value) => JSON.stringify(value)) ??
    schema.anyOf?.map(typeOf) ??
    (typeof type === "object" ? type.map((each) => typeOf({ ...schema, type: each })) : undefined);
  if (alternatives) return `(${alternatives.join(" | ")})`;
  if (type === "number" || type === "integer") {
    return schema.unit === undefined ? "number" : "Quantity";
  }
  if (type === "array") return `ReadonlyArray<${schema.items ? typeOf(schema.items) : "unknown"}>`;
  if (type === "object") return objectType(schema);
  return type === undefined ? "unknown" : String(type);
}

function objectType({ properties = {}, required = [], additionalProperties }: JsonSchema): string {
  const members = Object.entries(properties).map(([name, schema]) => {
    const unit = schema.unit ? ` (${schema.unit})` : "";
    const comment = `${schema.description ?? ""}${unit}`.replaceAll("*/", "* /");
    const key = JSON.stringify(name) + (required.includes(name) ? "" : "?");
    return `${comment && `/** ${comment} */\n`}readonly ${key}: ${typeOf(schema)};`;
  });
  if (additionalProperties !== false) members.push("readonly [name: string]: unknown;");
  return `{\n${members.join("\n")}\n}`;
}

const operations = [...createCatalogue().values()].map(
  ({ name, protocol }) =>
    `/** ${protocol.description} */\n${JSON.stringify(name)}: ${typeOf(objectSchema(protocol.parameters))};`,
);

mkdirSync(dirname(output), { recursive: true });
writeFileSync(
  output,
  `export type Quantity = number | string;\nexport interface Operations {\n${operations.join("\n")}\n}\n`,
);
