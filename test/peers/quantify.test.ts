import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/base/random.js";
import { shippedPath } from "../../src/base/shipped.js";
import { areaOf, dcCompensation, splitSquare } from "../../src/pulses/factories.js";
import { INTERPOLATIONS } from "../../src/pulses/interpolate.js";
import { DEFAULT_LIMITS } from "../../src/pulses/limits.js";
import { resolveTiming } from "../../src/pulses/timing.js";
import { samplePulse } from "../../src/pulses/waveform.js";
import { schedules } from "../support/schedules.js";
import { askPeer } from "./python.js";

const SCRIPT = shippedPath("test", "peers", "quantify_peer.py");
const ask = (what, cases) => askPeer("quantify", SCRIPT, { ask: what, cases });
const TOLERANCE = 1e-9;
const NS = 1e-9;

/** One random pulse of each shape: ours, then quantify's class and fields in its own units. */
function pulsePairs(random) {
  const draw = (low, high) => random.uniform(low, high);
  // A prime number of ns keeps the staircase's inner edges off the samples: see docs/pulses.md.
  const duration = [23, 37, 61, 101][random.integer(4)];
  const [amplitude, phase, sigma, extra] = [
    draw(0.2, 0.9),
    draw(-3, 3),
    draw(3, 12),
    draw(-0.2, 0.2),
  ];
  const ours = (shape, fields = {}) => ({ shape, duration, amplitude, ...fields });
  const timed = { duration: duration * NS };
  const plain = { ...timed, amp: amplitude };
  const degrees = (phase * 180) / Math.PI;
  const gauss = { ...timed, G_amp: amplitude, phase: degrees, sigma: sigma * NS };
  const [start_freq, end_freq] = [draw(-2e8, 2e8), draw(-2e8, 2e8)];
  const inner = Array.from({ length: 7 }, (_, k) => (duration * (k + draw(0.6, 1.4))) / 8);
  const t_samples = [0, ...inner, duration];
  const values = () => t_samples.map(() => draw(-0.5, 0.5));
  const points = { samples: values(), samples_q: values() };
  const arms = { amp_B: draw(0, 1), net_zero_A_scale: draw(0.8, 1.1) };
  // Just past whole samples, as quantify rounds its quotients of seconds down.
  const seconds = (ns) => (ns + 1e-9) * NS;
  return [
    [ours("square"), "SquarePulse", plain],
    [ours("soft_square"), "SoftSquarePulse", plain],
    [ours("ramp", { offset: extra }), "RampPulse", { ...plain, offset: extra }],
    [
      ours("staircase", { start_amplitude: extra, num_steps: 7 }),
      "StaircasePulse",
      { ...timed, start_amp: extra, final_amp: amplitude, num_steps: 7 },
    ],
    [ours("gaussian", { sigma, phase }), "GaussPulse", gauss],
    ...[undefined, "first", "last"].map((subtract_offset) => [
      ours("drag", { sigma, phase, beta: extra * sigma, subtract_offset }),
      "DRAGPulse",
      { ...gauss, D_amp: extra },
      { subtract_offset },
    ]),
    [
      ours("chirp", { start_frequency: start_freq, end_frequency: end_freq }),
      "ChirpPulse",
      { ...plain, start_freq, end_freq },
    ],
    [
      ours("sudden_net_zero", { ...arms, t_phi: 2, t_integral_correction: 5 }),
      "SuddenNetZeroPulse",
      {
        ...arms,
        amp_A: amplitude,
        t_pulse: seconds(duration - 7),
        t_phi: seconds(2),
        t_integral_correction: seconds(5),
      },
    ],
    ...[false, true].map((pi2_pulse) => [
      ours("skewed_hermite", { phase, skewness: 20 * extra, pi2_pulse }),
      "SkewedHermitePulse",
      { ...timed, amplitude, phase: degrees, skewness: 20 * extra * NS },
      { pi2_pulse },
    ]),
    ...INTERPOLATIONS.map((interpolation) => [
      ours("numerical", { amplitude: 1, ...points, t_samples, interpolation }),
      "NumericalPulse",
      { ...points, t_samples: t_samples.map((time) => time * NS), interpolation },
    ]),
  ].map(([pulse, name, fields, overrides]) => ({ pulse, name, fields, overrides }));
}

describe("against quantify-scheduler", () => {
  it("samples every shape as it does", () => {
    const random = new Random("shapes");
    const cases = [1, 2, 1, 2, 1, 4].flatMap((perNs) =>
      pulsePairs(random).map((pair) => ({ ...pair, perNs, rate: perNs / NS })),
    );
    ask("waveform", cases).forEach((theirs, index) => {
      const { pulse, perNs } = cases[index];
      const ours = samplePulse(pulse, perNs);
      for (const part of ["i", "q"]) {
        expect(ours[part].length).toBe(theirs[part].length);
        const worst = Math.max(...ours[part].map((value, k) => Math.abs(value - theirs[part][k])));
        expect.soft(worst, JSON.stringify(pulse)).toBeLessThan(TOLERANCE);
      }
    });
  });

  it("gives the absolute times of random schedules, in physical and in ideal time", () => {
    const cases = fc
      .sample(schedules(), { seed: 4, numRuns: 200 })
      .flatMap((schedule) => ["physical", "ideal"].map((unit) => ({ schedule, unit })));
    ask("timing", cases).forEach((theirs, index) => {
      const { schedule, unit } = cases[index];
      const { events } = resolveTiming(schedule, unit);
      expect(events.length).toBe(Object.keys(theirs).length);
      for (const { label, start } of events) {
        const expected = theirs[label] / (unit === "ideal" ? 1 : NS);
        expect(Math.abs(start - expected), `${unit} ${label}`).toBeLessThan(TOLERANCE);
      }
    });
  });

  it("compensates the same area", () => {
    const pulses = pulsePairs(new Random("area")).slice(0, 4);
    const area = pulses.reduce((sum, { pulse }) => sum + areaOf(pulse, 1), 0);
    const sizes = [{ duration: 400 * NS }, { amp: 0.3 }];
    const [byLength, byHeight] = ask(
      "compensation",
      sizes.map((size) => ({ pulses, size })),
    );
    const ours = (size) => dcCompensation(area, size, DEFAULT_LIMITS);
    expect(ours({ duration: 400 }).amplitude).toBeCloseTo(byLength.amp, 9);
    const { amplitude, duration } = ours({ amplitude: 0.3 });
    expect(amplitude * duration).toBeCloseTo((byHeight.amp * byHeight.duration) / NS, 9);
    expect(duration).toBe(Math.ceil(byHeight.duration / NS));
  });

  it("splits a long square into the same pieces", () => {
    const cases = [250, 300].flatMap((duration) =>
      [false, true].map((single_duration) => ({ duration, duration_max: 100, single_duration })),
    );
    const ours = cases.map(({ duration, single_duration }) =>
      splitSquare({ shape: "square", amplitude: 0.1, duration }, 100, single_duration),
    );
    expect(ours.map((all) => all.map(({ duration }) => duration))).toEqual(ask("pieces", cases));
  });
});
