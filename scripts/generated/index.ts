import type { JsonSchema } from "../../src/base/json-schema.js";
import { DEVICE_SCHEMA } from "../../src/drivers/simulator/device-schema.js";
import { WIRING_SCHEMA } from "../../src/drivers/zurich/wiring-schema.js";
import { LAYOUT_SCHEMA } from "../../src/platform/layout-schema.js";
import { parametersSchema } from "../../src/platform/parameters-schema.js";
import { createCatalogue } from "../../src/protocols/catalogue.js";
import { forEditors, runcardSchema } from "./editor-schemas.js";
import { operationsPage, parametersPage, protocolsPage } from "./pages.js";
import { shippedPlatforms } from "./platforms.js";

function schemaFile(title: string, schema: JsonSchema): string {
  const whole = { $schema: "http://json-schema.org/draft-07/schema#", title, ...schema };
  return `${JSON.stringify(whole, null, 2)}\n`;
}

/** The text of each generated file, by its path in the package. */
export function generatedFiles(): Record<string, string> {
  const catalogue = createCatalogue();
  return {
    "schemas/runcard.schema.json": schemaFile("qcal runcard", runcardSchema(catalogue)),
    "schemas/platform.schema.json": schemaFile("platform.yml", forEditors(LAYOUT_SCHEMA)),
    "schemas/parameters.schema.json": schemaFile("parameters.json", forEditors(parametersSchema())),
    "schemas/device.schema.json": schemaFile("device.yml", forEditors(DEVICE_SCHEMA)),
    "schemas/zurich-wiring.schema.json": schemaFile("wiring.yml", forEditors(WIRING_SCHEMA)),
    "docs/protocols.md": protocolsPage(catalogue),
    "docs/platform-parameters.md": parametersPage(),
    "docs/qibocal-operations.md": operationsPage(catalogue),
    ...shippedPlatforms(),
  };
}
