import { calibratedPlatform } from "../../src/drivers/simulator/design/calibrate.js";
import type { CalibrationOptions } from "../../src/drivers/simulator/design/calibrate.js";
import { platformFiles, starPlatformFiles } from "../../src/drivers/simulator/design/files.js";
import type { PlatformFiles } from "../../src/drivers/simulator/design/files.js";
import { designedChip } from "../../src/drivers/simulator/design/stars.js";
import { deviceFrom } from "../../src/drivers/simulator/device.js";
import type { DeviceDescription } from "../../src/drivers/simulator/device.js";
import type { PlatformParameters } from "../../src/platform/parameters.js";

function calibrated(device: DeviceDescription, options?: CalibrationOptions): PlatformParameters {
  return calibratedPlatform(deviceFrom(device), options).parameters;
}

/** Every pair that Qibocal's runcards name, each with room for a CZ between its frequencies. */
function forQibocal(): [string, PlatformFiles][] {
  const device = designedChip(
    [4.9e9, 5.35e9, 5.85e9, 4.82e9, 5.15e9],
    [
      [0, 1],
      [0, 2],
      [1, 2],
      [1, 3],
      [2, 3],
      [2, 4],
    ],
  );
  const parameters = calibrated(device);
  return ["dummy", "dummy_couplers", "mock"].map((name) => [
    name,
    platformFiles(name, device, parameters),
  ]);
}

/** A wide resonator and a quiet amplifier, which tell the states apart in 100 ns. */
const FAST_READOUT = {
  resonator_frequency: 7.1e9,
  linewidth: 12e6,
  dispersive_shift: 5e6,
  lamb_shift: 15e6,
};

/** The device of Quanlse's calibration tutorial. Its readout is known and its qubit is not. */
function quanlseTutorial(): PlatformFiles {
  const [t1, dephasingTime] = [2000, 600];
  const t2 = Number((1 / (1 / dephasingTime + 0.5 / t1)).toFixed(2));
  const qubit = { frequency: 5.212e9, anharmonicity: -330e6, t1, t2, drive_strength: 100e6 };
  const device = { qubits: { 0: { ...qubit, ...FAST_READOUT, readout_noise: 0.003 } } };
  const known = calibrated(device, {
    settings: { relaxation_time: 20_000 },
    qubit: { drive_duration: 20, readout_duration: 100 },
  });
  const guesses = {
    drive_frequency: 5e9,
    drive_amplitude: 0.35,
    drag_beta: undefined,
    anharmonicity: -300e6,
    frequency_12: undefined,
    drive_12_amplitude: undefined,
    t1: 1500,
    t2: 700,
  };
  const parameters = { ...known, qubits: { 0: { ...known.qubits[0], ...guesses } } };
  return platformFiles("quanlse-tutorial", device, parameters);
}

/** Quanlse's noisy qubit. There an amplitude is in rad/ns, and the dephasing term is mu n / 2. */
function quanlseRabi(): PlatformFiles {
  const hertz = (radiansPerNs: number): number => Math.round((radiansPerNs * 1e9) / (2 * Math.PI));
  const qubit = {
    frequency: 5e9,
    anharmonicity: -347.2e6,
    t1: 100_000,
    t2: 200_000,
    drive_strength: hertz(1),
    quasi_static_dephasing: hertz(0.01120487 / 2),
    amplitude_noise: 0.0159529,
  };
  const readout = { ...FAST_READOUT, punchout_amplitude: 2.5, readout_noise: 0.035 };
  const device = { qubits: { 0: { ...qubit, ...readout } } };
  const pulses = { drive_duration: 60, drive_rel_sigma: 0.125, drag_beta: 0 };
  const parameters = calibrated(device, {
    settings: { nshots: 512, relaxation_time: 1_000_000 },
    qubit: { ...pulses, readout_amplitude: 0.8, readout_duration: 100 },
  });
  return platformFiles("quanlse-rabi", device, parameters);
}

/** The text of each shipped platform's files, by their paths in the package. */
export function shippedPlatforms(): Record<string, string> {
  const platforms: [string, PlatformFiles][] = [
    ["sim1", starPlatformFiles("sim1", 1)],
    ["sim5", starPlatformFiles("sim5", 5)],
    ...forQibocal(),
    ["quanlse-tutorial", quanlseTutorial()],
    ["quanlse-rabi", quanlseRabi()],
  ];
  return Object.fromEntries(
    platforms.flatMap(([name, files]) =>
      Object.entries(files).map(([file, text]) => [`platforms/${name}/${file}`, text]),
    ),
  );
}
