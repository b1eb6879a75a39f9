import type { QubitParameters } from "../../../platform/parameters.js";
import type { PlatformLayout } from "../../../platform/platform.js";
import { DEFAULT_LIMITS } from "../../../pulses/limits.js";
import type { Device, DeviceQubit } from "../device.js";

export const DEFAULT_SETTINGS = { nshots: 1024, relaxation_time: 300_000 };

/** Hz ns; the pi amplitude of a Gaussian four widths long is this over its strength and length. */
const GAUSSIAN_PI = 0.836e9;
const DRIVE_DURATION = 40;

export function layoutOf(name: string, { qubits, pairs }: Device): PlatformLayout {
  return {
    name,
    driver: "simulator",
    driver_options: {},
    qubits: Object.keys(qubits),
    pairs: Object.values(pairs).map((pair) => ({ qubits: pair.qubits, coupler: true })),
    resonator_type: "2D",
    limits: DEFAULT_LIMITS,
    bounds: { drive_amplitude: { min: 0, max: 1 }, readout_amplitude: { min: 0, max: 1 } },
  };
}

/** What a lab knows from its wiring before it has seen the qubit: delays, offsets and the parking bias. */
export function wiringOf(truth: DeviceQubit): QubitParameters {
  return {
    drive_duration: DRIVE_DURATION,
    readout_amplitude: 0.1,
    readout_duration: 1000,
    time_of_flight: truth.time_of_flight,
    input_offset_i: truth.input_offset_i,
    input_offset_q: truth.input_offset_q,
    sweetspot: truth.sweetspot,
  };
}

/** The parameters that can be copied from the truth. */
export function nominalQubit(truth: DeviceQubit): QubitParameters {
  const { frequency, anharmonicity, t1, t2, twpa_frequency, twpa_power } = truth;
  return {
    drive_frequency: frequency,
    drive_amplitude: GAUSSIAN_PI / ((truth.drive_strength || 100e6) * DRIVE_DURATION),
    anharmonicity,
    frequency_12: frequency + anharmonicity,
    readout_frequency: truth.resonator_frequency,
    bare_resonator_frequency: truth.resonator_frequency - truth.lamb_shift,
    t1,
    t2,
    ...wiringOf(truth),
    twpa_frequency,
    twpa_power,
  };
}
