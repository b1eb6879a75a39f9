import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { withChanges } from "../../src/platform/parameters.js";
import { planAction } from "../../src/runcard/action.js";
import { catalogue, lines, plan, refusal, values } from "./lab.js";

const has = (text) => expect.stringContaining(text);

describe("a runcard with mistakes", () => {
  it("is not sent to the simulator by an empty platform", async () => {
    const problems = await refusal(plan("platform:\nactions:\n  - operation: probe\n"));
    expect(problems).toContainEqual(has("1: platform is empty"));
  });

  it("gets them all at once, each at its line, even where the platform is unknown", async () => {
    const card = `platform: nowhere
target: [0]
actions:
  - id: a
    operation: prob
  - id: b
    operation: probe
    retry: -1
    needs: [aa]
    parameters:
      detunning: 1
      end: 5 MHz
      amplitude: 0,5
      step: t3 / 2
      repeats: 1.5
      waits: [4, .nan]
`;
    expect(await refusal(plan(card))).toEqual([
      has('1: there is no platform "nowhere"'),
      has('2: the runcard has no key "target". Did you mean "targets"?'),
      has('5: there is no operation "prob". Did you mean "probe"?'),
      has("8: retry must be at least 0"),
      has('9: "b" needs "aa"'),
      has('11: probe has no parameter "detunning". Did you mean "detuning"?'),
      has('12: end must be a time, but is "5 MHz". That is a frequency.'),
      expect.stringMatching(/^13: .*decimals with a point/),
      has('14: cannot work out "t3 / 2"'),
      has("15: repeats must be a whole number"),
      has("16: waits[1] must be a time, but is NaN"),
    ]);
  });

  it.each(["", "just text", "[]", "actions: []", "actions: 3", "- 3", "- id: a"])(
    "%j is refused",
    async (card) => expect(await refusal(plan(card))).not.toEqual([]),
  );

  it("is planned or refused, whatever stands in the place of any value", async () => {
    const keys = ["id", "targets", "qubits", "needs", "main", "next", "expect", "check", "retry"];
    const words = fc.constantFrom("probe", "0-1", "t2", "min", "end", "waits", "__proto__", 0, 1);
    const junk = fc.anything({
      key: words.map(String),
      values: [words, fc.jsonValue()],
      maxDepth: 2,
    });
    const action = fc.dictionary(fc.constantFrom(...keys, "parameters"), junk, { maxKeys: 3 });
    await fc.assert(
      fc.asyncProperty(action, junk, async (written, targets) => {
        const card = { targets, actions: [{ operation: "probe", ...written }] };
        for (const line of await refusal(plan(JSON.stringify(card)))) {
          expect(line).toMatch(/^1: /);
        }
      }),
      { seed: 2, numRuns: 100 },
    );
  });
});

describe("values", () => {
  it.each([
    ["end: 1.1 µs", { end: 1100 }],
    ["end: 10us, detuning: 1 MHz", { end: 10_000, detuning: 1e6 }],
    ["end: '1_000', echo: yes", { end: 1000, echo: true }],
    ["end: 2 * t2, detuning: 5 / t2", { end: 40_000, detuning: 250_000 }],
    ["waits: [4, 1 us, t2 / 4]", { waits: [4, 1000, 5000] }],
    ["repeats: t2 / (3 us)", { repeats: 7 }],
    ["other: 1", { other: "1" }],
  ])("%s", async (written, expected) => {
    expect(await values(written)).toMatchObject(expected);
  });

  it("take None as absent, and then the default", async () => {
    const found = await values("end: None, echo: null");
    expect(found).toMatchObject({ echo: false });
    expect(found).not.toHaveProperty("end");
  });

  it("hold the content of a JSON file beside the runcard", async () => {
    const found = await values("circuit: c.json", "probe", { "c.json": '{"gates": []}' });
    expect(found.circuit).toEqual({ gates: [] });
  });

  it("take a pair's own parameters", async () => {
    const card =
      "- { operation: pair_probe, targets: [1-0], parameters: { end: cz_duration + t2 } }";
    const { actions, platform } = await plan(card);
    expect(actions[0].parameters(actions[0].targets[0], platform).end).toBe(10_033);
  });

  it.each([
    ["other: 7", 'no qubit "7"'],
    ["end: 15 us - t2", '"15 us - t2" for 0 must be above 0 ns, but is -5000 ns'],
    ["end: t2 / 0", "finite"],
    ["end: 2 * t1", "qubit 0 has no t1"],
    ["circuit: absent.json", 'no file "absent.json"'],
  ])("%s is refused", async (written, message) => {
    expect(await refusal(values(written))).toEqual([has(message)]);
  });

  it("may rest on what an earlier action will measure, and follow the platform", async () => {
    const card = "- operation: probe\n- operation: probe\n  parameters:\n    end: 3 * t1";
    const { actions, platform } = await plan(card);
    const { parameters, targets } = actions[1];
    expect(() => parameters(targets[0], platform)).toThrow(/card.yml:4:10: qubit 0 has no t1/);
    const change = { owner: { kind: "qubits", id: "0" }, parameter: "t1", from: null, to: 100 };
    const later = { ...platform, parameters: withChanges(platform.parameters, [change]) };
    expect(parameters(targets[0], later).end).toBe(300);
  });

  it("may come from anchors that are defined at the top", async () => {
    const card = `common: &common { end: 8, step: 2 }
actions: [{ operation: probe, parameters: { <<: *common, step: 4 } }]`;
    const { actions, platform } = await plan(card);
    expect(actions[0].parameters(actions[0].targets[0], platform)).toMatchObject({
      end: 8,
      step: 4,
    });
  });
});

describe("targets", () => {
  it.each([
    ["probe", "null", ["0", "1", "D2"]],
    ["probe", "[D2, 0]", ["D2", "0"]],
    ["probe", "1", ["1"]],
    ["probe", "[[0, 1], 1-D2]", ["0", "1", "D2"]],
    ["pair_probe", "null", ["0-1", "1-D2"]],
    ["pair_probe", "[0, 1]", ["0-1"]],
    ["pair_probe", "[[1, 0], 1-D2]", ["1-0", "1-D2"]],
    ["group_probe", "[0, D2]", ["0-D2"]],
    ["group_probe", "[[0, 1, D2], [0, 1]]", ["0-1-D2", "0-1"]],
  ])("of %s under %s are %j", async (operation, written, keys) => {
    const { actions } = await plan(`targets: ${written}\nactions: [{ operation: ${operation} }]`);
    expect(actions[0].targets.map(({ key }) => key)).toEqual(keys);
  });

  it.each([
    ["probe", "[d2]", 'Did you mean "D2"?'],
    ["probe", "[]", "empty"],
    ["pair_probe", "[0-D2]", "has no pair 0-D2"],
    ["pair_probe", "[0]", "has none among 0"],
  ])("of %s under %s are refused", async (operation, written, message) => {
    const card = `- { operation: ${operation}, targets: ${written} }`;
    expect(await refusal(plan(card))).toEqual([has(message)]);
  });

  it("from the command line replace the runcard's, and not an action's own", async () => {
    const card = "targets: [9]\nactions: [{ operation: probe }, { operation: probe, qubits: [0] }]";
    const { actions, warnings } = await plan(card, { targets: "1, D2" });
    expect(actions.map(({ targets }) => targets.length)).toEqual([2, 1]);
    expect(lines(warnings)).toEqual([has("keeps its own targets")]);
  });
});

describe("an action", () => {
  it("carries its retry, expectations and check", async () => {
    const { actions, platform } = await plan(`
- operation: probe
  retry: 2
  update: no
  expect: { t2: { min: t2 / 2, max: 1 ms }, fringe: { max: 2 MHz } }
  check: { tolerance: 20 kHz, max_age: 24 h }`);
    const [{ retry, update, expect: bounds, check, targets }] = actions;
    expect([retry, update, check.maxAge]).toEqual([2, false, 86_400e9]);
    expect(check.parameters(targets[0], platform).tolerance).toBe(20_000);
    expect(bounds(targets[0], platform)).toEqual({
      t2: { min: 10_000, max: 1e6 },
      fringe: { max: 2e6 },
    });
  });

  it.each([
    ["expect: { t1: { min: 1 MHz } }", "must be a time"],
    ["expect: { t1: { minimum: 1 } }", 'no key "minimum"'],
    ["expect: { t1: { min: 2, max: 1 } }", "min above its max"],
    ["expect: { t1: 5 }", "a min, a max or both"],
    ["check: {}", 'needs "tolerance"'],
  ])("with %s is refused", async (written, message) => {
    expect(await refusal(plan(`- { operation: probe, ${written} }`))).toEqual([has(message)]);
  });

  it("from a script gets the same checks", async () => {
    const { platform } = await plan("- operation: probe");
    const call = (parameters) =>
      planAction({ operation: "probe", parameters }, { catalogue, platform, targets: [1] });
    const { action } = await call({ end: "1 us", step: undefined });
    expect(action.parameters(action.targets[0], platform).end).toBe(1000);
    await expect(call({ ed: 1 })).rejects.toThrow('Did you mean "end"?');
  });
});
