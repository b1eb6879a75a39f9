import { expect, it } from "vitest";
import { parseYaml } from "../../../src/files/yaml.js";
import { schemaProblems } from "../../../src/files/schema.js";
import { objectSchema } from "../../../src/protocols/parameters.js";
import { SCAN_PARAMETERS } from "../../../src/protocols/scan/parameters.js";

it.each([
  ["amp", 'Write "amplitude".'],
  ["amp_A", 'Write "amplitude".'],
  ["D_amp", "D_amp times sigma"],
])("says what to write for quantify-scheduler's %s", (key, hint) => {
  const document = parseYaml(`schedule: [{ pulse: { shape: square, ${key}: 0.1 } }]`, "card.yml");
  const [problem] = schemaProblems(document, objectSchema(SCAN_PARAMETERS));
  expect(problem.message).toContain(hint);
});
