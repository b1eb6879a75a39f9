import { describe, expect, it, vi } from "vitest";
import { timingTable } from "../../../src/drivers/zurich/preview.js";
import type { Upload } from "../../../src/drivers/zurich/upload.js";
import type { Experiment } from "../../../src/platform/driver.js";
import { inspect } from "../../../src/platform/inspect.js";
import { configure, wait } from "../../../src/pulses/instructions.js";
import { together } from "../../../src/pulses/schedule.js";
import type { Schedule } from "../../../src/pulses/schedule.js";
import { edited, experiment, rack } from "./support.js";

const [hdawg, shf] = [rack("zurich-hdawg"), rack("zurich-shf")];
const { qubit, other } = shf;
const measure = qubit.measure();

describe("a sweep", () => {
  it.each<[string, (k: number) => Schedule, boolean, boolean]>([
    ["a drive's amplitude", (k) => [qubit.rx({ amplitude: k / 10 }), measure], false, false],
    ["a delay", (k) => [qubit.rx(), wait(5 * k), measure], false, false],
    [
      "a drive's frequency",
      (k) => [qubit.tune("drive", 6e9 + k), qubit.rx(), measure],
      false,
      false,
    ],
    ["a bias", (k) => [qubit.bias(k / 10), measure], true, true],
    ["a tone's amplitude", (k) => [qubit.measure({ amplitude: k / 10 })], false, true],
    ["a resonator's frequency", (k) => [qubit.tune("readout", 6.6e9 + k), measure], true, false],
    [
      "an excited qubit's readout frequency",
      (k) => [qubit.tune("readout", 6.6e9 + k), qubit.rx(), measure],
      true,
      true,
    ],
    [
      "the 1-2 frequency",
      (k) => [qubit.tune("drive12", 5.8e9 + k), qubit.rx(), qubit.rx12(), measure],
      true,
      true,
    ],
  ])("of %s is one upload, in near time only where it must be", (_, schedule, ...nearTime) => {
    for (const [index, { plans }] of [hdawg, shf].entries()) {
      const axes = plans(experiment([3], ([k]) => schedule(k!))).map(({ upload }) => upload.axes);
      expect(axes).toMatchObject([[{ points: 3, near_time: nearTime[index] }]]);
    }
  });

  it("is divided where the window changes, or past 512 frequencies", () => {
    const windows = experiment([3], ([k]) => [qubit.measure({ duration: 500 + 100 * k! })]);
    expect(hdawg.plans(windows)).toHaveLength(3);
    const tones = experiment([600], ([k]) => [qubit.tune("drive", 6e9 + k!), qubit.rx(), measure]);
    expect(hdawg.plans(tones).map(({ points }) => points.length)).toEqual([300, 300]);
  });

  it("comes back in its own order when the instrument takes two points at a time", async () => {
    const { driver, job } = rack(edited("zurich-shf", "emulation: true", "emulation: false"));
    // The child is never started: this stands in for it, and reads each drive's amplitude back.
    vi.spyOn(driver, "request").mockImplementation(async (_, params) => {
      const { amplitude } = (params as Upload).sequences[0]!.control[0]!;
      const values = typeof amplitude === "number" ? [amplitude] : amplitude.values;
      if (values.length > 2) return { crowded: "too large" };
      return { readings: { m0_0: { i: values.map((value) => 1920 * value), q: values } } };
    });
    const sweep = experiment([5], ([k]) => [qubit.rx({ amplitude: k! / 8 }), measure]);
    const [reading] = (await driver.execute(job(sweep))).readings[0]!;
    // 960 ns are integrated, at 2 samples a ns.
    reading!.i.forEach((value, k) => expect(value).toBeCloseTo(k / 8, 12));
    expect(reading!.i).toHaveLength(5);
    expect(reading!.placeholder).toBeUndefined();
  });
});

describe("an upload", () => {
  it("reads two qubits at once, unless their tones add up past full scale", async () => {
    const { driver, job } = rack("zurich-shf");
    const sums = { i: [0], q: [0] };
    const request = vi.spyOn(driver, "request");
    request.mockResolvedValue({ readings: { m0_0: sums, m0_1: sums } });
    for (const [amplitude, uploads] of [
      [0.4, 1],
      [0.6, 2],
    ]) {
      request.mockClear();
      const tones = [qubit, other].map((own) => experiment([], () => [own.measure({ amplitude })]));
      await driver.execute(job(...tones));
      expect(request).toHaveBeenCalledTimes(uploads!);
    }
  });

  it("averages a power of two on a UHFQA, and keeps the number of single shots", () => {
    const shots = ({ plans }: typeof shf, averaged: boolean) =>
      plans(experiment([], () => [measure], { shots: 1000, averaged }))[0]!.upload.shots;
    expect([shots(hdawg, true), shots(hdawg, false), shots(shf, true)]).toEqual([1024, 1000, 1000]);
  });

  it("starts every readout on a tick, and delays nothing before the first against it", () => {
    const [plan] = shf.plans(
      experiment([], () => [qubit.rx(), wait(3), measure, wait(2), measure]),
    );
    const starts = timingTable(plan!).flatMap((row) => (row.shape === "window" ? [] : row.start));
    expect(starts).toEqual([5, 48, 1056]);
  });

  it("filters a flux pulse with the line's taps, and keeps its tail", () => {
    const { plans } = rack("zurich-shf", { flux_feedforward: [1], flux_feedback: [1, -0.5] });
    const { upload } = plans(experiment([], () => [qubit.square("flux", 0.2, 1), measure]))[0]!;
    const { pulse, amplitude } = upload.sequences[0]!.control[0]!;
    const { i } = upload.pulses[pulse as number]!.envelope as { i: readonly number[] };
    [0.2, 0.3, 0.15, 0.075].forEach((value, k) =>
      expect(i[k]! * (amplitude as number)).toBeCloseTo(value, 12),
    );
  });

  it("integrates a kernel's own signal to its RMS", () => {
    const { plans } = rack("zurich-shf", { kernel: [0, 3, 0, 1] });
    const [plan] = plans(experiment([], () => [measure]));
    const weights = plan!.upload.signals.in_readout_0!.weights as { i: number[]; q: number[] };
    // The signal is 3 x the conjugate of the weights, whose peak is 1.
    const power = weights.q.reduce((sum, weight) => sum + weight ** 2, 0);
    expect(weights.q[0]).toBe(-1);
    const { i } = plan!.recorder.result({ m0_0: { i: [3 * power], q: [0] } })[0]![0]!;
    expect(i[0]).toBeCloseTo(3 * Math.sqrt(power / weights.q.length), 9);
  });
});

describe("validation", () => {
  const late = (step: Schedule): Schedule => [wait(100), step];
  it.each<[RegExp, Schedule, Partial<Experiment>?]>([
    [/intermediate frequency of -1200 MHz/, [qubit.tune("drive", 5e9), qubit.rx(), measure]],
    [/holds 2275 ns/, [qubit.measure({ duration: 3000 })]],
    [/waits 566 ns/, [configure("0/readout", "time_of_flight", 600), measure]],
    [/attenuation/, [configure("0/readout", "attenuation", 10), measure]],
    [/no marker/, [{ kind: "marker", channel: "0/marker", duration: 40 }, measure]],
    [/one window/, [measure, qubit.measure({ duration: 500 })]],
    [/start together/, together([measure], late([other.measure()]))],
    [/cannot wait/, together([measure, wait(5), measure], [qubit.square("flux", 0.1, 2000)])],
    [/past full scale/, together(qubit.measure({ amplitude: 0.95 }), other.measure())],
    [/smearing leaves nothing/, [qubit.measure({ duration: 40 })]],
    [/one trace a shot/, [measure, measure], { acquisition: "trace" }],
    [/averages 131072/, [measure], { shots: 200_000 }],
  ])("refuses with %s", (message, schedule, options) => {
    const shot = experiment([], () => schedule, options);
    expect(() => inspect(shot, hdawg.platform.layout, hdawg.driver.capabilities)).toThrow(message);
  });
});
