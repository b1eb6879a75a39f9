import fc from "fast-check";
import { wait } from "../../src/pulses/instructions.js";
import type { Constraint, Placed } from "../../src/pulses/schedule.js";

const point = fc.constantFrom(undefined, "start", "center", "end");
const drawnConstraint = fc.record({
  to: fc.nat(),
  ref_pt: point,
  ref_pt_new: point,
  rel_time: fc.integer({ min: -200, max: 200 }),
});

/**
 * Schedules of labelled waits with no cycle: each step refers to steps of a lower, random rank, so
 * references go forward as well as back. Steps may have several constraints, and be nested.
 */
export function schedules(depth = 2): fc.Arbitrary<Placed[]> {
  const leaf = fc.integer({ min: 0, max: 300 }).map(wait);
  const drawnStep = fc.record({
    step: depth ? fc.oneof({ arbitrary: leaf, weight: 5 }, schedules(depth - 1)) : leaf,
    rank: fc.nat(),
    constraints: fc.array(drawnConstraint, { minLength: 1, maxLength: 3 }),
    byDefault: fc.boolean(),
  });
  return fc.array(drawnStep, { minLength: 1, maxLength: 8 }).map((steps) => {
    const ranks = steps.map(({ rank }, index) => (index ? rank : -1));
    return steps.map(({ step, constraints, byDefault }, index) => {
      const lower = [...ranks.keys()].filter((other) => ranks[other] < ranks[index]);
      const written = constraints.map(({ to, ...rest }, number): Constraint => {
        const implicit = index === 0 || (byDefault && number === 0 && lower.includes(index - 1));
        return implicit ? rest : { ...rest, ref_op: `s${lower[to % lower.length]}` };
      });
      return { kind: "placed", step, label: `s${index}`, constraints: written };
    });
  });
}
