import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";
import { copyOfPlatform, editDevice, runShipped } from "../support/devices.js";

it("brings up the corners of its range on sim5, and writes nothing for a dead qubit", () => {
  const platform = copyOfPlatform(shippedPath("platforms", "sim5"));
  const corners = [
    [100e6, 10e6, 0.7, 15e3, 10e3],
    [-100e6, -10e6, 1.5, 100e3, 200e3],
    [100e6, -10e6, 1.5, 100e3, 10e3],
    [0, 0, 0, 40e3, 30e3],
    [-100e6, 10e6, 0.7, 15e3, 30e3],
  ];
  const truth = editDevice(platform, (qubits) =>
    corners.forEach(([qubit, resonator, drive, t1, t2], id) => {
      qubits[id].frequency += qubit;
      qubits[id].resonator_frequency += resonator;
      qubits[id].drive_strength *= drive;
      Object.assign(qubits[id], { t1, t2 });
    }),
  );
  const { status, output, after } = runShipped("bringup.yml", platform);
  expect(status).toBe(1);
  for (const id of [0, 1, 2, 4]) {
    expect(Math.abs(after[id].drive_frequency - truth[id].frequency)).toBeLessThan(20e3);
    expect(Math.abs(after[id].t1 / truth[id].t1 - 1)).toBeLessThan(0.15);
    expect(Math.abs(after[id].t2 / truth[id].t2 - 1)).toBeLessThan(0.15);
    expect(after[id].rb_fidelity).toBeGreaterThan(0.995);
  }
  const written = output.tasks.flatMap(({ targets }) => targets[3]?.updates ?? []);
  expect(written.map(({ parameter }) => parameter)).toEqual(["readout_frequency"]);
});

it("finds the tutorial's qubit from a search over 1.8 GHz", () => {
  const { status, after } = runShipped("quanlse-tutorial.yml", "quanlse-tutorial");
  expect(status).toBe(0);
  expect(Math.abs(after[0].drive_frequency - 5.212e9)).toBeLessThan(100e3);
  expect(after[0].t1 / 2000).toBeCloseTo(1, 1);
  expect(after[0].t2 * (1 / 600 + 1 / 4000)).toBeCloseTo(1, 1);
});

describe("the night after a bring-up", () => {
  const folder = mkdtempSync(join(tmpdir(), "qcal-test-"));
  let bringup;
  beforeAll(() => void (bringup = runShipped("bringup.yml", "sim1", join(folder, "run"))));
  afterAll(() => rmSync(folder, { recursive: true }));

  it("costs under a tenth of its device time when nothing has changed", () => {
    const { status, output } = runShipped("nightly.yml", bringup.newPlatform);
    expect([bringup.status, status]).toEqual([0, 0]);
    expect(output.device_time).toBeLessThan(bringup.output.device_time / 10);
  });

  it.each([
    [400e3, 1.05, 0],
    [-5e6, 1, 0],
    [40e6, 0.9, 3e6],
  ])(
    "repairs a qubit moved by %d Hz, its drive by x%d and its resonator by %d Hz",
    (jump, gain, resonator) => {
      const platform = copyOfPlatform(bringup.newPlatform);
      const truth = editDevice(platform, ({ 0: qubit }) => {
        qubit.frequency += jump;
        qubit.drive_strength *= gain;
        qubit.resonator_frequency += resonator;
      });
      const { status, after } = runShipped("nightly.yml", platform);
      expect(status).toBe(0);
      expect(Math.abs(after[0].drive_frequency - truth[0].frequency)).toBeLessThan(20e3);
      expect((gain * after[0].drive_amplitude) / bringup.after[0].drive_amplitude).toBeCloseTo(
        1,
        2,
      );
      expect(after[0].assignment_fidelity).toBeGreaterThan(0.97);
    },
  );
});
