import { describe, expect, it } from "vitest";
import { Random } from "../../../src/base/random.js";
import { calibrate } from "../../support/protocols.js";
import { randomDevice, randomPair, simulated } from "../../support/simulator.js";
import { pull } from "../../support/synthetic.js";

const chipOf = (seed, fixed = {}, options = {}) =>
  simulated(randomDevice(new Random("scan", seed), fixed), options);
const chip = chipOf(0);
const MEASURE = { gate: "measure" };
const scan = (parameters, on = chip, options = {}) => calibrate(on, "scan", parameters, options);
const square = (amplitude, duration?) => ({ shape: "square", amplitude, duration });

/** The probability of 1 after the steps. */
async function excited(...steps) {
  const { dataset } = await scan({ schedule: [...steps, MEASURE], read: "probability" });
  return dataset.tables.main.prob[0];
}

const RABI = {
  schedule: [{ label: "x", channel: "drive", pulse: square(0, 100) }, MEASURE],
  sweep: [{ of: "x.amplitude", start: 0, stop: 0.2, points: 40 }],
};
const DECAY = {
  schedule: [{ gate: "x" }, { label: "w", wait: 0 }, MEASURE],
  sweep: [{ of: "w.wait", start: 0, stop: "4 * t1", points: 30 }],
};

describe("a scan's models", () => {
  it.each([1, 2, 3])("find the pi pulse and T1 of hidden device %i", async (seed) => {
    const own = chipOf(seed);
    const { drive_strength, t1 } = own.device.qubits[0];
    const rabi = await scan(
      { ...RABI, model: "cosine", update: { drive_amplitude: "amplitude" } },
      own,
    );
    expect(rabi.written.drive_amplitude * drive_strength * 100e-9).toBeCloseTo(0.5, 1.7);
    for (const [model, name, guess] of [
      ["exponential", "decay_time"],
      ["a * exp(-x / tau) + b", "tau"],
      ["a * exp(-x / tau) + b", "tau", { tau: 2 * t1 }],
    ]) {
      const { verdict, results } = await scan({ ...DECAY, model, guess }, own);
      expect(verdict).toBe("good");
      expect(pull(results[name], t1)).toBeLessThan(4);
    }
  });

  it("give the pi length on a duration axis, with the times as played", async () => {
    const own = chipOf(
      4,
      {},
      { layout: { limits: { ...chip.platform.layout.limits, clock_grid: 4 } } },
    );
    const { results, dataset, reasons } = await scan(
      {
        schedule: [{ label: "x", channel: "y", pulse: square(0.05) }, MEASURE],
        sweep: [{ of: "x.duration", start: 0, stop: 400, step: 3 }],
        model: "cosine",
      },
      own,
    );
    expect([...dataset.tables.main["x.duration"].subarray(0, 4)]).toEqual([0, 4, 8, 12]);
    expect(reasons).toEqual([]);
    expect(results.length.value * 1e-9 * 0.05 * own.device.qubits[0].drive_strength).toBeCloseTo(
      0.5,
      1.7,
    );
  });

  it("see the detuning that a phase tied to a wait stands for", async () => {
    const { results, verdict } = await scan({
      schedule: [{ gate: "x90" }, { label: "w", wait: 0 }, { label: "b", gate: "x90" }, MEASURE],
      sweep: [
        {
          of: ["w.wait", { field: "b.phase", scale: 2e-3 * Math.PI }],
          start: 0,
          stop: 5000,
          step: 100,
        },
      ],
      model: "damped_cosine",
    });
    expect(verdict).toBe("good");
    expect(pull(results.frequency, 1e6)).toBeLessThan(4);
  });

  it("fit a surface in x and y", async () => {
    const { results, verdict } = await scan({
      schedule: RABI.schedule,
      sweep: [
        { of: "x.amplitude", start: 0, stop: 0.1, points: 16 },
        { of: "x.duration", values: [60, 80, 100] },
      ],
      read: "probability",
      model: "b - a * cos(2 * pi * strength * Hz * x * y)",
      guess: { strength: 1e8 },
    });
    expect(verdict).toBe("good");
    expect(results.strength.value / chip.device.qubits[0].drive_strength).toBeCloseTo(1, 1.7);
  });

  it.each(["cosine", "linear", "a * cos(k * x + p) + b", "a * exp(-((x - c) / w)^2) + b"])(
    "never call noise good under %s",
    async (model) => {
      for (const seed of ["a", "b"]) {
        const later = { ...RABI, schedule: RABI.schedule.toReversed() };
        expect((await scan({ ...later, model }, chip, { seed })).verdict).toBe("bad");
      }
    },
  );

  it("do not take an alias for the pi pulse", async () => {
    const period = 1 / (chip.device.qubits[0].drive_strength * 1000e-9);
    const { verdict } = await scan({
      schedule: [{ label: "x", channel: "drive", pulse: square(0, 1000) }, MEASURE],
      sweep: [{ of: "x.amplitude", start: 0, stop: 20 * period, step: 1.1 * period }],
      model: "cosine",
    });
    expect(verdict).not.toBe("good");
  });

  it("doubt a formula whose names the data cannot tell apart, or whose decay is not seen", async () => {
    const twins = await scan({ ...DECAY, model: "a * c * exp(-x / tau) + b" });
    const sweep = [{ ...DECAY.sweep[0], stop: "t1 / 8" }];
    const short = await scan({ ...DECAY, sweep, model: "a * exp(-x / tau) + b", nshots: 4000 });
    expect([twins.verdict, short.verdict]).toEqual(["doubtful", "doubtful"]);
  });

  it("say what good means with no model, and refuse an instrument's constant filler", async () => {
    expect(await scan(RABI)).toMatchObject({
      verdict: "good",
      reasons: [expect.stringMatching(/no model/)],
    });
    const filler = new Float64Array(40).fill(42);
    const play = async () => [{ channel: "0/readout", i: filler, q: filler }];
    expect((await scan(RABI, { ...chip, play })).verdict).toBe("bad");
  });
});

describe("a scan's steps", () => {
  const pi = 0.5 / (chip.device.qubits[0].drive_strength * 100e-9);
  const drive = (pulse) => ({ channel: "drive", pulse });
  const half = drive(square(pi / 2, 100));

  it.each([
    ["samples", [drive({ shape: "samples", samples: [pi / 2, 1.5 * pi], duration: 100 })]],
    [
      "an expression",
      [
        drive({
          shape: "expression",
          expression: "2 * a * sin(pi * t / duration)^2",
          variables: { a: pi },
          duration: 100,
        }),
      ],
    ],
    ["a split square", [drive({ ...square(pi, 100), split: 30 })]],
    [
      "an offset",
      [{ channel: "drive", offset: pi }, { wait: 100 }, { channel: "drive", offset: 0 }],
    ],
    ["a repeated schedule", [{ schedule: [drive(square(pi, 25)), { marker: 4 }], repeat: 4 }]],
    [
      "a phase that is shifted and reset",
      [
        half,
        { channel: "drive", shift_phase: Math.PI },
        { channel: "drive", reset_phase: true },
        half,
      ],
    ],
    [
      "x and y at once",
      [
        { channel: "x", pulse: square(0.6 * pi, 100) },
        { channel: "y", pulse: square(0.8 * pi, 100), ref_pt: "start" },
      ],
    ],
  ])("invert the qubit with %s of area pi", async (_, steps) => {
    expect(await excited(...steps)).toBeGreaterThan(0.9);
  });

  it("undo a half turn after a phase shift, and miss the qubit when retuned", async () => {
    expect(await excited(half, { channel: "drive", shift_phase: Math.PI }, half)).toBeLessThan(0.1);
    const set_frequency = chip.device.qubits[0].frequency + 1e8;
    expect(await excited({ channel: "drive", set_frequency }, half, half)).toBeLessThan(0.1);
  });

  it("play a fixed time on the clock, and say and store which", async () => {
    const schedule = [{ label: "x", ...drive(square(pi, 99.7)) }, MEASURE];
    const { dataset, reasons, verdict } = await scan({ schedule });
    expect([verdict, dataset.tables.rounded["x.duration"][0]]).toEqual(["good", 100]);
    expect(reasons.join()).toContain("x.duration as 100 ns");
  });

  it("sweep how often a nested schedule repeats, and a variable inside it", async () => {
    const pulse = { shape: "expression", expression: "a", variables: { a: pi }, duration: 100 };
    const { dataset } = await scan({
      schedule: [{ label: "n", schedule: [{ label: "p", ...drive(pulse) }] }, MEASURE],
      sweep: [
        { of: "n.p.a", values: [0, 1], relative: "factor" },
        { of: "n.repeat", values: [0, 1, 2, 3] },
      ],
      read: "probability",
    });
    expect([...dataset.tables.main.prob].map(Math.round)).toEqual([0, 0, 0, 0, 0, 1, 0, 1]);
  });

  it("count the joint outcomes of a Bell pair", async () => {
    const both = (step) =>
      [0, 1].map((member) => ({ ...step, member, ref_pt: member ? "start" : "end" }));
    const schedule = [
      ...both({ gate: "y90" }),
      { gate: "cz" },
      { gate: "y90", member: 1 },
      ...both(MEASURE),
    ];
    const pair = simulated(randomPair(new Random("bell")));
    const { dataset, figures } = await scan({ schedule, read: "counts", nshots: 1000 }, pair, {
      qubits: ["0", "1"],
    });
    const { count_01, count_10 } = dataset.tables.counts;
    expect(Math.min(count_01[0], count_10[0])).toBeGreaterThan(380);
    expect(figures.map(({ title }) => title)).toContain("Counts");
  });
});
