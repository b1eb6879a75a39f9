import type { Random } from "../../src/base/random.js";
import { calibratedPlatform } from "../../src/drivers/simulator/design/calibrate.js";
import type { CalibrationOptions } from "../../src/drivers/simulator/design/calibrate.js";
import { deviceFrom } from "../../src/drivers/simulator/device.js";
import type { DeviceDescription, QubitDescription } from "../../src/drivers/simulator/device.js";
import { SimulatedGate } from "../../src/drivers/simulator/gate.js";
import { simulate } from "../../src/drivers/simulator/simulator.js";
import { channelSettings } from "../../src/platform/channel-settings.js";
import type { Experiment } from "../../src/platform/driver.js";
import type { PlatformParameters } from "../../src/platform/parameters.js";
import type { Platform } from "../../src/platform/platform.js";
import type { Schedule } from "../../src/pulses/schedule.js";

/** A healthy, flux-tunable qubit from the range that bring-up must cover. */
export function randomQubit(
  random: Random,
  fixed: Partial<QubitDescription> = {},
): QubitDescription {
  const t1 = fixed.t1 ?? random.uniform(15_000, 100_000);
  return {
    frequency: random.uniform(4.95e9, 5.25e9),
    anharmonicity: random.uniform(-260e6, -220e6),
    t1,
    t2: random.uniform(Math.min(10_000, t1), 1.5 * t1),
    resonator_frequency: random.uniform(7.1e9, 7.4e9),
    drive_strength: random.uniform(70e6, 150e6),
    linewidth: random.uniform(1.5e6, 2e6),
    resonator_asymmetry: random.uniform(-0.12, 0.12),
    readout_slope: random.uniform(-2e-9, 2e-9),
    readout_phase: random.uniform(-Math.PI, Math.PI),
    cable_delay: random.uniform(8, 16),
    time_of_flight: 4 * (45 + random.integer(20)),
    sweetspot: random.uniform(-0.15, 0.15),
    flux_per_volt: random.uniform(0.75, 0.85),
    ...fixed,
  };
}

/** Qubit 0 alone. */
export function randomDevice(
  random: Random,
  fixed: Partial<QubitDescription> = {},
): DeviceDescription {
  return { qubits: { 0: randomQubit(random, fixed) } };
}

/** The pair 0-1 with a coupler. Qubit 1 is the higher. */
export function randomPair(
  random: Random,
  fixed: Partial<QubitDescription> = {},
): DeviceDescription {
  const frequency = random.uniform(5.75e9, 5.85e9);
  return {
    qubits: { 0: randomQubit(random, fixed), 1: randomQubit(random, { ...fixed, frequency }) },
    pairs: { "0-1": { coupling: random.uniform(3e6, 4e6) } },
  };
}

type Beliefs = Partial<Pick<PlatformParameters, "qubits" | "pairs">>;

/** The platform with some beliefs replaced: `believing(platform, {qubits: {0: {t1: 5000}}})`. */
export function believing(platform: Platform, beliefs: Beliefs): Platform {
  const parameters = { ...platform.parameters };
  for (const kind of ["qubits", "pairs"] as const) {
    for (const [id, values] of Object.entries(beliefs[kind] ?? {})) {
      parameters[kind] = { ...parameters[kind], [id]: { ...parameters[kind][id], ...values } };
    }
  }
  return { ...platform, parameters };
}

/**
 * A hidden device, a platform calibrated to it and its driver. The rest between shots is eight T1
 * unless the settings say otherwise. `beliefs` then spoil the calibration.
 */
export function simulated(
  description: DeviceDescription,
  options: CalibrationOptions & { beliefs?: Beliefs } = {},
) {
  const device = deviceFrom(description);
  const longest = Math.max(...Object.values(device.qubits).map(({ t1 }) => t1));
  const settings = { relaxation_time: Math.round(8 * longest), ...options.settings };
  const platform = believing(
    calibratedPlatform(device, { ...options, settings }),
    options.beliefs ?? {},
  );
  const driver = simulate(device, platform.layout.limits, platform.layout.resonator_type);
  const channels = channelSettings(platform);
  return {
    device,
    platform,
    driver,
    /** The `play` of a protocol's context. */
    play: async (experiment: Experiment) =>
      (await driver.execute({ experiments: [experiment], channels, elapsed: 0 })).readings[0]!,
    /** What a schedule does to these qubits, with no readout: `.fidelity(unitary)`, `.from(state)`. */
    gate: (qubits: string[], schedule: Schedule) =>
      new SimulatedGate(device, platform, qubits, schedule),
  };
}
