import { describe, expect, it } from "vitest";
import { Random } from "../../../src/base/random.js";
import { Qubit } from "../../../src/platform/qubit.js";
import { calibrate, sweepOf } from "../../support/protocols.js";
import { randomDevice, simulated } from "../../support/simulator.js";
import { pull } from "../../support/synthetic.js";

function chip(seed, { beliefs = () => ({}), qubit = {}, fixed = {} } = {}) {
  const description = randomDevice(new Random("tune-up", seed), fixed);
  const truth = description.qubits[0];
  const right = simulated(description, { qubit }).platform.parameters.qubits[0];
  return {
    truth,
    right,
    ...simulated(description, { qubit, beliefs: { qubits: { 0: beliefs(truth, right) } } }),
  };
}

const AMPLITUDES = { min_amp: 0, max_amp: 0.6, step_amp: 0.02 };
const DETUNINGS = { min_freq: -30e6, max_freq: 30e6, step_freq: 3e6 };
const BETAS = sweepOf("beta", -2, 2, 20);
const PARAMETERS = {
  qubit_power_spectroscopy: {
    freq_width: 30e6,
    freq_step: 5e5,
    min_amp: 0,
    max_amp: 0.04,
    step_amp: 0.01,
    duration: 3e5,
  },
  qubit_spectroscopy_ef: {
    freq_width: 100e6,
    freq_step: 1e6,
    drive_amplitude: 0.015,
    drive_duration: 100,
  },
  rabi_amplitude_ef: { min_amp: 0, max_amp: 0.45, step_amp: 0.015 },
  rabi_amplitude_frequency: { ...AMPLITUDES, ...DETUNINGS },
  rabi_length_frequency_signal: { ...sweepOf("pulse_duration", 8, 128, 20), ...DETUNINGS },
  drag_simple: { ...BETAS, nshots: 4000 },
  drag_tuning: { ...sweepOf("beta", -2, 2, 50), nflips: 8 },
  allxy_drag_pulse_tuning: { ...BETAS, nshots: 4000 },
  allxy: {},
  cpmg: { ...sweepOf("delay_between_pulses", 0, 3e5, 40), n: 4 },
};
const run = (device, name, more = {}) => calibrate(device, name, { ...PARAMETERS[name], ...more });

async function good(device, name, more = {}) {
  const outcome = await run(device, name, more);
  expect(outcome.verdict, outcome.reasons.join()).toBe("good");
  return outcome;
}

describe.each([1, 2])("random qubit %d", (seed) => {
  it("gives its frequency at the weakest power that shows it", async () => {
    const device = chip(seed, {
      beliefs: ({ frequency }) => ({ drive_frequency: frequency + 4e6 }),
    });
    const { results } = await good(device, "qubit_power_spectroscopy");
    expect(pull(results.frequency, device.truth.frequency)).toBeLessThan(4);
    expect(results.drive_amplitude.value).toBe(0.01);
  });

  it("gives its anharmonicity", async () => {
    const device = chip(seed, { beliefs: () => ({ anharmonicity: -250e6 }) });
    const { results } = await good(device, "qubit_spectroscopy_ef");
    expect(pull(results.anharmonicity, device.truth.anharmonicity)).toBeLessThan(4);
  });

  it("states an honest error where the step misses a short tone's fringes", async () => {
    const device = chip(seed);
    const tone = { freq_width: 80e6, freq_step: 1e6, drive_duration: 2000, drive_amplitude: 0.05 };
    const { results } = await calibrate(device, "qubit_spectroscopy_ef", tone);
    expect(pull(results.anharmonicity, device.truth.anharmonicity)).toBeLessThan(3);
  });

  it("gives a 1-2 pi pulse sqrt(2) weaker than the 0-1 one", async () => {
    const device = chip(seed);
    const { written } = await good(device, "rabi_amplitude_ef");
    expect((Math.SQRT2 * written.drive_12_amplitude) / device.right.drive_amplitude).toBeCloseTo(
      1,
      1,
    );
  });

  it.each(["rabi_amplitude_frequency", "rabi_length_frequency_signal"])(
    "gives %s its resonance",
    async (name) => {
      const device = chip(seed, {
        beliefs: ({ frequency }) => ({ drive_frequency: frequency - 8e6 }),
      });
      const { results, written } = await good(device, name);
      expect(pull(results.frequency, device.truth.frequency)).toBeLessThan(3);
      expect(written.drive_frequency).toBe(results.frequency.value);
      expect(
        (results.amplitude.value * results.length.value) / (40 * device.right.drive_amplitude),
      ).toBeCloseTo(1, 1);
    },
  );

  it.each(["drag_simple", "drag_tuning", "allxy_drag_pulse_tuning"])(
    "gives %s the beta of the fullest inversion",
    async (name) => {
      const device = chip(seed, { beliefs: () => ({ drag_beta: 0 }) });
      const { results } = await good(device, name);
      const qubit = new Qubit("0", device.platform);
      const [left, middle, right] = [0, 0.5, 1].map(
        (beta) => device.gate(["0"], [qubit.rx({ beta })]).from()("1").i,
      );
      const best = 0.5 + (0.25 * (left - right)) / (left + right - 2 * middle);
      expect(Math.abs(results.beta.value - best)).toBeLessThan(4 * results.beta.error + 0.01);
    },
  );

  it("shows the AllXY staircase, and loses it to a wrong amplitude", async () => {
    await good(chip(seed), "allxy");
    const wrong = chip(seed, {
      beliefs: (_, right) => ({ drive_amplitude: 1.08 * right.drive_amplitude }),
    });
    expect((await run(wrong, "allxy")).verdict).toBe("doubtful");
  });

  it("keeps its T2 under CPMG when its noise is white", async () => {
    const device = chip(seed);
    const more = sweepOf("delay_between_pulses", 0, 4 * device.truth.t2, 40);
    expect(pull((await good(device, "cpmg", more)).results.t2, device.truth.t2)).toBeLessThan(4);
  });

  it("calibrates a pi/2 pulse on its own", async () => {
    const device = chip(seed);
    const { written } = await good(device, "rabi_amplitude", {
      min_amp: 0,
      max_amp: 0.4,
      step_amp: 0.01,
      rx90: true,
    });
    expect(Object.keys(written)).toEqual(["rx90_amplitude", "rx90_duration"]);
    expect(Math.abs((2 * written.rx90_amplitude) / device.right.drive_amplitude - 1)).toBeLessThan(
      0.015,
    );
  });
});

it.each(Object.keys(PARAMETERS))(
  "%s is not good on a qubit that the drive does not reach",
  async (name) => {
    const outcome = await run(chip(3, { fixed: { drive_strength: 0 } }), name);
    expect(outcome.verdict).not.toBe("good");
    expect(outcome.reasons.join()).not.toMatch(/failed/);
  },
);

it.each([1, 2, 3, 4])(
  "finds line %d under a 2 us tone whose fringes the step undersamples",
  async (seed) => {
    const device = chip(seed);
    const sweep = { freq_width: 50e6, freq_step: 5e5, freq_center: device.truth.frequency + 3.3e6 };
    const { results } = await good(device, "qubit_spectroscopy", {
      ...sweep,
      drive_amplitude: 0.012,
      drive_duration: 2000,
    });
    expect(pull(results.frequency, device.truth.frequency)).toBeLessThan(4);
    expect(results.frequency.error).toBeLessThan(5e4);
  },
);

it("tells the 0-1 line from the two-photon line, and refuses the two-photon line alone", async () => {
  const device = chip(4);
  const { frequency, anharmonicity } = device.truth;
  const tone = { drive_amplitude: 0.12, drive_duration: 3e5 };
  const both = await good(device, "qubit_spectroscopy", {
    ...tone,
    freq_center: frequency - 50e6,
    freq_width: 300e6,
    freq_step: 5e5,
  });
  expect(Math.abs(both.results.frequency.value - frequency)).toBeLessThan(2e6);
  const alone = await run(device, "qubit_spectroscopy", {
    ...tone,
    freq_center: frequency + anharmonicity / 2,
    freq_width: 30e6,
    freq_step: 1e5,
  });
  expect(alone.reasons.join()).toMatch(/two-photon/);
});

it("lowers the benchmarked error of a short pulse by tuning DRAG", async () => {
  const fast = {
    qubit: { drive_duration: 12 },
    fixed: { drive_strength: 150e6, t1: 8e4, t2: 8e4 },
  };
  const untuned = chip(5, { ...fast, beliefs: () => ({ drag_beta: 0 }) });
  const { written } = await good(untuned, "drag_simple");
  const tuned = chip(5, { ...fast, beliefs: () => written });
  const errorOf = async (device) =>
    1 -
    (
      await calibrate(device, "standard_rb", {
        depths: [1, 10, 30, 100, 300],
        niter: 20,
        nshots: 300,
      })
    ).results.fidelity.value;
  expect(await errorOf(tuned)).toBeLessThan((await errorOf(untuned)) / 2);
});

it("moves a separate pi/2 pulse with the pi pulse when the drive's gain has drifted", async () => {
  const drifted = (_, right) => ({
    drive_amplitude: 1.04 * right.drive_amplitude,
    rx90_amplitude: 0.52 * right.drive_amplitude,
  });
  const device = chip(6, { beliefs: drifted });
  const { written } = await good(device, "flipping", { nflips_max: 20, nflips_step: 1 });
  expect(written.rx90_amplitude / device.right.drive_amplitude).toBeCloseTo(0.5, 2);
});
