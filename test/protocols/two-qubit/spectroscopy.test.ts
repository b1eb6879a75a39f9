import { describe, expect, it } from "vitest";
import { Random } from "../../../src/base/random.js";
import { randomPair } from "../../support/simulator.js";
import { deaf, onPair, pairChip, set, withGate } from "./pairs.js";

describe("avoided_crossing", () => {
  const sweep = {
    bias_width: 0.3,
    bias_step: 0.03,
    freq_width: 440e6,
    freq_step: 5e6,
    drive_amplitude: 0.1,
    drive_duration: 100e3,
  };

  it("finds where the transmon's own formula puts the crossings", async () => {
    const chip = pairChip(1);
    const { 0: low, 1: high } = chip.device.qubits;
    const biasFor = (frequency) => {
      const ratio = (frequency - high.anharmonicity) / (high.frequency - high.anharmonicity);
      const flux = Math.asin(Math.sqrt((1 - ratio ** 4) / (1 - high.asymmetry ** 2))) / Math.PI;
      return flux / high.flux_per_volt;
    };
    const { reasons, results, written } = await onPair(
      set(chip, { cz_amplitude: undefined }),
      "avoided_crossing",
      sweep,
    );
    expect(reasons).toEqual([]);
    expect(written.cz_amplitude).toBeCloseTo(biasFor(low.frequency - high.anharmonicity), 2);
    expect(results.iswap_bias.value - high.sweetspot).toBeCloseTo(biasFor(low.frequency), 2);
    expect(written).not.toHaveProperty("iswap_amplitude");
  });

  it("is bad on noise", async () => {
    const small = { ...sweep, freq_step: 20e6 };
    expect((await onPair(deaf(pairChip(1)), "avoided_crossing", small)).verdict).toBe("bad");
  });
});

describe.each([
  [
    "coupler_qubit_spectroscopy",
    { freq_width: 16e6, freq_step: 400e3, amplitude: 0.008, drive_duration: 100e3 },
  ],
  ["coupler_resonator_spectroscopy", { freq_width: 12e6, freq_step: 300e3 }],
])("%s", (name, tone) => {
  const sweep = { ...tone, bias_width: 0.9, bias_step: 0.06, nshots: 10_000 };
  const withCoupler = (keys) => {
    const description = randomPair(new Random(3), { t1: 20e3, t2: 15e3 });
    return withGate({ ...description, pairs: { "0-1": { ...description.pairs["0-1"], ...keys } } });
  };

  it("finds the coupler's sweetspot, and parks there when asked", async () => {
    const chip = set(withCoupler({ coupler_sweetspot: 0.11 }), { coupler_bias: 0.03 });
    const { reasons, written } = await onPair(chip, name, { ...sweep, park: true });
    expect(reasons).toEqual([]);
    expect(written.coupler_bias).toBeCloseTo(0.11, 1.7);
  });

  it("is not good where the coupler does not tune, or turns outside the sweep", async () => {
    const fixed = await onPair(withCoupler({ coupler_flux_per_volt: 0 }), name, sweep);
    const aside = await onPair(pairChip(1), name, {
      ...sweep,
      bias_center: 0.25,
      bias_width: 0.4,
      bias_step: 0.03,
    });
    expect([fixed.verdict, aside.verdict]).not.toContain("good");
  });
});
