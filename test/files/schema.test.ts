import { Ajv } from "ajv";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { surelyFits } from "../../src/files/schema-fits.js";
import { checkedValue, schemaProblems } from "../../src/files/schema.js";
import { parseYaml } from "../../src/files/yaml.js";

const object = (properties, required = []) => ({
  type: "object",
  properties,
  required,
  additionalProperties: false,
});
const TIME = { type: "number", unit: "ns" };
const PULSES = {
  type: "array",
  items: {
    anyOf: [
      object({ shape: { const: "square" }, duration: TIME }, ["shape"]),
      object({ shape: { const: "drag" }, duration: TIME, sigma: TIME }, ["shape", "sigma"]),
    ],
  },
};

describe("a schema check", () => {
  it("converts units inside the alternative that was meant", () => {
    const document = parseYaml("- { shape: drag, sigma: 0.01 us }", "a.yml");
    expect(checkedValue(document, PULSES)).toEqual([{ shape: "drag", sigma: 10 }]);
  });

  it("names a misspelt key once, and nothing of the other alternatives", () => {
    const document = parseYaml("- shape: drag\n  sigme: 4", "a.yml");
    expect(schemaProblems(document, PULSES)).toEqual([
      {
        message: expect.stringContaining('no key "sigme". Did you mean "sigma"?'),
        place: { file: "a.yml", line: 2, column: 3 },
      },
    ]);
  });

  it("leaves keywords that its quick path does not know to ajv", () => {
    const schema = { type: "string", pattern: "^a" };
    expect(schemaProblems(parseYaml("ab", "a.yml"), schema)).toEqual([]);
    expect(schemaProblems(parseYaml("ba", "a.yml"), schema)).toHaveLength(1);
  });

  it("gives ajv's answer on its quick path", () => {
    const small = fc.integer({ min: 0, max: 2 });
    const key = fc.constantFrom("a", "b");
    const type = fc.constantFrom("number", "integer", "string", "array", "object", "null");
    const { schema } = fc.letrec((tie) => {
      const child = fc.oneof({ maxDepth: 2 }, fc.constant({}), tie("schema"));
      const bounds = [
        "minimum",
        "exclusiveMinimum",
        "maximum",
        "minItems",
        "maxItems",
        "minLength",
      ];
      const keyword = fc.oneof(
        fc.tuple(fc.constantFrom(...bounds, "const"), small),
        fc.tuple(fc.constant("type"), type),
        fc.tuple(fc.constantFrom("enum", "required"), fc.tuple(key)),
        fc.tuple(fc.constantFrom("items", "additionalProperties"), child),
        fc.constant(["additionalProperties", false]),
        fc.tuple(fc.constant("properties"), fc.record({ a: child })),
        fc.tuple(fc.constant("anyOf"), fc.tuple(child, child)),
      );
      return { schema: fc.array(keyword, { maxLength: 3 }).map(Object.fromEntries) };
    });
    const values = [small, key, fc.constantFrom(null, 0.5, "")];
    const samples = fc.sample(fc.anything({ key, values, maxDepth: 2, maxKeys: 3 }), { seed: 4 });
    const ajv = new Ajv({ strict: false, validateSchema: false });
    fc.assert(
      fc.property(schema, (each) => {
        const validate = ajv.compile(each);
        const answers = samples.map((value) => validate(value));
        expect(samples.map((value) => surelyFits(value, each))).toEqual(answers);
      }),
      { seed: 4, numRuns: 200 },
    );
  });
});
