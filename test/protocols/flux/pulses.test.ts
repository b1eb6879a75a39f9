import { describe, expect, it } from "vitest";
import { createCatalogue } from "../../../src/protocols/catalogue.js";
import { judge } from "../../../src/protocols/judge.js";
import { calibrate } from "../../support/protocols.js";
import { expectRecovered, expectRefused, frequencyAt, parked, updated } from "./support.js";

const AMPLITUDES = { amplitude_min: 0.1, amplitude_max: 0.35, amplitude_step: 0.05, duration: 50 };
const CRYOSCOPE = {
  duration_min: 1,
  duration_max: 80,
  duration_step: 1,
  flux_pulse_amplitude: 0.25,
};

describe.each([
  ["flux_amplitude_frequency", AMPLITUDES],
  ["cryoscope", CRYOSCOPE],
])("%s", (name, sweep) => {
  it.each([{ flux_per_volt: 0 }, { drive_strength: 0 }])(
    "refuses a device with %o",
    async (fixed) => {
      expectRefused(await calibrate(parked(1, 0, fixed), name, sweep));
    },
  );
});

it.each([2, 3])(
  "flux_amplitude_frequency predicts a pulse's detuning on device %i",
  async (seed) => {
    const chip = parked(seed, 0, { outlier_rate: 0.01 });
    const found = await calibrate(chip, "flux_amplitude_frequency", AMPLITUDES);
    expectRecovered(found, {
      crosstalk_0: chip.truth.flux_per_volt,
      asymmetry: chip.truth.asymmetry,
    });
    const [square, linear, constant] = found.written.flux_coefficients;
    const detuning = frequencyAt(chip.truth, 0.2) - chip.truth.frequency;
    expect((square * 0.04 + linear * 0.2 + constant) / detuning).toBeCloseTo(1, 2);
  },
);

describe("cryoscope", () => {
  it.each([
    [0.008, 14],
    [-0.06, 9],
  ])("flattens an overshoot of %f that settles in %i ns", async (overshoot, time) => {
    const chip = parked(4, 0, { flux_overshoot: overshoot, flux_settling_time: time });
    const first = await calibrate(chip, "cryoscope", { ...CRYOSCOPE, nshots: 4000 });
    expectRecovered(first, { overshoot, settling_time: time });

    const second = await calibrate(updated(chip, first), "cryoscope", CRYOSCOPE, { seed: "again" });
    expect(second.verdict).toBe("good");
    expect(Math.abs(second.results.overshoot.value)).toBeLessThan(0.0015);
    expect(second.updates).toEqual([]);
  });

  it("adds to the filters that the platform has, and does not undo them", async () => {
    // Half of the correction that the line needs.
    const keep = Math.exp(-1 / 12);
    const chip = parked(5, 0, { flux_overshoot: 0.04, flux_settling_time: 12 }, () => ({
      flux_feedforward: [1 / 1.02, -keep / 1.02],
      flux_feedback: [1, -(keep + 0.02) / 1.02],
    }));
    const first = await calibrate(chip, "cryoscope", CRYOSCOPE);
    expect(first.results.overshoot.value).toBeCloseTo(0.02, 2);
    expect(first.written.flux_feedback).toHaveLength(3);

    const second = await calibrate(updated(chip, first), "cryoscope", CRYOSCOPE, { seed: "again" });
    expect(Math.abs(second.results.overshoot.value)).toBeLessThan(0.002);
  });

  it("follows a detuning that the step undersamples", async () => {
    const chip = parked(6, 0, { flux_overshoot: 0.01, flux_settling_time: 20 });
    const coarse = { ...CRYOSCOPE, duration_min: 4, duration_max: 160, duration_step: 4 };
    expectRecovered(await calibrate(chip, "cryoscope", coarse), {
      overshoot: 0.01,
      settling_time: 20,
    });
  });

  it("writes no filter from a sweep that ends before the line settles", async () => {
    const chip = parked(7, 0, { flux_overshoot: 0.05, flux_settling_time: 150 });
    expectRefused(await calibrate(chip, "cryoscope", CRYOSCOPE), /not settled/);
  });
});

describe.each(["t1", "t2"])("%s_flux", (time) => {
  const sweep = {
    delay_min: 16,
    delay_max: 80_000,
    delay_step: 3000,
    amplitude_min: 0,
    amplitude_max: 0.2,
    amplitude_step: 0.1,
  };

  it("recovers the time at every amplitude, the last included, and writes nothing", async () => {
    const chip = parked(8, 0, { t1: 25_000, t2: 18_000 });
    const found = await calibrate(chip, `${time}_flux`, sweep);
    expectRecovered(found, { [time]: chip.truth[time], [`shortest_${time}`]: chip.truth[time] });
    expect(found.figures[0].series[0].x).toEqual([0, 0.1, 0.2]);
    expect(found.updates).toEqual([]);
  });

  it("refuses a qubit that cannot be driven", async () => {
    expectRefused(await calibrate(parked(9, 0, { drive_strength: 0 }), `${time}_flux`, sweep));
  });
});

it("t1_flux reads Qibocal's array of shots x amplitudes x delays", () => {
  const [shots, times] = [400, [10_000, 4000]];
  const wait_range = Array.from({ length: 20 }, (_, index) => 2000 * index);
  const cells = times.flatMap((time) => wait_range.map((wait) => Math.exp(-wait / time)));
  const value = Float64Array.from({ length: shots * cells.length }, (_, index) =>
    Number((Math.floor(index / cells.length) + 0.5) / shots < cells[index % cells.length]),
  );
  const { results } = judge(createCatalogue().get("t1_flux").protocol, {
    target: { key: "0", qubits: ["0"] },
    tables: { main: { value } },
    parameters: { flux_range: [0, 0.1], wait_range, nshots: shots },
    qubits: {},
  });
  expect(results.t1.value / 10_000).toBeCloseTo(1, 1);
  expect(results.shortest_t1.value / 4000).toBeCloseTo(1, 1);
  expect(results.shortest_at.value).toBe(0.1);
});
