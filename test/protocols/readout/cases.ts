import { argMin, mean } from "../../../src/analysis/statistics.js";
import { Random } from "../../../src/base/random.js";
import type { DeviceQubit, QubitDescription } from "../../../src/drivers/simulator/device.js";
import { normalTail } from "../../../src/drivers/simulator/draws.js";
import { channelSettings } from "../../../src/platform/channel-settings.js";
import type { Driver, Experiment } from "../../../src/platform/driver.js";
import type { Platform } from "../../../src/platform/platform.js";
import type { QubitParameters } from "../../../src/platform/parameters.js";
import { arange } from "../../../src/pulses/sweep.js";
import { calibrate } from "../../support/protocols.js";
import { believing, randomDevice, simulated } from "../../support/simulator.js";

type Device = Partial<QubitDescription>;

export interface Case {
  operation: string;
  parameters: Record<string, unknown>;
  cavity?: boolean;
  device?: (random: Random) => Device;
  /** Spoils the calibration. */
  beliefs?: (truth: DeviceQubit, random: Random) => QubitParameters;
  /** What the results should be, from the hidden device and the physics. */
  expected: (truth: DeviceQubit) => Record<string, number>;
  /** A device on which there is nothing to find. */
  absent: Device;
}

/** The platform's readout: amplitude and ns. */
const [AMPLITUDE, WINDOW] = [0.1, 1000];
const NO_DRIVE = { drive_strength: 0 };

/** The resonator's field over the window, as a share of its steady value. */
const ringUp = ({ linewidth }: DeviceQubit) =>
  arange(0.5, WINDOW, 1).map((time) => 1 - Math.exp(-Math.PI * linewidth * 1e-9 * time));

/** Overlap of the clouds, plus jumps during `windows` readouts, for a tone this far below level 0's line. */
function assignmentError(truth: DeviceQubit, amplitude: number, below: number, windows: number) {
  const drive = amplitude / truth.punchout_amplitude;
  const dressed = Math.exp(-(drive ** 8));
  const [u0, u1] = [0, 1].map((level) => {
    const line = (dressed - 1) * truth.lamb_shift - 2 * level * dressed * truth.dispersive_shift;
    return (2 * (-below - line)) / truth.linewidth;
  });
  const apart = Math.abs(u1 - u0) / Math.sqrt((1 + u0 ** 2) * (1 + u1 ** 2));
  const distance = amplitude * truth.resonator_depth * apart * mean(ringUp(truth));
  const rate = 1 / truth.t1 + 1.25 * truth.induced_rate * drive ** 6;
  return normalTail(distance / (2 * truth.readout_noise)) + (rate * windows * WINDOW) / 2;
}

/** A jump misleads if it comes in about this first share of the window, as the resonator rings up. */
const MISLEADING = 0.58;

function bestAmplitude(truth: DeviceQubit, below: number, windows: number) {
  const amplitudes = arange(0.05, 0.25, 0.001);
  return amplitudes[argMin(amplitudes.map((each) => assignmentError(truth, each, below, windows)))];
}

const line = (random: Random) => ({
  input_offset_i: random.uniform(-0.01, 0.01),
  input_offset_q: random.uniform(-0.01, 0.01),
  time_of_flight: 60 + random.integer(400),
});
const offsets = ({ input_offset_i, input_offset_q }: DeviceQubit) => ({
  input_offset_i,
  input_offset_q,
});

const FLIGHT: Case = {
  operation: "time_of_flight_readout",
  parameters: { nshots: 2000 },
  device: line,
  beliefs: () => ({ time_of_flight: 24, input_offset_i: 0, input_offset_q: 0 }),
  expected: (truth) => ({ time_of_flight: truth.time_of_flight, ...offsets(truth) }),
  absent: { time_of_flight: 5000 },
};

const punchedOut = (truth: DeviceQubit) => ({
  frequency: truth.resonator_frequency,
  bare_frequency: truth.resonator_frequency - truth.lamb_shift,
});
const halfway = (truth: DeviceQubit) => truth.punchout_amplitude * Math.LN2 ** (1 / 8);
const PUNCHOUT = {
  device: (random: Random) => ({
    lamb_shift: random.uniform(1.5e6, 4e6),
    punchout_amplitude: random.uniform(0.22, 0.4),
  }),
  absent: { lamb_shift: 0, dispersive_shift: 0 },
};
const MAP = { freq_width: 16e6, freq_step: 4e5 };

const SHIFT = {
  parameters: { freq_width: 16e6, freq_step: 2e5 },
  device: (random: Random) => ({
    dispersive_shift: random.uniform(0.4e6, 0.75e6),
    thermal_population: random.uniform(0, 0.03),
  }),
};

const pumped = (random: Random) => ({
  twpa_gain: random.uniform(10, 20),
  twpa_frequency: random.uniform(6e9, 7e9),
  twpa_power: random.uniform(-8, -2),
});
const PUMP_FREQUENCIES = { twpa_freq_width: 120e6, twpa_freq_step: 12e6 };
const PUMP_POWERS = { twpa_pow_width: 6, twpa_pow_step: 0.6 };
const PUMP = {
  device: pumped,
  beliefs: (truth: DeviceQubit, random: Random) => ({
    twpa_frequency: truth.twpa_frequency + random.uniform(-15e6, 15e6),
    twpa_power: truth.twpa_power + random.uniform(-0.7, 0.7),
  }),
  absent: { twpa_gain: 0 },
};

const disturbed = (random: Random) => ({
  induced_rate: random.uniform(1e-3, 3e-3),
  readout_noise: random.uniform(0.012, 0.016),
});

export const CASES: Record<string, Case> = {
  raw_traces: { ...FLIGHT, operation: "raw_traces", expected: offsets },
  time_of_flight_readout: FLIGHT,
  "time_of_flight_readout through a cavity": {
    ...FLIGHT,
    cavity: true,
    parameters: { nshots: 30_000 },
  },
  "resonator_spectroscopy of a cavity": {
    operation: "resonator_spectroscopy",
    parameters: { freq_width: 20e6, freq_step: 2e5, power_level: "low" },
    cavity: true,
    beliefs: (truth, random) => ({
      readout_frequency: truth.resonator_frequency + random.uniform(-5e6, 5e6),
    }),
    expected: ({ resonator_frequency, linewidth }) => ({
      frequency: resonator_frequency,
      linewidth,
    }),
    absent: { resonator_depth: 0 },
  },
  resonator_punchout: {
    ...PUNCHOUT,
    operation: "resonator_punchout",
    parameters: { ...MAP, min_amp: 0.03, max_amp: 0.7, step_amp: 0.035 },
    expected: (truth) => ({ ...punchedOut(truth), punchout_amplitude: halfway(truth) }),
  },
  resonator_punchout_attenuation: {
    ...PUNCHOUT,
    operation: "resonator_punchout_attenuation",
    parameters: { ...MAP, min_attenuation: 0, max_attenuation: 30, step_attenuation: 2 },
    beliefs: () => ({ readout_amplitude: 0.9 }),
    expected: (truth) => ({
      ...punchedOut(truth),
      punchout_attenuation: 20 * Math.log10(0.9 / halfway(truth)),
    }),
  },
  single_shot_classification: {
    operation: "single_shot_classification",
    parameters: { nshots: 3000 },
    beliefs: () => ({ iq_angle: 0, threshold: 0 }),
    expected: (truth) => ({
      assignment_fidelity: 1 - assignmentError(truth, AMPLITUDE, 0, MISLEADING),
    }),
    absent: NO_DRIVE,
  },
  qutrit_classification: {
    operation: "qutrit_classification",
    parameters: { nshots: 2000 },
    device: (random) => ({ readout_noise: 0.002, thermal_population: random.uniform(0.01, 0.05) }),
    expected: (truth) => ({ fidelity_0: 1 - truth.thermal_population }),
    absent: NO_DRIVE,
  },
  readout_characterization: {
    operation: "readout_characterization",
    parameters: { nshots: 5000, delay: 1000 },
    device: (random) => ({ thermal_population: random.uniform(0.005, 0.05) }),
    expected: (truth) => ({
      qnd: (1 + Math.exp(-(WINDOW + 1000) / truth.t1)) / 2,
      thermal_population: truth.thermal_population,
    }),
    absent: { dispersive_shift: 0 },
  },
  dispersive_shift: {
    ...SHIFT,
    operation: "dispersive_shift",
    expected: ({ dispersive_shift, resonator_frequency }) => ({
      dispersive_shift,
      frequency_0: resonator_frequency,
      frequency: resonator_frequency - dispersive_shift,
    }),
    absent: { dispersive_shift: 0 },
  },
  "dispersive_shift of a cavity": {
    ...SHIFT,
    operation: "dispersive_shift",
    cavity: true,
    expected: ({ dispersive_shift, linewidth }) => ({ dispersive_shift, linewidth }),
    absent: NO_DRIVE,
  },
  dispersive_shift_qutrit: {
    ...SHIFT,
    operation: "dispersive_shift_qutrit",
    expected: ({ dispersive_shift }) => ({
      dispersive_shift,
      dispersive_shift_12: dispersive_shift,
    }),
    absent: NO_DRIVE,
  },
  resonator_frequency: {
    operation: "resonator_frequency",
    parameters: { freq_width: 6e6, freq_step: 3e5, nshots: 500 },
    expected: (truth) => ({ frequency: truth.resonator_frequency - truth.dispersive_shift }),
    absent: { dispersive_shift: 0 },
  },
  resonator_amplitude: {
    operation: "resonator_amplitude",
    parameters: { amplitude_start: 0.04, amplitude_stop: 0.3, amplitude_step: 0.02, nshots: 1000 },
    device: disturbed,
    expected: (truth) => ({ amplitude: bestAmplitude(truth, 0, MISLEADING) }),
    absent: NO_DRIVE,
  },
  resonator_optimization: {
    operation: "resonator_optimization",
    parameters: {
      freq_width: 8e6,
      freq_step: 8e5,
      amplitude_start: 0.04,
      amplitude_stop: 0.25,
      amplitude_step: 0.03,
      nshots: 300,
    },
    device: disturbed,
    expected: (truth) => ({
      frequency: truth.resonator_frequency - truth.dispersive_shift,
      amplitude: bestAmplitude(truth, truth.dispersive_shift, 1 + MISLEADING),
    }),
    absent: NO_DRIVE,
  },
  calibrate_state_discrimination: {
    operation: "calibrate_state_discrimination",
    parameters: { nshots: 4000 },
    device: (random) => ({ linewidth: random.uniform(0.6e6, 2e6) }),
    expected: (truth) => {
      const difference = ringUp(truth).map((field, time) => field * Math.exp(-time / truth.t1));
      return { snr_gain: Math.sqrt(mean(difference.map((each) => each ** 2))) / mean(difference) };
    },
    absent: NO_DRIVE,
  },
  twpa_calibration: {
    ...PUMP,
    operation: "twpa_calibration",
    parameters: {
      ...PUMP_FREQUENCIES,
      ...PUMP_POWERS,
      freq_width: 10e6,
      freq_step: 5e6,
      nshots: 400,
    },
    expected: ({ twpa_frequency, twpa_power }) => ({ twpa_frequency, twpa_power }),
  },
  twpa_frequency: {
    ...PUMP,
    operation: "twpa_frequency",
    parameters: { ...PUMP_FREQUENCIES, nshots: 1000 },
    expected: ({ twpa_frequency }) => ({ twpa_frequency }),
  },
  twpa_power: {
    ...PUMP,
    operation: "twpa_power",
    parameters: { ...PUMP_POWERS, nshots: 1000 },
    expected: ({ twpa_power }) => ({ twpa_power }),
  },
};

/** The case's chip number `number`, with a platform whose calibration the case has spoilt. */
export function chipFor(name: string, number: number, device: Device = {}) {
  const { cavity, device: drawn, beliefs } = CASES[name];
  const random = new Random(name, number);
  const description = randomDevice(random, drawn?.(random));
  const layout = { resonator_type: cavity ? "3D" : "2D" } as const;
  // The platform is calibrated on the healthy qubit, which `device` then changes behind its back.
  const healthy = simulated(description, { layout });
  const truth = healthy.device.qubits[0];
  const platform = believing(healthy.platform, { qubits: { 0: beliefs?.(truth, random) ?? {} } });
  const changed = { qubits: { 0: { ...description.qubits[0], ...device } } };
  const { driver } = simulated(changed, { layout });
  return { truth, ...playing(driver, platform) };
}

/** Runs the case, and gives each expected result's distance from the truth in its own errors. */
export async function runCase(
  name: string,
  number: number,
  changes: { device?: Device; parameters?: object } = {},
) {
  const { operation, parameters, expected } = CASES[name];
  const chip = chipFor(name, number, changes.device);
  const outcome = await calibrate(
    chip,
    operation,
    { ...parameters, ...changes.parameters },
    { seed: `${name} ${number}` },
  );
  const pulls = Object.entries(expected(chip.truth)).map(([result, truth]) => {
    const found = outcome.results[result];
    return [result, (found?.value - truth) / found?.error] as const;
  });
  return { ...outcome, chip, pulls: Object.fromEntries(pulls) };
}

/** A driver with the standing settings of this platform. */
export function playing(driver: Driver, platform: Platform) {
  const channels = channelSettings(platform);
  const play = async (experiment: Experiment) =>
    (await driver.execute({ experiments: [experiment], channels, elapsed: 0 })).readings[0];
  return { driver, platform, play };
}
