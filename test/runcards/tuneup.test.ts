import { expect, it } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";
import { copyOfPlatform, editDevice, runShipped } from "../support/devices.js";

it("takes a bring-up's result to its sweetspot, anharmonicity and a better readout", () => {
  const platform = copyOfPlatform(shippedPath("platforms", "sim1"));
  const truth = editDevice(platform, (qubits) => (qubits[0].sweetspot += 0.1))[0];
  const bringup = runShipped("bringup.yml", platform);
  expect(truth.frequency - bringup.after[0].drive_frequency).toBeGreaterThan(30e6);

  const { status, after } = runShipped("tuneup.yml", bringup.newPlatform);
  expect(status).toBe(0);
  expect(Math.abs(after[0].sweetspot - truth.sweetspot)).toBeLessThan(0.002);
  expect(Math.abs(after[0].drive_frequency - truth.frequency)).toBeLessThan(50e3);
  expect(Math.abs(after[0].anharmonicity - truth.anharmonicity)).toBeLessThan(1e6);
  expect(after[0].assignment_fidelity).toBeGreaterThan(0.98);
  expect(after[0].rb_fidelity).toBeGreaterThan(0.999);
});
