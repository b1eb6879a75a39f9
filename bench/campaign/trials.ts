import { clamp, extent } from "../../src/analysis/statistics.js";
import { Random } from "../../src/base/random.js";
import type { QubitDescription } from "../../src/drivers/simulator/device.js";
import { driftedQubit } from "../../src/drivers/simulator/drift.js";
import { channelSettings } from "../../src/platform/channel-settings.js";
import type { Experiment } from "../../src/platform/driver.js";
import { linspace } from "../../src/pulses/sweep.js";
import { calibrate } from "../../test/support/protocols.js";
import { randomQubit, simulated } from "../../test/support/simulator.js";
import { DESIGNS } from "./designs.js";
import type { Window } from "./designs.js";

interface Condition {
  window?: Window;
  qubit?: Partial<QubitDescription>;
  /** Low and high end of the shots; 500 to 2000 by default. */
  shots?: [number, number];
  drift?: Record<string, number>;
}

/** It changes course within seconds, so within one sweep. */
const DRIFT = { frequency: 10e3, drive_strength: 0.004, coherence: 0.1, correlation_time: 5e9 };

export const CONDITIONS: Record<string, Condition> = {
  healthy: {},
  dead: { qubit: { drive_strength: 0 } },
  "out of window": { window: "outside" },
  undersampled: { window: "coarse" },
  drifting: { drift: DRIFT },
  outliers: { qubit: { outlier_rate: 0.05 } },
  "few shots": { shots: [2, 30] },
};

/** An update is wrong when it is further from the truth than this many errors, and its tolerance. */
const WRONG_SIGMAS = 5;

/** The factor by which drift has changed a parameter's true value. */
function driftOf(parameter: string, before: QubitDescription, now: QubitDescription): number {
  if (parameter === "readout_frequency")
    return now.resonator_frequency / before.resonator_frequency;
  if (parameter === "drive_frequency") return now.frequency / before.frequency;
  if (parameter === "drive_amplitude") return before.drive_strength / now.drive_strength;
  return now.t1 / before.t1;
}

/** One random qubit through one protocol. The same arguments give the same trial. */
export async function runTrial(protocol: string, conditionName: string, number: number) {
  const random = new Random("campaign", protocol, conditionName, number);
  const { window = "sound", shots = [500, 2000], drift, qubit: fault } = CONDITIONS[conditionName]!;
  const qubit = randomQubit(random);
  const healthy = simulated({ qubits: { 0: qubit } });
  const right = healthy.platform.parameters.qubits[0]!;
  const design = DESIGNS[protocol]!({ random, qubit, right, window });
  const chip = simulated(
    { qubits: { 0: { ...qubit, ...fault } }, ...(drift && { drift: { ...drift, seed: number } }) },
    { beliefs: { qubits: { 0: { ...right, ...design.beliefs } } } },
  );
  const isSignal = !protocol.endsWith("spectroscopy") && random.uniform() < 0.5;
  const operation = isSignal ? `${protocol}_signal` : protocol;
  const parameters = { ...design.parameters, nshots: Math.round(random.uniform(...shots)) };
  let elapsed = 0;
  const play = async (experiment: Experiment) => {
    const job = { experiments: [experiment], channels: channelSettings(chip.platform), elapsed };
    const { readings, deviceTime } = await chip.driver.execute(job);
    elapsed += deviceTime;
    return readings[0]!;
  };
  const outcome = await calibrate({ ...chip, play }, operation, parameters, {
    seed: String(random.uniform()),
  });
  const moments = Array.from(linspace(0, elapsed, 20), (time) =>
    driftedQubit(chip.device, "0", time),
  );
  // A drifting qubit has had every value in a range.
  const truthRange = (name: string): [number, number] => {
    const { value, parameter } = design.truths[name]!;
    return extent(moments.map((now) => value * driftOf(parameter, qubit, now)));
  };
  const updates = Object.entries(design.truths)
    .filter(([, { parameter }]) => parameter in outcome.written)
    .map(([name, truth]) => {
      const { value, error } = outcome.results[name]!;
      const miss = Math.abs(value - clamp(value, ...truthRange(name)));
      return {
        name,
        sigmas: miss / error,
        isWrong: miss > Math.max(WRONG_SIGMAS * error, truth.tolerance),
      };
    });
  return { ...outcome, operation, design, truthRange, checked: updates };
}
