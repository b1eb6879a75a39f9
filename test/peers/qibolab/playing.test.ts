import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { shippedPath } from "../../../src/base/shipped.js";
import { checkConformance } from "../../../src/drivers/conformance.js";
import { createDriver } from "../../../src/drivers/create.js";
import { tapsOf } from "../../../src/drivers/qibolab/filters.js";
import { channelSettings } from "../../../src/platform/channel-settings.js";
import { loadPlatform } from "../../../src/platform/load.js";
import { Qubit } from "../../../src/platform/qubit.js";
import { wait } from "../../../src/pulses/instructions.js";
import type { Schedule } from "../../../src/pulses/schedule.js";
import { resolveTiming } from "../../../src/pulses/timing.js";
import { samplePulse } from "../../../src/pulses/waveform.js";
import { bridgedPlatform } from "../../drivers/bridge/support.js";
import { qcal } from "../../support/cli.js";
import { dummyFolder, EMULATOR, importLab, recordingLab } from "./labs.js";

async function faultsOf(folder: string, physics: boolean) {
  const platform = loadPlatform(folder);
  const findings = await checkConformance(await createDriver(platform), platform, { physics });
  return findings.filter(({ fault }) => fault);
}

function run(runcard: string, platform: string, root: string, targets = "0") {
  const args = ["run", runcard, "--platform", platform, "-o", join(root, "run"), "--apply"];
  const { status, stdout } = qcal([...args, "--json", "--targets", targets]);
  return { status, tasks: JSON.parse(stdout).tasks };
}

describe("conformance", () => {
  it("holds on Qibolab's emulator, physics included", async () => {
    expect(await faultsOf(importLab(EMULATOR).platform, true)).toEqual([]);
  });

  it("holds on Qibolab's dummy", async () => {
    expect(await faultsOf(importLab(dummyFolder()).platform, false)).toEqual([]);
  });

  it("holds for the example driver", async () => {
    const script = shippedPath("bridges", "examples", "noise_driver.py");
    const { platform } = bridgedPlatform({}, { python: undefined, script });
    expect(await faultsOf(platform.folder, false)).toEqual([]);
  });
});

it("recovers the emulator's pi pulse, frequency, T2 and T1, and writes them to its files", () => {
  const { root, lab, platform, believe } = importLab(EMULATOR);
  const read = (name: string) => JSON.parse(readFileSync(join(lab, `${name}.json`), "utf8"));
  const { configs } = read("parameters");
  const truth = configs.hamiltonian.qubits[0];
  believe({ drive_amplitude: 0.17, drive_frequency: truth.frequency + 1e6 });
  const { status } = run(join(EMULATOR, "runcard.yml"), platform, root);
  expect(status).toBe(0);

  // Half a turn under a Gaussian of 20 ns that is cut at two sigma.
  const area = 5e-9 * Math.sqrt(2 * Math.PI) * 0.9545;
  const piAmplitude = 0.5 / (configs["0/drive"].rabi_frequency * area);
  const [after, { t1, t2 }] = [read("parameters"), read("calibration").single_qubits[0]];
  const { amplitude } = after.native_gates.single_qubit[0].RX[0][1];
  // The emulator's shots cannot be seeded, so each bound is about five standard errors.
  expect(Math.abs(amplitude / piAmplitude - 1)).toBeLessThan(0.025);
  expect(Math.abs(after.configs["0/drive"].frequency - truth.frequency)).toBeLessThan(150e3);
  expect(Math.abs(t1[0] / truth.t1["0-1"] - 1)).toBeLessThan(0.13);
  expect(Math.abs(t2[0] / truth.t2["0-1"] - 1)).toBeLessThan(0.3);
});

it.each([
  ["as shipped", (text: string) => text],
  ["with every action played", (text: string) => text.replace(/^ *(needs|retry):.*\n/gm, "")],
])("completes the bring-up on the dummy %s, and updates nothing", (_, edit) => {
  const { root, lab, platform, believe } = importLab(dummyFolder());
  // The later sweeps are sized by times that the dummy cannot measure.
  believe({ t1: 20_000, t2: 10_000 });
  const files = [lab, platform].map((folder) => join(folder, "parameters.json"));
  const before = files.map((file) => readFileSync(file, "utf8"));
  const runcard = join(root, "bringup.yml");
  writeFileSync(runcard, edit(readFileSync(shippedPath("runcards", "bringup.yml"), "utf8")));
  const { status, tasks } = run(runcard, platform, root, "0,1");
  expect(status).toBe(1);
  expect(tasks.filter((task) => task.status === "failed")).toEqual([]);
  const verdicts = tasks.flatMap(({ targets }) => Object.values(targets).map((t) => t.verdict));
  expect(verdicts).toContain("bad");
  expect(verdicts).not.toContain("good");
  expect(files.map((file) => readFileSync(file, "utf8"))).toEqual(before);
});

describe("what reaches Qibolab's instrument", () => {
  async function record(
    values: object,
    schedule: (qubit: Qubit, k: number) => Schedule,
    options = {},
  ) {
    const { platform: folder, believe, notes } = recordingLab();
    believe(values);
    const platform = loadPlatform(folder);
    const qubit = new Qubit("0", platform);
    const experiment = {
      shape: [],
      timeline: (k: number) => resolveTiming(schedule(qubit, k)),
      ...{ shots: 2, relaxation: 0, averaged: true, unrolled: false, seed: "" },
      acquisition: "integration" as const,
      ...options,
    };
    const driver = await createDriver(platform);
    await driver.connect();
    const { readings } = await driver
      .execute({ experiments: [experiment], channels: channelSettings(platform), elapsed: 0 })
      .finally(() => driver.disconnect());
    return { qubit, readings, plays: notes().filter(({ event }) => event === "play") };
  }

  it("has the run's frequencies, bias, threshold, kernel, pump and filters", async () => {
    const { feedforward, feedback } = tapsOf([{ kind: "exp", amplitude: 0.1, tau: 20 }]);
    const values = {
      ...{ drive_frequency: 4.1e9, readout_frequency: 5.3e9, sweetspot: 0.25, twpa_power: 3 },
      ...{ threshold: 0.7, iq_angle: 1.2, time_of_flight: 200, kernel: [3, 4, 0, 1] },
      ...{ flux_feedforward: feedforward, flux_feedback: feedback },
    };
    const { plays } = await record(values, (qubit) => [qubit.measure({ window: 4 })]);
    const near = (value: number) => expect.closeTo(value, 6);
    expect(plays[0].configs).toMatchObject({
      "0/drive": { frequency: 4.1e9 },
      "0/probe": { frequency: 5.3e9 },
      "0/flux": { offset: 0.25, filters: [{ kind: "exp", amplitude: near(0.1), tau: near(20) }] },
      "0/acquisition": {
        threshold: 0.7,
        iq_angle: 1.2,
        delay: 200,
        kernel: [
          [0.6, 0.6, 0, 0],
          [-0.8, -0.8, -0.2, -0.2],
        ],
      },
      twpa_pump: { power: 3 },
    });
    expect(plays[0].taps).toEqual([feedforward.map(near)]);
  });

  it("has our DRAG samples at our times, and the mirrored phase", async () => {
    const { qubit, plays } = await record({ drag_beta: -0.4 }, (own) => [
      wait(10),
      own.rx({ phase: 0.5 }),
      own.measure(),
    ]);
    const { i, q } = samplePulse(qubit.rx().pulse, 1);
    const near = (values: Float64Array) => Array.from(values, (value) => expect.closeTo(value, 12));
    expect(plays[0].sequences[0]).toMatchObject([
      { channel: "0/drive", kind: "delay", duration: 10 },
      { channel: "0/drive", phase: -0.5, i: near(i), q: near(q) },
      { channel: "0/acquisition", kind: "delay", duration: 10 + i.length },
      { channel: "0/acquisition", kind: "readout" },
    ]);
  });

  it("gives back a trace with the intermediate frequency taken out", async () => {
    const values = { readout_frequency: 1.037e9 };
    const { readings } = await record(values, (qubit) => [qubit.measure({ window: 20 })], {
      acquisition: "trace",
    });
    const { i, q } = readings[0]![0]!;
    expect([...i]).toEqual(new Array(20).fill(expect.closeTo(3 / Math.SQRT2, 9)));
    expect([...q]).toEqual(new Array(20).fill(expect.closeTo(4 / Math.SQRT2, 9)));
  });

  it("has a real-time phase only on a channel's last pulse, whose own phase is then 0", async () => {
    const turned = (qubit: Qubit, k: number) => qubit.rx({ phase: 1 + k });
    const last = await record({}, (q, k) => [q.rx(), turned(q, k), q.measure()], { shape: [3] });
    expect(last.plays.map(({ sweepers }) => sweepers)).toEqual([[["relative_phase"]]]);
    expect(last.plays[0].sequences[0][1].phase).toBe(0);
    const first = await record({}, (q, k) => [turned(q, k), q.rx(), q.measure()], { shape: [3] });
    expect(first.plays[0].sequences.map(([pulse]) => pulse.phase)).toEqual([-1, -2, -3]);
  });

  it("has no real-time amplitude sweep whose step Qblox would round 2% short", async () => {
    const fine = (qubit: Qubit, k: number) => [qubit.rx({ amplitude: k / 1000 }), qubit.measure()];
    const { plays } = await record({}, fine, { shape: [3] });
    expect(plays.flatMap(({ sweepers }) => sweepers)).toEqual([]);
  });

  it("has a long tone in short pieces, under real-time sweeps", async () => {
    const spectroscopy = (qubit: Qubit, k: number) => [
      qubit.tune("drive", 4e9 + k * 1e6),
      qubit.bias(k / 10),
      qubit.square("drive", k / 100, 20_500),
      qubit.measure(),
    ];
    const { plays } = await record({}, spectroscopy, { shape: [3] });
    expect(plays.map(({ sweepers }) => sweepers)).toEqual([[["amplitude", "frequency", "offset"]]]);
    const pieces = plays[0].sequences[0].filter(({ channel }) => channel === "0/drive");
    expect(pieces.map(({ duration }) => duration)).toEqual([...new Array(19).fill(1000), 1500]);
  });
});
