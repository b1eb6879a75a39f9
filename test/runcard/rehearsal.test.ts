import { describe, expect, it } from "vitest";
import { rehearsePlan } from "../../src/runcard/rehearsal.js";
import { plan, refusal } from "./lab.js";

const ABLE = { instructions: ["play", "idle", "measure"], acquisitions: ["discrimination"] };

const action = (...parameters) =>
  ["- operation: probe", "  parameters:", ...parameters.map((line) => `    ${line}`), ""].join(
    "\n",
  );
const rehearse = async (card, capabilities = ABLE) => rehearsePlan(await plan(card), capabilities);

describe("a rehearsal", () => {
  it("estimates shots x (schedule + relaxation), with the qubits played at once", async () => {
    const [small, large] = await rehearse(action("end: 8") + action("end: 40_000"));
    expect(small).toBe(100 * (1240 + 1244));
    expect(large / (100 * 10_000 * (1240 + 19_998))).toBeCloseTo(1, 1);
  });

  it("refuses every action that cannot be played, at the line of the cause", async () => {
    const card =
      action("end: 8", "amplitude: 1.5") +
      action("end: 1e12", "step: 4") +
      action("end: 8", "nshots: 2e6") +
      action("end: 40_000", "step: 6");
    expect(await refusal(rehearse(card))).toEqual([
      expect.stringMatching(/^4: .*past full scale/),
      expect.stringMatching(/^8: .*the limit is 2000000/),
      expect.stringMatching(/^12: .*max_shots/),
      expect.stringMatching(/^13: .*clock grid/),
    ]);
  });

  it("names an unplayable action together with another's misspelt key", async () => {
    expect(await refusal(plan(action("ed: 8") + action("amplitude: 1.5")))).toEqual([
      expect.stringMatching(/^3: .*no parameter "ed"/),
      expect.stringMatching(/^6: .*past full scale/),
    ]);
  });

  it("refuses what the driver cannot do", async () => {
    const problems = await refusal(rehearse(action("end: 8"), { ...ABLE, acquisitions: [] }));
    expect(problems).toEqual([expect.stringContaining("has no discrimination")]);
  });

  it("lets an earlier action supply a value, and still finds faults that do not rest on it", async () => {
    const first = action("end: 8");
    expect((await rehearse(first + action("end: t1")))[1]).toBeGreaterThan(0);
    expect(await refusal(rehearse(first + action("amplitude: t1 / (1 us)")))).toEqual([]);
    expect(await refusal(rehearse(first + action("end: t1", "amplitude: 2")))).toEqual([
      expect.stringMatching(/^7: .*past full scale/),
    ]);
  });

  it("refuses a first action whose gates the platform lacks", async () => {
    const empty = { "chip/parameters.json": '{"qubits": {}}' };
    const problems = await refusal(rehearsePlan(await plan(action("end: 8"), {}, empty), ABLE));
    expect(problems).toEqual([expect.stringContaining("1: probe: qubit 0 has no drive_amplitude")]);
  });
});
