import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { durationOf, wait } from "../../src/pulses/instructions.js";
import { together } from "../../src/pulses/schedule.js";
import { resolveTiming } from "../../src/pulses/timing.js";
import { schedules } from "../support/schedules.js";

const at = (label, step, ...constraints) => ({
  kind: "placed",
  label,
  step: typeof step === "number" ? wait(step) : step,
  constraints,
});
const startsOf = (schedule, unit?) =>
  Object.fromEntries(resolveTiming(schedule, unit).events.map((e) => [e.label, e.start]));
const SEEDED = { seed: 4, numRuns: 150 };

describe("absolute timing", () => {
  it("starts each step when the one before it ends", () => {
    const { events, duration } = resolveTiming([wait(10), [wait(5), wait(0), wait(7)], wait(1)]);
    expect(events.map(({ start }) => start)).toEqual([0, 10, 15, 15, 22]);
    expect(duration).toBe(23);
  });

  it("waits for the longest of steps played together", () => {
    const { events } = resolveTiming([wait(4), together(wait(30), wait(10)), wait(1)]);
    expect(events.map(({ start }) => start)).toEqual([0, 4, 4, 34]);
  });

  it("centres one step on another and follows a forward reference", () => {
    const centred = { ref_op: "x", ref_pt: "center", ref_pt_new: "center" };
    const schedule = [at("x", 60), at("m", 9, { ref_op: "z" }), at("z", 20, centred)];
    expect(startsOf(schedule)).toEqual({ x: 0, z: 20, m: 40 });
  });

  it("moves everything later when a step would start before 0", () => {
    const early = at("b", 30, { ref_pt: "start", ref_pt_new: "end", rel_time: -5 });
    expect(startsOf([at("a", 10), early])).toEqual({ b: 0, a: 35 });
  });

  it("counts depth in ideal time", () => {
    const schedule = [at("a", 60), at("n", [at("b", 5), at("c", 500)]), at("d", 1)];
    expect(startsOf(schedule, "ideal")).toEqual({ a: 0, "n.b": 1, "n.c": 2, d: 3 });
  });

  it("names an unknown reference, a repeated label and a cycle", () => {
    expect(() => resolveTiming([at("pump", 1), at("b", 1, { ref_op: "pmup" })])).toThrow(
      /ref_op "pmup".*Did you mean "pump"/,
    );
    expect(() => resolveTiming([at("a", 1), at("a", 1)])).toThrow(/"a" is used twice/);
    expect(() => resolveTiming([wait(1), at("a", 1, { ref_op: "b" }), at("b", 1)])).toThrow(
      /cycle: "a" -> "b" -> "a"/,
    );
    expect(() => resolveTiming([at("a", 1, { ref_op: "a" })])).toThrow(/cycle/);
  });

  it("follows a chain of forward references longer than the call stack", () => {
    const count = 30_000;
    const chain = Array.from({ length: count }, (_, k) =>
      at(`s${k}`, 2, { ref_op: k + 1 < count ? `s${k + 1}` : "first" }),
    );
    const { events } = resolveTiming([at("first", 2), ...chain]);
    expect(events.at(-1)).toMatchObject({ label: "s0", start: 2 * count });
  });
});

describe("any schedule without a cycle", () => {
  it("meets all of a step's constraints, and one of them exactly", () => {
    const share = { start: 0, center: 0.5, end: 1 };
    const property = fc.property(schedules(0), (schedule) => {
      const starts = startsOf(schedule);
      const lengths = Object.fromEntries(schedule.map((s) => [s.label, s.step.duration]));
      const time = (label, point) => starts[label] + share[point] * lengths[label];
      schedule.slice(1).forEach(({ label, constraints }, before) => {
        const slack = constraints.map(
          ({ ref_op = `s${before}`, ref_pt = "end", ref_pt_new = "start", rel_time }) =>
            time(label, ref_pt_new) - time(ref_op, ref_pt) - rel_time,
        );
        expect(Math.min(...slack)).toBeCloseTo(0, 9);
      });
    });
    fc.assert(property, SEEDED);
  });

  it("is sorted, starts at 0 and lasts until its last step ends", () => {
    const property = fc.property(schedules(), (schedule) => {
      const { events, duration } = resolveTiming(schedule);
      const starts = events.map(({ start }) => start);
      expect(starts).toEqual(starts.toSorted((a, b) => a - b));
      expect(starts[0]).toBe(0);
      expect(duration).toBe(Math.max(...events.map((e) => e.start + durationOf(e.instruction))));
    });
    fc.assert(property, SEEDED);
  });

  it("keeps its inner timing when it is nested", () => {
    const property = fc.property(schedules(), (schedule) => {
      const nested = startsOf([at("lead", 17), at("n", schedule)]);
      for (const [label, start] of Object.entries(startsOf(schedule))) {
        expect(nested[`n.${label}`]).toBe(start + 17);
      }
    });
    fc.assert(property, SEEDED);
  });

  it("becomes a cycle when its first step refers to any other", () => {
    const property = fc.property(schedules(0), fc.nat(), ([first, ...rest], pick) => {
      const constraints = [{ ref_op: `s${pick % (rest.length + 1)}` }];
      expect(() => resolveTiming([{ ...first, constraints }, ...rest])).toThrow(/cycle/);
    });
    fc.assert(property, SEEDED);
  });
});
