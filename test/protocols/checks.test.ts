import { expect, it } from "vitest";
import { Random } from "../../src/base/random.js";
import { calibrate } from "../support/protocols.js";
import { randomDevice, simulated } from "../support/simulator.js";
import { pull } from "../support/synthetic.js";

const description = randomDevice(new Random("checks"));
const calibrated = simulated(description);
const right = calibrated.platform.parameters.qubits[0];
const off = (beliefs) => simulated(description, { beliefs: { qubits: { 0: beliefs } } });

it.each([0, 30e3, -400e3, 2e6])("check_frequency sees a qubit %d Hz away", async (away) => {
  const { verdict, results } = await calibrate(
    off({ drive_frequency: right.drive_frequency - away }),
    "check_frequency",
    {},
  );
  expect(verdict).toBe("good");
  expect(pull(results.deviation, away)).toBeLessThan(4);
});

it.each([0, 0.01, -0.05])("check_amplitude sees an amplitude off by %d", async (share) => {
  const { verdict, results } = await calibrate(
    off({ drive_amplitude: right.drive_amplitude * (1 + share) }),
    "check_amplitude",
    {},
  );
  expect(verdict).toBe("good");
  expect(pull(results.deviation, share)).toBeLessThan(4);
});

it("check_readout agrees with a fresh classification, and sees a moved threshold", async () => {
  const { written } = await calibrate(calibrated, "single_shot_classification", { nshots: 4000 });
  expect(
    pull((await calibrate(off(written), "check_readout", {})).results.deviation, 0),
  ).toBeLessThan(4);
  const [i, q] = written.mean_exc_states;
  const onExcited = i * Math.cos(written.iq_angle) - q * Math.sin(written.iq_angle);
  const moved = await calibrate(off({ ...written, threshold: onExcited }), "check_readout", {});
  expect(moved.results.deviation.value).toBeLessThan(-0.1);
});

it.each(["check_frequency", "check_amplitude", "check_readout"])(
  "%s is nonsense after a 60 MHz jump",
  async (name) => {
    const lost = off({ drive_frequency: right.drive_frequency + 60e6, assignment_fidelity: 0.97 });
    expect((await calibrate(lost, name, {})).verdict).toBe("bad");
  },
);
