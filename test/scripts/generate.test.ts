import { readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { generatedFiles } from "../../scripts/generated/index.js";
import { shippedPath } from "../../src/base/shipped.js";

const files = generatedFiles();
const read = (...path) => readFileSync(shippedPath(...path), "utf8");

/** As an editor would: plain YAML against standard JSON Schema. */
function editor(name) {
  const ajv = new Ajv({ strictTypes: false, code: { optimize: false } });
  const validate = ajv.compile(JSON.parse(files[`schemas/${name}.schema.json`]));
  return (text) => (validate(parse(text, { merge: true })) ? [] : validate.errors);
}

describe("the generated files", () => {
  it('are what "npm run generate" writes now', () => {
    expect(Object.keys(files).filter((name) => read(name) !== files[name])).toEqual([]);
  });

  it("let an editor accept the shipped runcards, and find a misspelt parameter", () => {
    const errorsIn = editor("runcard");
    const names = readdirSync(shippedPath("runcards"), { recursive: true });
    for (const name of names.filter((each) => each.endsWith(".yml"))) {
      expect(errorsIn(read("runcards", name)), name).toEqual([]);
    }
    const card = "- { operation: ramsey, parameters: { delay: [0, 1 us, 10], detuning: 1 MHz } }";
    expect(errorsIn(card)).toEqual([]);
    expect(errorsIn(card.replace("detuning", "detunning"))).not.toEqual([]);
  });

  it.each(["platform.yml", "parameters.json", "device.yml"])("describe sim5's %s", (file) => {
    expect(editor(file.split(".")[0])(read("platforms", "sim5", file))).toEqual([]);
  });
});
