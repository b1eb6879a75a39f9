import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { InputError } from "../../src/base/errors.js";
import { parseJson } from "../../src/files/json.js";
import { parseYaml } from "../../src/files/yaml.js";

const yaml = (text) => parseYaml(text, "a.yml");
const json = (text) => parseJson(text, "a.json");
const SEEDED = { seed: 1, numRuns: 200 };
const data = fc.jsonValue({ maxDepth: 3 }).map((value) => JSON.parse(JSON.stringify(value)));

describe("YAML", () => {
  it("reads what Python users write, and keeps n and 010 as YAML 1.2 does", () => {
    const text = "a: None\nb: True\nc: 1e6\nd: 1_000\ne: 200.e+6\nn: 010\nf: 0-1\n[0, 1]: -1_0.5";
    const expected = { a: null, b: true, c: 1e6, d: 1000, e: 2e8, n: 10, f: "0-1", "0-1": -10.5 };
    expect(yaml(text).value).toEqual(expected);
  });

  it("merges anchors, and places a merged key where it was written", () => {
    const document = yaml("a: &a { x: 1, y: 2 }\nb: &b { x: 5, z: 3 }\nc:\n  y: 4\n  <<: [*a, *b]");
    expect(document.value.c).toEqual({ x: 1, y: 4, z: 3 });
    expect(document.placeOf(["c", "z"], "key")).toEqual({ file: "a.yml", line: 2, column: 15 });
  });

  it("keeps __proto__ as an ordinary key", () => {
    const { value } = yaml("__proto__: { polluted: 1 }");
    expect(Object.keys(value)).toEqual(["__proto__"]);
    expect(value.polluted).toBeUndefined();
  });

  const laughs = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
  it.each([
    ["a:\n  b: 1\n\tc: 2", /a.yml:3:1: a tab/],
    ["a:\n  - b: 1\n  \tc: 2", /a.yml:3:1: a tab/],
    ["a: 1\nb: 2\na: 3", /a.yml:3:1: duplicate key "a": it is also on line 1/],
    ["0: 1\n'0': 2", /a.yml:2:1: duplicate key/],
    ["a: &a [*a]", /no complete anchor/],
    ["a: !include other.yml", /tag !include/],
    ["a: 1\n---\nb: 2", /a.yml:2:1: a second YAML document/],
    [["a0: &a0 1", ...laughs].join("\n"), /aliases expand past the limit/],
    ["[".repeat(100) + "]".repeat(100), /nested past the limit/],
    ["[".repeat(20_000) + "]".repeat(20_000), /nested past the limit/],
  ])("refuses broken text %#", (text, message) => {
    expect(() => yaml(text)).toThrow(message);
  });

  it("reads back any data", () => {
    const quoted = { defaultStringType: "QUOTE_DOUBLE", defaultKeyType: "QUOTE_DOUBLE" } as const;
    fc.assert(
      fc.property(
        data,
        (value) => void expect(yaml(stringify(value, quoted)).value).toEqual(value),
      ),
      SEEDED,
    );
  });
});

describe("JSON", () => {
  it("reads Python's NaN and Infinity, but not inside text", () => {
    expect(json('{"a": [NaN, -Infinity], "b": "NaN"}').value).toEqual({
      a: [NaN, -Infinity],
      b: "NaN",
    });
  });

  it.each([
    ['{\n"a": 1,\n"a": 2}', /a.json:3:1: duplicate key "a"/],
    ['{\n"a": 1\n"b": 2}', /a.json:3:1: .*expected "," or "}"/],
    ['{"a": [1, 2', /cut short/],
    ["[".repeat(100_000) + "]".repeat(100_000), /nested past the limit/],
  ])("refuses broken text %#", (text, message) => {
    expect(() => json(text)).toThrow(message);
  });

  it("gives JSON.parse's answer on its careful path too", () => {
    fc.assert(
      fc.property(data, (value) => {
        expect(json(`[NaN, ${JSON.stringify(value, null, 1)}]`).value).toEqual([NaN, value]);
      }),
      SEEDED,
    );
  });
});

it.each([
  ["YAML", yaml],
  ["JSON", json],
])("any text is read as %s or refused at a line", (_, parse) => {
  const pieces = [..."{}[]:,-?#|>\"'\\\n\t 1a", "&a ", "*a", "<<: ", ": ", "- ", "NaN", "!!int "];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 20 }).map((all) => all.join(""));
  fc.assert(
    fc.property(texts, (text) => {
      try {
        parse(text);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.problems[0].place.line).toBeGreaterThan(0);
      }
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});
