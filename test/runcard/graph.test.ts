import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lines, plan, refusal } from "./lab.js";

const card = (...actions) => actions.map((keys) => `- { operation: probe, ${keys} }`).join("\n");
const order = ({ actions }) => actions.map(({ id }) => id).join("");

describe("the graph", () => {
  it("chains actions that write no needs, without gating them", async () => {
    const { actions } = await plan(card("id: a", "id: b", "id: c, needs: []", "id: d, needs: a"));
    expect(actions.map(({ needs }) => needs)).toEqual([[], [0], [], [0]]);
    expect(actions.map(({ gated }) => gated)).toEqual([false, false, true, true]);
  });

  it("takes a repeated id as its latest action above", async () => {
    const { actions } = await plan(card("id: a", "id: a, needs: a", "id: b, needs: a", "id: a"));
    expect(actions.map(({ needs }) => needs)).toEqual([[], [0], [1], [2]]);
  });

  it("holds an action back until the later one that it needs has run", async () => {
    expect(order(await plan(card("id: a, needs: c", "id: b, needs: []", "id: c")))).toBe("bca");
    expect(order(await plan(card("id: a, needs: b", "id: b", "id: c")))).toBe("bac");
  });

  it("refuses a cycle at its line", async () => {
    const cyclic = card("id: x", "id: a, needs: b", "id: b, needs: a", "id: c, needs: c");
    expect(await refusal(plan(cyclic))).toEqual([
      expect.stringContaining('2: the needs form a cycle: "a" needs "b" needs "a"'),
      expect.stringContaining('4: the needs form a cycle: "c" needs "c"'),
    ]);
  });

  it("puts every need first, in whatever order an acyclic graph is written", async () => {
    const ids = [0, 1, 2, 3, 4, 5];
    const graph = fc.tuple(...ids.map((id) => fc.option(fc.subarray(ids.slice(0, id)))));
    const shuffled = fc.shuffledSubarray(ids, { minLength: ids.length });
    await fc.assert(
      fc.asyncProperty(graph, shuffled, async (needs, written) => {
        const keys = written.map((id) => `id: ${id}, needs: ${JSON.stringify(needs[id])}`);
        const { actions } = await plan(card(...keys));
        expect(actions).toHaveLength(ids.length);
        for (const action of actions.filter(({ gated }) => gated)) {
          expect(action.needs.every((need) => need < action.index)).toBe(true);
          expect(action.needs.map((need) => Number(actions[need].id))).toEqual(needs[action.id]);
        }
      }),
      { seed: 3, numRuns: 40 },
    );
  });

  it("passes the needs of a skipped operation on", async () => {
    const text = `${card("id: a")}\n- { id: b, operation: mermin2, needs: a }\n${card("id: c, needs: b")}`;
    const skipped = await plan(text, { skipUnsupported: true });
    expect(skipped.actions[1]).toMatchObject({ id: "c", index: 1, needs: [0] });
    expect(lines(skipped.warnings)).toEqual([expect.stringContaining('2: skipping "b"')]);
  });

  it("follows Qibocal's priority and main, and warns of a dangling main", async () => {
    const old = await plan(
      card("id: c, priority: 10", "id: b, priority: 20, main: gone", "id: a, priority: 0, main: b"),
    );
    expect(order(old)).toBe("abc");
    expect(lines(old.warnings)).toEqual([expect.stringContaining('2: "main" names "gone"')]);
  });
});
