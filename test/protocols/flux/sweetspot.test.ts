import { describe, expect, it } from "vitest";
import { createCatalogue } from "../../../src/protocols/catalogue.js";
import { calibrate } from "../../support/protocols.js";
import { expectRecovered, expectRefused, frequencyAt, mapOf, parked } from "./support.js";

const RESONATOR = mapOf(10, 0.4, 1.6, 0.06);
const QUBIT = { ...mapOf(200, 2.5, 0.36, 0.02), drive_amplitude: 0.03 };
const TRACKING = { ...mapOf(90, 2, 0.6, 0.025), drive_amplitude: 0.04, drive_duration: 50_000 };
const SWEEPS = [
  ["resonator_flux", RESONATOR],
  ["qubit_flux", QUBIT],
  ["qubit_flux_tracking", TRACKING],
];

describe.each(SWEEPS)("%s", (name, sweep) => {
  it("brings back a qubit parked 0.1 V off its sweetspot, through glitches", async () => {
    const chip = parked(name.length, name === "qubit_flux" ? -0.1 : 0.1, { outlier_rate: 0.01 });
    const { sweetspot, frequency, resonator_frequency } = chip.truth;
    const found = await calibrate(chip, name, sweep);
    const top = name === "resonator_flux" ? resonator_frequency : frequency;
    expectRecovered(found, { sweetspot, frequency: top });
    expect(Math.abs(found.written.sweetspot - sweetspot)).toBeLessThan(0.003);
  });

  it("refuses a qubit that does not tune", async () => {
    expectRefused(await calibrate(parked(3, 0, { flux_per_volt: 0 }), name, sweep), /not move/);
  });

  it("refuses noise", async () => {
    expectRefused(await calibrate(parked(4, 0, { resonator_depth: 0 }), name, sweep));
  });

  it("refuses a sweetspot outside the biases, and retries around it", async () => {
    const chip = parked(5, 0.1, { t2: 3000 }, (truth) => ({
      drive_frequency: frequencyAt(truth, 0.1),
    }));
    const narrow = { ...sweep, bias_width: 0.16, bias_step: 0.01, nshots: 4000 };
    const first = await calibrate(chip, name, narrow);
    expectRefused(first, /one side only/);
    const changes = createCatalogue()
      .get(name)
      .protocol.retry(first.findings[0].remedy, first.dataset);
    expect(Math.abs(changes.bias_center - chip.truth.sweetspot)).toBeLessThan(0.05);
  });
});

describe("resonator_flux", () => {
  it("measures the SQUID and the coupling over a whole period", async () => {
    const chip = parked(6, 0);
    const { flux_per_volt, asymmetry, frequency, resonator_frequency } = chip.truth;
    const { lamb_shift } = chip.device.qubits[0];
    const coupling = Math.sqrt(lamb_shift * (resonator_frequency - lamb_shift - frequency));
    const found = await calibrate(chip, "resonator_flux", { ...RESONATOR, nshots: 4000 });
    expectRecovered(found, { crosstalk_0: flux_per_volt, asymmetry, coupling });
    expect(Object.keys(found.written)).toEqual(
      expect.arrayContaining(["crosstalk_0", "asymmetry", "coupling"]),
    );
  });

  it("takes the sweetspot nearest to the parked bias", async () => {
    const chip = parked(7, 1.1);
    const found = await calibrate(chip, "resonator_flux", mapOf(10, 0.4, 3.2, 0.08));
    expectRecovered(found, { sweetspot: chip.truth.sweetspot + 1 / chip.truth.flux_per_volt });
  });
});

describe("qubit_flux", () => {
  it("moves the readout with the qubit if both were calibrated at the parked bias", async () => {
    const shift = (truth) => {
      const bare = truth.resonator_frequency - 3e6;
      return 3e6 * (1 - (bare - truth.frequency) / (bare - frequencyAt(truth, 0.1)));
    };
    const chip = parked(8, 0.1, { lamb_shift: 3e6 }, (truth) => ({
      drive_frequency: frequencyAt(truth, 0.1),
      readout_frequency: truth.resonator_frequency - shift(truth),
      flux_coefficients: [-7e9, -1e9, 0],
    }));
    const { written } = await calibrate(chip, "qubit_flux", QUBIT);
    expect(Math.abs(written.drive_frequency - chip.truth.frequency)).toBeLessThan(3e6);
    expect(Math.abs(written.readout_frequency - chip.truth.resonator_frequency)).toBeLessThan(
      shift(chip.truth) / 10,
    );
    expect(written.flux_coefficients).toBeNull();
  });

  it("leaves a readout that belongs to the sweetspot, and a SQUID that it hardly sees", async () => {
    const chip = parked(9, 0.1);
    const { verdict, written } = await calibrate(chip, "qubit_flux", mapOf(200, 2.5, 0.36, 0.02));
    expect(verdict).toBe("good");
    const readout = written.readout_frequency ?? chip.truth.resonator_frequency;
    expect(Math.abs(readout - chip.truth.resonator_frequency)).toBeLessThan(10e3);
    expect(written.asymmetry).toBeUndefined();
    expect(written.crosstalk_0).toBeUndefined();
  });

  const TWO_PHOTON = {
    ...mapOf(40, 0.5, 0.1, 0.008),
    drive_amplitude: 0.15,
    drive_duration: 20_000,
  };

  it("gives the 0-1 frequency from the 0-2 line", async () => {
    const chip = parked(10, 0.01);
    const found = await calibrate(chip, "qubit_flux", { ...TWO_PHOTON, transition: "02" });
    expectRecovered(found, { sweetspot: chip.truth.sweetspot, frequency: chip.truth.frequency });
  });

  it("refuses a tone so strong that it moves the line", async () => {
    const strong = { ...mapOf(400, 5, 0.3, 0.02), drive_amplitude: 0.5 };
    expectRefused(
      await calibrate(parked(12, 0, { t2: 500 }), "qubit_flux", strong),
      /lower its amplitude/,
    );
  });

  it("does not take the 0-2 line for the 0-1 line", async () => {
    const chip = parked(10, 0.01);
    const freq_center = chip.truth.frequency + chip.truth.anharmonicity / 2;
    expectRefused(
      await calibrate(chip, "qubit_flux", { ...TWO_PHOTON, freq_center }),
      /two-photon/,
    );
  });
});

it("qubit_flux_tracking follows the line far enough to measure the SQUID", async () => {
  const chip = parked(11, 0, { t2: 8000 });
  const found = await calibrate(chip, "qubit_flux_tracking", TRACKING);
  expectRecovered(found, {
    crosstalk_0: chip.truth.flux_per_volt,
    asymmetry: chip.truth.asymmetry,
  });
  expect(found.written.crosstalk_0).toBeCloseTo(chip.truth.flux_per_volt, 2);
});
