import { describe, expect, it } from "vitest";
import { DESIGNS } from "../../bench/campaign/designs.js";
import { runTrial } from "../../bench/campaign/trials.js";

const trials = (protocol: string, condition: string, count: number) =>
  Promise.all(Array.from({ length: count }, (_, number) => runTrial(protocol, condition, number)));

it("takes no alias that happens to fit a drifting qubit's fringes", async () => {
  const { checked } = await runTrial("ramsey", "drifting", 20023);
  expect(checked.filter(({ isWrong }) => isWrong)).toEqual([]);
});

describe.each(Object.keys(DESIGNS))("%s", (protocol) => {
  it("recovers the hidden value from random qubits", async () => {
    for (const { verdict, reasons, checked } of await trials(protocol, "healthy", 4)) {
      expect(verdict, reasons.join()).toBe("good");
      expect(checked[0].sigmas).toBeLessThan(4.5);
    }
  });

  it.skipIf(protocol === "resonator_spectroscopy")("writes nothing for a dead qubit", async () => {
    for (const { verdict, updates } of await trials(protocol, "dead", 2)) {
      expect(verdict).toBe("bad");
      expect(updates).toEqual([]);
    }
  });

  it.each(["out of window", "undersampled", "outliers"])(
    "writes no wrong value: %s",
    async (condition) => {
      const checked = (await trials(protocol, condition, 2)).flatMap((trial) => trial.checked);
      expect(checked.filter(({ isWrong }) => isWrong)).toEqual([]);
    },
  );
});
