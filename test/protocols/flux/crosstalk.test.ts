import { describe, expect, it } from "vitest";
import { createCatalogue } from "../../../src/protocols/catalogue.js";
import { judge } from "../../../src/protocols/judge.js";
import { calibrate } from "../../support/protocols.js";
import { crosstalking, expectRecovered, expectRefused, mapOf } from "./support.js";

const QUBIT = {
  ...mapOf(60, 2, 0.6, 0.06),
  drive_amplitude: 0.04,
  drive_duration: 100_000,
  flux_qubits: ["1"],
};
const SWEEPS = [
  ["qubit_crosstalk", QUBIT],
  ["resonator_crosstalk", { ...mapOf(10, 0.4, 1.6, 0.16), nshots: 8000, flux_qubits: ["1"] }],
  [
    "flux_amplitude_frequency",
    {
      amplitude_min: 0,
      amplitude_max: 0.4,
      amplitude_step: 0.1,
      duration: 50,
      crosstalk_qubit: "1",
    },
  ],
];

describe.each(SWEEPS)("%s", (name, sweep) => {
  it.each([0.02, -0.015])("recovers an element of %f with its sign", async (element) => {
    const found = await calibrate(crosstalking(1, element), name, sweep);
    expectRecovered(found, { crosstalk_1: element });
    expect(Math.abs(found.written.crosstalk_1 - element)).toBeLessThan(0.003);
  });

  it("refuses a qubit that does not tune", async () => {
    expectRefused(await calibrate(crosstalking(2, 0, { flux_per_volt: 0 }), name, sweep));
  });
});

describe("qubit_crosstalk", () => {
  it("finds 0 where there is no crosstalk", async () => {
    expectRecovered(await calibrate(crosstalking(5, 0), "qubit_crosstalk", QUBIT), {
      crosstalk_1: 0,
    });
  });

  it("refuses a bias point at the sweetspot, where flux has no effect", async () => {
    const chip = crosstalking(3, 0.02);
    const bias_point = { 0: chip.truth.sweetspot };
    expectRefused(
      await calibrate(chip, "qubit_crosstalk", { ...QUBIT, bias_point }),
      /crosstalk_1/,
    );
  });

  it("fits Qibocal's data, which hold a believed arch in place of a measured one", async () => {
    const chip = crosstalking(4, -0.02, { asymmetry: 0.1 });
    const { sweetspot, flux_per_volt } = chip.truth;
    const bias_point = sweetspot - 0.15;
    const { dataset } = await calibrate(chip, "qubit_crosstalk", {
      ...QUBIT,
      bias_point: { 0: bias_point },
    });
    const stored = {
      bias_point,
      matrix_element: flux_per_volt,
      offset: -sweetspot * flux_per_volt,
    };
    const foreign = { ...dataset, tables: { 1: dataset.tables[1] }, parameters: stored };
    const { results, updates } = judge(createCatalogue().get("qubit_crosstalk").protocol, foreign);
    expect(results.crosstalk_1.value).toBeCloseTo(-0.02, 2.5);
    expect(updates.map(({ parameter }) => parameter)).toEqual(["crosstalk_1"]);
  });
});
