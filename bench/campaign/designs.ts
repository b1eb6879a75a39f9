import type { Random } from "../../src/base/random.js";
import type { QubitDescription } from "../../src/drivers/simulator/device.js";
import type { QubitParameters } from "../../src/platform/parameters.js";
import { sweepOf } from "../../test/support/protocols.js";

/** How a window is drawn. `outside` misses the feature; `coarse` undersamples it. */
export type Window = "sound" | "outside" | "coarse";

interface Setting {
  random: Random;
  qubit: QubitDescription;
  /** Calibrated to the hidden qubit. */
  right: QubitParameters;
  window: Window;
}

/** One experiment as a user might write it, from beliefs that are a little off. */
export interface Design {
  parameters: Record<string, unknown>;
  beliefs?: QubitParameters;
  /** By result: the parameter that it updates, its true value, and the error that would matter. */
  truths: Record<string, { parameter: string; value: number; tolerance: number }>;
}

const either = (random: Random): number => (random.uniform() < 0.5 ? -1 : 1);
const time = (parameter: string, value: number): Design["truths"] => ({
  [parameter]: { parameter, value, tolerance: 0.15 * value },
});

function spectrum({ random, window }: Setting, centre: number, linewidth: number) {
  const freq_width = linewidth * random.uniform(8, 25);
  const offset = window === "outside" ? random.uniform(0.45, 1.5) : random.uniform(0, 0.3);
  const freq_step =
    linewidth * (window === "coarse" ? random.uniform(0.6, 3) : random.uniform(0.05, 0.2));
  const wide = window === "coarse" ? 5 : 1;
  return {
    freq_width: wide * freq_width,
    freq_step,
    freq_center: centre + either(random) * offset * freq_width,
  };
}

function decay({ random, window }: Setting, prefix: string, truth: number) {
  const spans = { sound: [2, 5], outside: [0.02, 0.6], coarse: [20, 150] }[window];
  return sweepOf(prefix, 16, truth * random.uniform(spans[0], spans[1]), 25 + random.integer(50));
}

/** Periods in the window, and points. */
function oscillation({ random, window }: Setting, most: number): [number, number] {
  if (window === "outside") return [random.uniform(0.05, 0.6), 20 + random.integer(40)];
  if (window === "coarse") return [most, Math.max(9, Math.round(most * random.uniform(0.6, 2.2)))];
  return [random.uniform(1.1, most), 30 + random.integer(50)];
}

export const DESIGNS: Record<string, (setting: Setting) => Design> = {
  resonator_spectroscopy: (setting) => {
    const { resonator_frequency: value, linewidth } = setting.qubit;
    return {
      parameters: { ...spectrum(setting, value, linewidth!), power_level: "low" },
      truths: { frequency: { parameter: "readout_frequency", value, tolerance: linewidth! / 10 } },
    };
  },
  qubit_spectroscopy: (setting) => {
    const { random, qubit, window } = setting;
    const drive_amplitude = random.uniform(0.005, 0.06);
    const linewidth = 2 * drive_amplitude * qubit.drive_strength;
    const parameters = {
      ...spectrum(setting, qubit.frequency, linewidth),
      drive_amplitude,
      drive_duration: 4 * qubit.t1,
    };
    // Half of the misses are centred on the two-photon line.
    if (window === "outside" && random.uniform() < 0.5) {
      Object.assign(parameters, {
        freq_center: qubit.frequency + qubit.anharmonicity / 2,
        freq_width: 2 * linewidth,
        freq_step: linewidth / 100,
      });
    }
    return {
      parameters,
      truths: {
        frequency: {
          parameter: "drive_frequency",
          value: qubit.frequency,
          tolerance: linewidth / 10,
        },
      },
    };
  },
  rabi_amplitude: (setting) => {
    // A longer pulse keeps many periods below full scale.
    const stretch = setting.window === "coarse" ? 8 : 2;
    const value = setting.right.drive_amplitude! / stretch;
    const [periods, points] = oscillation(setting, 1.5 * stretch);
    const max_amp = 2 * periods * value;
    return {
      parameters: {
        min_amp: 0,
        max_amp,
        step_amp: max_amp / points,
        pulse_length: stretch * setting.right.drive_duration!,
      },
      truths: { amplitude: { parameter: "drive_amplitude", value, tolerance: 0.02 * value } },
    };
  },
  rabi_length: (setting) => {
    const stretch = setting.random.uniform(1.5, 3);
    const value = stretch * setting.right.drive_duration!;
    const [periods, points] = oscillation(setting, setting.window === "coarse" ? 12 : 4);
    return {
      parameters: {
        ...sweepOf("pulse_duration", 4, 4 + 2 * periods * value, points),
        pulse_amplitude: setting.right.drive_amplitude! / stretch,
      },
      truths: { length: { parameter: "drive_amplitude", value, tolerance: 0.02 * value } },
    };
  },
  ramsey: ({ random, qubit, window }) => {
    const span =
      qubit.t2 * (window === "outside" ? random.uniform(0.01, 0.2) : random.uniform(0.8, 2.5));
    const points = 40 + random.integer(40);
    const fringes = { sound: [3, 8], outside: [0.05, 0.9], coarse: [points / 2, 3 * points] }[
      window
    ];
    const detuning = (either(random) * random.uniform(fringes[0], fringes[1])) / (span * 1e-9);
    const error =
      either(random) * Math.abs(detuning) * random.uniform(0, window === "sound" ? 0.6 : 2);
    return {
      parameters: { ...sweepOf("delay_between_pulses", 16, span, points), detuning },
      beliefs: { drive_frequency: qubit.frequency + error },
      truths: {
        frequency: { parameter: "drive_frequency", value: qubit.frequency, tolerance: 20e3 },
        ...time("t2", qubit.t2),
      },
    };
  },
  flipping: ({ random, right, window }) => {
    const value = right.drive_amplitude!;
    const error =
      either(random) *
      (window === "outside"
        ? random.uniform(0.2, 0.9)
        : random.uniform(0, window === "coarse" ? 0.2 : 0.05));
    const nflips_step = window === "coarse" ? 4 + random.integer(8) : 1;
    return {
      parameters: { nflips_max: nflips_step * (15 + random.integer(20)), nflips_step },
      beliefs: { drive_amplitude: value * (1 + error) },
      truths: { amplitude: { parameter: "drive_amplitude", value, tolerance: 0.005 * value } },
    };
  },
  t1: (setting) => ({
    parameters: decay(setting, "delay_before_readout", setting.qubit.t1),
    truths: time("t1", setting.qubit.t1),
  }),
  t2: (setting) => ({
    parameters: decay(setting, "delay_between_pulses", setting.qubit.t2),
    beliefs: { drive_frequency: setting.qubit.frequency + setting.random.uniform(-10e3, 10e3) },
    truths: time("t2", setting.qubit.t2),
  }),
  spin_echo: (setting) => ({
    parameters: decay(setting, "delay_between_pulses", setting.qubit.t2),
    truths: time("t2_spin_echo", setting.qubit.t2),
  }),
};
