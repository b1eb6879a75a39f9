import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Random } from "../../../src/base/random.js";
import { deviceFrom } from "../../../src/drivers/simulator/device.js";
import { simulate } from "../../../src/drivers/simulator/simulator.js";
import { channelSettings } from "../../../src/platform/channel-settings.js";
import { createCatalogue } from "../../../src/protocols/catalogue.js";
import { judge } from "../../../src/protocols/judge.js";
import { readRun } from "../../../src/store/read-run.js";
import { hasRealData, REAL_DATA } from "../../support/folders.js";
import { sweepOf } from "../../support/protocols.js";
import { randomQubit, simulated } from "../../support/simulator.js";
import { pull } from "../../support/synthetic.js";
import { deaf, onPair, pairChip, QUBITS } from "./pairs.js";

function coupled(gap: number, coupling: number) {
  const random = new Random(gap);
  const [first, second] = [5e9, 5e9 + gap].map((frequency) =>
    randomQubit(random, { frequency, t1: 25e3, t2: 20e3 }),
  );
  const zz =
    2 * coupling ** 2 * (1 / (gap - first.anharmonicity) - 1 / (gap + second.anharmonicity));
  // The two qubits are calibrated apart, as no gate between them is needed.
  const description = { qubits: { 0: first, 1: second }, pairs: { "0-1": { coupling } } };
  const { platform } = simulated({ qubits: description.qubits });
  const paired = {
    ...platform,
    layout: { ...platform.layout, pairs: [{ qubits: QUBITS, coupler: false }] },
  };
  const driver = simulate(deviceFrom(description), platform.layout.limits);
  const job = { channels: channelSettings(platform), elapsed: 0 };
  const play = async (experiment) =>
    (await driver.execute({ ...job, experiments: [experiment] })).readings[0];
  return { zz, platform: paired, play };
}

describe.each([
  ["jazz", {}],
  ["ramsey_zz", { detuning: -400e3 }],
])("%s %j", (name, extra) => {
  const sweep = { ...sweepOf("delay", 0, 16_000, 24), ...extra, nshots: 2000 };

  it.each([
    ["a small negative", 700e6, 3e6],
    ["a large positive", 130e6, 4e6],
    ["an undersampled", 350e6, 8e6],
    ["no", 700e6, 0],
  ])("gives %s ZZ as perturbation theory does", async (_, gap, coupling) => {
    const chip = coupled(gap, coupling);
    const { reasons, results, written } = await onPair(chip, name, sweep, ["1", "0"]);
    expect(reasons).toEqual([]);
    expect(Math.abs(written.zz - chip.zz)).toBeLessThan(
      4 * results.zz.error + 0.02 * Math.abs(chip.zz),
    );
    if (coupling > 0) expect(written.coupling / coupling).toBeCloseTo(1, 0.7);
  });

  it("is bad on noise", async () => {
    expect((await onPair(deaf(pairChip(1)), name, sweep)).verdict).toBe("bad");
  });

  it("is not good where the delays are too short to show any ZZ", async () => {
    const { verdict } = await onPair(pairChip(1), name, {
      ...sweep,
      ...sweepOf("delay", 0, 20, 20),
    });
    expect(verdict).not.toBe("good");
  });
});

it.skipIf(!hasRealData).each([
  ["jazz", { value: -304_830, error: 623 }],
  ["ramsey_zz", { value: -299_543, error: 12_079 }],
])("%s agrees with Qibocal on real qubits", (name, theirs) => {
  const [task] = readRun(join(REAL_DATA, "hardware", `${name}-0`), { targetSize: () => 2 }).tasks;
  const { verdict, results } = judge(createCatalogue().get(name).protocol, task.datasets()[0]);
  expect(verdict).toBe("good");
  expect(pull(theirs, results.zz.value)).toBeLessThan(1);
});
