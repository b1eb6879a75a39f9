import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lowerJob } from "../../../src/drivers/bridge/lower.js";
import { playJob } from "../../../src/drivers/bridge/play.js";
import type { Abilities, Program } from "../../../src/drivers/bridge/program.js";
import { isEvenlySpaced } from "../../../src/drivers/bridge/tiles.js";
import type { Experiment } from "../../../src/platform/driver.js";
import { configure, play, wait } from "../../../src/pulses/instructions.js";
import { together } from "../../../src/pulses/schedule.js";
import type { Schedule, Timeline } from "../../../src/pulses/schedule.js";
import { indicesOf, pointCount } from "../../../src/pulses/sweep.js";
import { resolveTiming } from "../../../src/pulses/timing.js";
import { samplePulse } from "../../../src/pulses/waveform.js";

const ROOMY = { readings: 1e6, sequences: 1e3, steps: 1e5, samples: 1e6 };
const ABLE: Abilities = {
  canSweep: ({ values }) => isEvenlySpaced(values),
  memory: ROOMY,
  simultaneous: true,
};

const DEFAULTS = {
  amplitude: 0.2,
  duration: 8,
  phase: 0,
  shift: 0,
  delay: 5,
  frequency: 5,
  ramp: 0.1,
};
type Knobs = typeof DEFAULTS;

function schedule(qubit: string, given: Partial<Knobs>): Schedule {
  const { amplitude, duration, phase, shift, delay, frequency, ramp } = { ...DEFAULTS, ...given };
  const channel = `${qubit}/drive` as const;
  const pulse = { shape: "square", duration: 4, amplitude: 0.1 } as const;
  return [
    configure(channel, "frequency", frequency),
    play(channel, { shape: "gaussian", duration, amplitude, subtract_offset: "none" }),
    { kind: "shift_phase", channel, phase: shift },
    wait(delay),
    play(channel, { shape: "ramp", duration: 4, amplitude: ramp, offset: 0.1, phase }),
    { kind: "measure", channel: `${qubit}/readout`, pulse, window: 6 },
  ];
}

function experiment(
  shape: number[],
  at: (indices: number[]) => Schedule,
  options = {},
): Experiment {
  return {
    shape,
    timeline: (point) => resolveTiming(at(indicesOf(point, shape))),
    ...{ shots: 3, relaxation: 100, averaged: true, unrolled: false, seed: "" },
    acquisition: "integration",
    ...options,
  };
}

const jobOf = (...experiments: Experiment[]) => ({ experiments, channels: new Map(), elapsed: 0 });
const programsOf = (experiments: Experiment[], abilities = ABLE) =>
  [...lowerJob(jobOf(...experiments), abilities, 1)].map(({ program }) => program);

/** A number that changes with any drive sample, or with its distance from the measurement. */
const weigh = (before: number, i: number, q: number) => Math.sin(before) * i + Math.cos(before) * q;

/** What the timeline asks for, in the frame of the instruments: the conjugate. */
function wanted({ events }: Timeline) {
  const readout = events.at(-1)!.start;
  let [sum, shift] = [0, 0];
  for (const { start, instruction } of events) {
    if (instruction.kind === "configure") sum += instruction.value;
    if (instruction.kind === "shift_phase") shift += instruction.phase;
    if (instruction.kind !== "play") continue;
    const { pulse } = instruction;
    const { i, q } = samplePulse({ ...pulse, phase: (pulse.phase ?? 0) + shift }, 1);
    i.forEach((value, k) => (sum += weigh(readout - start - k, value, -q[k]!)));
  }
  return sum;
}

/** An instrument that follows docs/drivers.md, and returns the same number from what it plays. */
function played(program: Program, sequence: number, position: number, qubit: string) {
  const steps = structuredClone(program.sequences[sequence]!);
  const channels = structuredClone(program.channels);
  for (const { step, channel, field, values, axis } of program.sweeps) {
    const value = values[indicesOf(position, program.axes)[axis]!];
    Object.assign(step === undefined ? channels[channel]! : steps[step]!, { [field]: value });
  }
  const readout = steps.find(({ channel }) => channel === `${qubit}/readout`)!.delay;
  let [sum, time] = [channels[`${qubit}/drive`]!.frequency!, 0];
  for (const step of steps) {
    if (step.kind !== "play" || step.channel !== `${qubit}/drive`) continue;
    const { envelope, duration, amplitude, phase } = step;
    time += step.delay;
    for (let k = 0; k < duration; k++, time++) {
      let [i, q] = [1, 0];
      if (envelope.shape === "samples") [i, q] = [envelope.i[k]!, envelope.q[k]!];
      if (envelope.shape === "gaussian") {
        i = Math.exp(-(((k + 0.5) / duration - 0.5) ** 2) / 2 / envelope.rel_sigma ** 2);
      }
      const [cos, sin] = [amplitude * Math.cos(phase), amplitude * Math.sin(phase)];
      sum += weigh(readout - time, i * cos - q * sin, i * sin + q * cos);
    }
  }
  return sum;
}

function instrument(program: Program) {
  const kept = program.averaged ? 1 : program.shots;
  return program.sequences.map((steps, sequence) =>
    steps
      .flatMap((step) => (step.kind === "measure" ? step : []))
      .sort((a, b) => a.reading - b.reading)
      .map(({ channel }) => {
        const i = Array.from({ length: pointCount(program.axes) * kept }, (_, k) =>
          played(program, sequence, Math.floor(k / kept), channel.split("/")[0]!),
        );
        return { i, q: i };
      }),
  );
}

describe("lowering", () => {
  it("plays every point as its timeline says, whatever the instrument can sweep and hold", async () => {
    const names = Object.keys(DEFAULTS) as (keyof Knobs)[];
    const moves = fc.array(
      fc.record({
        name: fc.constantFrom(...names),
        axis: fc.nat(2),
        power: fc.constantFrom(1, 1, 2),
      }),
      { maxLength: 3 },
    );
    const cases = fc.record({
      shape: fc.array(fc.integer({ min: 1, max: 4 }), { maxLength: 3 }),
      qubits: fc.array(moves, { minLength: 1, maxLength: 3 }),
      fields: fc.subarray(["delay", "duration", "amplitude", "phase", "frequency"], {
        minLength: 3,
      }),
      readings: fc.constantFrom(2, 7, 1000),
      samples: fc.constantFrom(20, 1000),
      averaged: fc.boolean(),
    });
    const property = fc.asyncProperty(
      cases,
      async ({ shape, qubits, fields, averaged, ...memory }) => {
        const experiments = qubits.map((own, id) => {
          const at = (indices: number[]) => {
            const knobs = { ...DEFAULTS };
            for (const { name, axis, power } of own) knobs[name] += (indices[axis] ?? 0) ** power;
            return schedule(String(id), knobs);
          };
          return experiment(shape, at, { averaged });
        });
        const abilities: Abilities = {
          canSweep: ({ field, values }) =>
            fields.includes(field) && isEvenlySpaced(values) && values[0] !== DEFAULTS.delay,
          memory: { ...ROOMY, ...memory },
          simultaneous: true,
        };
        const result = await playJob(jobOf(...experiments), abilities, 1, async ({ program }) => {
          const answer = instrument(program);
          expect(answer.flatMap(([first]) => first!.i).length).toBeLessThanOrEqual(memory.readings);
          expect(program.sweeps.filter((sweep) => !abilities.canSweep(sweep, []))).toEqual([]);
          return answer;
        });
        const kept = averaged ? 1 : 3;
        for (const [index, { timeline }] of experiments.entries()) {
          const { i } = result.readings[index]![0]!;
          expect(i.length).toBe(pointCount(shape) * kept);
          const misses = i.map((value, k) =>
            Math.abs(value - wanted(timeline(Math.floor(k / kept)))),
          );
          expect(Math.max(...misses)).toBeLessThan(1e-8);
        }
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 120 });
  });

  it("makes one program of a grid of length and amplitude, on two qubits at once", () => {
    const chevron = (id: string) =>
      experiment([5, 7], ([t, a]) => schedule(id, { duration: 8 + 4 * t!, amplitude: a! / 10 }));
    const programs = programsOf([chevron("0"), chevron("1")]);
    expect(programs.map(({ axes }) => axes)).toEqual([[5, 7]]);
    const swept = programs[0]!.sweeps.filter(({ channel }) => channel.startsWith("1/"));
    expect(swept.map(({ field, axis }) => [field, axis])).toEqual([
      ["duration", 0],
      ["delay", 0],
      ["amplitude", 1],
    ]);
  });

  it("sweeps a phase that wraps around as one ramp", () => {
    const ramsey = experiment([20], ([k]) =>
      schedule("0", { delay: k!, phase: k! % (2 * Math.PI) }),
    );
    expect(programsOf([ramsey]).map(({ axes }) => axes)).toEqual([[20]]);
  });

  it("loops over the axis that the instrument cannot sweep, and sweeps the other", () => {
    const grid = experiment([6, 3], ([a, f]) =>
      schedule("0", { amplitude: a! / 10, frequency: f! }),
    );
    const programs = programsOf([grid], {
      ...ABLE,
      canSweep: ({ field }) => field === "amplitude",
    });
    expect(programs.map(({ axes, channels }) => [axes, channels["0/drive"]])).toEqual(
      [0, 1, 2].map((frequency) => [[6], { frequency }]),
    );
  });

  it("unrolls only the delays that are too short to sweep", () => {
    const decay = experiment([20], ([k]) => schedule("0", { delay: 4 * k! }));
    const programs = programsOf([decay], { ...ABLE, canSweep: ({ values }) => values[0]! >= 8 });
    expect(programs.map(({ axes, sequences }) => [axes, sequences.length])).toEqual([
      [[18], 1],
      [[], 2],
    ]);
  });

  it("uploads unrolled sequences together, as many as fit", () => {
    const list = experiment([10], ([k]) => schedule("0", { delay: k! }), { unrolled: true });
    const programs = programsOf([list], { ...ABLE, memory: { ...ROOMY, sequences: 4 } });
    expect(programs.map(({ sequences }) => sequences.length)).toEqual([4, 4, 2]);
  });

  it("plays experiments that set a shared amplifier one after the other", () => {
    const pumped = (id: string) =>
      experiment([], () => [configure(`${id}/twpa`, "power", Number(id)), schedule(id, {})]);
    expect(programsOf([pumped("0"), pumped("1")])).toHaveLength(2);
  });

  it("adds an offset to the pulse that plays on top of it, and keeps the idling at the end", () => {
    const channel = "0/flux";
    const offset = (i: number) => ({ kind: "offset", channel, i, q: 0 }) as const;
    const step = play(channel, { shape: "square", duration: 2, amplitude: 0.25 });
    const shot = [offset(0.25), wait(1), together(step), wait(1), offset(0), wait(50)];
    const [program] = programsOf([experiment([], () => shot)]);
    expect(program!.sequences[0]).toMatchObject([
      { duration: 4, amplitude: 0.5, envelope: { i: [0.5, 1, 1, 0.5] } },
    ]);
    expect(program!.relaxation).toBe(150);
  });
});
