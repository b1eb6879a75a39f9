import { describe, expect, it } from "vitest";
import { CASES, runCase } from "./cases.js";

describe.each(Object.keys(CASES))("%s", (name) => {
  it("recovers the hidden values from random qubits, within its errors", async () => {
    for (const number of [0, 1]) {
      const { verdict, reasons, pulls } = await runCase(name, number);
      expect(verdict, reasons.join()).toBe("good");
      for (const [result, pull] of Object.entries(pulls))
        expect(Math.abs(pull), result).toBeLessThan(4);
    }
  });

  it("is bad, and writes nothing, where the effect is absent", async () => {
    const { verdict, updates, reasons, figures } = await runCase(name, 2, {
      device: CASES[name].absent,
    });
    expect(verdict).toBe("bad");
    expect(reasons.join()).not.toContain("the fit failed");
    expect(updates).toEqual([]);
    expect(figures).not.toEqual([]);
  });
});
