import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { shippedPath } from "../../../src/base/shipped.js";
import type { Plan } from "../../../src/drivers/zurich/plan.js";
import { timingTable } from "../../../src/drivers/zurich/preview.js";
import { inputOf, setupOf, signalOf } from "../../../src/drivers/zurich/wiring.js";
import type { Experiment } from "../../../src/platform/driver.js";
import { createCatalogue } from "../../../src/protocols/catalogue.js";
import { lineOf } from "../../../src/pulses/channels.js";
import type { Channel } from "../../../src/pulses/channels.js";
import { play, wait } from "../../../src/pulses/instructions.js";
import type { Pulse } from "../../../src/pulses/pulse.js";
import type { Timeline } from "../../../src/pulses/schedule.js";
import { pointCount } from "../../../src/pulses/sweep.js";
import { samplePulse } from "../../../src/pulses/waveform.js";
import { loadPlan } from "../../../src/runcard/load.js";
import { previewShot } from "../../../src/runcard/preview.js";
import type { ShotPreview } from "../../../src/runcard/preview.js";
import { experiment, FAMILIES, rack } from "../../drivers/zurich/support.js";
import { askPeer } from "../python.js";
import "./laboneq.js";

type Burst = { start: number; i: number[]; q: number[] };
type Simulated = {
  ports: Record<string, Burst[]>;
  settings: Record<string, { offsets: Record<number, number>; delays: number[] }>;
};

/** ns that LabOne Q's SeqC holds a UHFQA back, for the DIO trigger that reaches an HDAWG later. */
const DIO_SKEW = 128 / 1.8 - 32 / 2.4;

/** The first sweep of each action of the bring-up and the verification, cut to three points. */
async function runcardSweeps(platform: string) {
  const verification = shippedPath("runcards", "verification");
  const files = readdirSync(verification).map((file) => join(verification, file));
  const sweeps: [string, Experiment][] = [];
  for (const file of [shippedPath("runcards", "bringup.yml"), ...files]) {
    const plan = await loadPlan(file, { catalogue: createCatalogue(), platform, targets: [0] });
    for (const action of plan.actions) {
      const shot = await previewShot(action, action.targets[0]!, plan.platform, {});
      const whole = (shot as ShotPreview).experiment;
      const last = pointCount(whole.shape) - 1;
      const points = [...new Set([Math.ceil(last / 2), 0, last])];
      const timeline = (point: number) => whole.timeline(points[point]!);
      sweeps.push([action.id, { ...whole, shape: [points.length], timeline, shots: 1 }]);
    }
  }
  return sweeps;
}

/** A timeline's pulses in order, with the phase shifts before each folded in. */
function pulsesOf({ events }: Timeline) {
  const shifts = new Map<Channel, number>();
  return events.flatMap(({ start, instruction }) => {
    if (instruction.kind === "shift_phase") {
      shifts.set(instruction.channel, (shifts.get(instruction.channel) ?? 0) + instruction.phase);
    }
    if (instruction.kind !== "play" && instruction.kind !== "measure") return [];
    const { channel, pulse } = instruction;
    const phase = (pulse.phase ?? 0) + (shifts.get(channel) ?? 0);
    // LabOne Q's samples are the textbook's, but for the sign of beta, which is that of labs' files.
    const beta = "beta" in pulse ? { beta: -pulse.beta! } : {};
    return [{ channel, start, pulse: { ...pulse, phase, ...beta } as Pulse }];
  });
}

/** The largest difference, sample by sample, between the simulated ports and the timing table. */
function mismatch(plan: Plan, timelines: Timeline[], { ports }: Simulated) {
  const { family, feedlines } = plan.wiring;
  const table = timingTable(plan).filter(({ shape }) => shape !== "window");
  const readouts = table.filter(({ channel }) => channel === "0/readout");
  const triggers = ports[inputOf("0/readout")]!;
  expect(triggers).toHaveLength(readouts.length / plan.runs);
  let worst = 0;
  for (const channel of new Set(table.map((row) => row.channel as Channel))) {
    const isReadout = feedlines.has(channel);
    const rate = isReadout ? family.readoutRate : family.controlRate;
    const skew = family.analyser === "UHFQA" && !isReadout ? DIO_SKEW : 0;
    const found = new Map<number, [number, number]>();
    for (const { start, i, q } of ports[signalOf(channel)]!) {
      i.forEach((real, k) => found.set(Math.round(start * rate) + k, [real, q[k]!]));
    }
    for (const [point, timeline] of timelines.slice(0, timelines.length / plan.runs).entries()) {
      const first = readouts.findIndex((row) => row.point === point);
      const origin = triggers[first]!.start - readouts[first]!.start - skew;
      const rows = table.filter((row) => row.point === point && row.channel === channel);
      const pulses = pulsesOf(timeline).filter((own) => own.channel === channel);
      expect(rows.map(({ duration }) => duration)).toEqual(pulses.map((p) => p.pulse.duration));
      for (const [index, { start, amplitude }] of rows.entries()) {
        const { pulse } = pulses[index]!;
        if (pulse.shape === "square") expect(amplitude).toBe(pulse.amplitude);
        const { i, q } = samplePulse(pulse, rate);
        i.forEach((real, k) => {
          const sample = Math.round((origin + start) * rate) + k;
          const [foundI, foundQ] = found.get(sample) ?? [0, 0];
          found.delete(sample);
          // A tone has its carrier in its samples.
          const error = isReadout
            ? Math.hypot(foundI, foundQ) - Math.hypot(real, q[k]!)
            : Math.hypot(foundI - real, foundQ - q[k]!);
          worst = Math.max(worst, Math.abs(error));
        });
      }
    }
    for (const [i, q] of found.values()) worst = Math.max(worst, Math.hypot(i, q));
  }
  return worst;
}

describe.each(FAMILIES)("LabOne Q's simulated output on %s", (name) => {
  const { qubit, driver, plans, job } = rack(name, {
    drag_beta: 0.5,
    iq_angle: 0.7,
    threshold: 0.02,
  });
  const chirp: Pulse = {
    shape: "chirp",
    amplitude: 0.4,
    duration: 50,
    start_frequency: 0,
    end_frequency: 40e6,
  };
  const own: [string, Experiment][] = [
    [
      "a grid of lengths and phases, with flux and two readouts",
      experiment([3, 2], ([length, phase]) => [
        qubit.rx90({ duration: 20 + 7.5 * length! }),
        qubit.square("flux", -0.2, 22.5),
        qubit.rz(0.3),
        qubit.rx({ phase: phase! + 0.5 }),
        qubit.measure(),
        wait(12.5),
        play("0/drive", chirp),
        qubit.measure(),
      ]),
    ],
    [
      "amplitudes inside lengths",
      experiment([2, 3], ([length, amplitude]) => [
        qubit.rx({ duration: 30 + 10 * length!, amplitude: 0.2 * amplitude! - 0.1 }),
        qubit.measure(),
      ]),
    ],
    [
      "delays on two axes",
      experiment([2, 3], ([a, b]) => [
        qubit.rx90(),
        wait(2.5 * a!),
        qubit.rx90(),
        wait(7.5 * b!),
        qubit.measure(),
      ]),
    ],
  ];
  const cases = new Map<string, { plan: Plan; timelines: Timeline[]; simulated?: Simulated }[]>();

  beforeAll(async () => {
    for (const [id, sweep] of [...own, ...(await runcardSweeps(name))]) {
      let next = 0;
      const parts = plans(sweep).map((plan) => {
        const length = plan.points.length * plan.program.sequences.length;
        return { plan, timelines: Array.from({ length }, () => sweep.timeline(next++)) };
      });
      cases.set(id, parts);
    }
    const parts = [...cases.values()].flat();
    const answers = askPeer<Simulated[]>("zurich", join(import.meta.dirname, "simulate.py"), {
      setup: setupOf(driver.wiring),
      uploads: parts.map(({ plan }) => plan.firstRun),
    });
    parts.forEach((part, index) => (part.simulated = answers[index]));
  });

  it("has every pulse of the timing table at its sample, with its length and its values", () => {
    expect(cases.size).toBeGreaterThanOrEqual(18);
    for (const [id, parts] of cases) {
      for (const { plan, timelines, simulated } of parts) {
        expect.soft(mismatch(plan, timelines, simulated!), id).toBeLessThan(1e-4);
      }
    }
  });

  it("keeps the schedule's own times up to the first readout, with flux 10 ns later", () => {
    for (const { plan, timelines } of [...cases.values()].flat()) {
      const table = timingTable(plan).filter(({ shape }) => shape !== "window");
      for (const [point, timeline] of timelines.entries()) {
        const pulses = pulsesOf(timeline);
        const readout = pulses.find(({ channel }) => channel === "0/readout")!;
        const rows = table.filter((row) => row.point === point);
        const lead = rows.find(({ channel }) => channel === "0/readout")!.start - readout.start;
        for (const { channel, start } of pulses.filter((own) => own.start < readout.start + 1000)) {
          const [row] = rows.splice(
            rows.findIndex((row) => row.channel === channel),
            1,
          );
          expect(row!.start).toBeCloseTo(start + lead + (lineOf(channel) === "flux" ? 10 : 0), 6);
        }
      }
    }
  });

  it("parks the idle flux lines, and opens the window after the flight and the smearing", () => {
    const { settings } = cases.get("rabi")![0]!.simulated!;
    const first = name === "zurich-hdawg" ? 4 : 0;
    const biases = { [first]: 0.05, [first + 1]: -0.08, [first + 2]: 0.1 };
    expect(settings.hdawg!.offsets).toMatchObject(biases);
    expect((settings.uhfqa ?? settings.shfqc)!.delays[0]).toBeCloseTo(220e-9, 12);
  });

  it.runIf(name === "zurich-hdawg")("holds an idle mixer's offsets", () => {
    const { settings } = cases.get("resonator")![0]!.simulated!;
    expect(settings.hdawg!.offsets).toMatchObject({ 0: 0.01, 1: -0.02 });
  });

  it("reads a looped-back tone with its amplitude and phase, turned for the threshold", async () => {
    onTestFinished(() => driver.disconnect());
    const tone = { ...qubit.measure(), pulse: { ...qubit.measure().pulse, phase: -0.4 } };
    const loopedBack = async (acquisition: Experiment["acquisition"]) => {
      const sweep = experiment([], () => [tone], { acquisition });
      const files = await driver.previewFiles(job(sweep));
      const waves = Object.entries<Burst>(JSON.parse(files["waveforms.json"]!).waveforms);
      // A UHFQA has a file for each of I and Q.
      const [signal, weights] = [/pulse_0/, /kernel/].map((pattern) => {
        const [whole, across] = waves.filter(([file]) => pattern.test(file)).sort();
        return whole && { i: whole[1].i, q: across ? across[1].i : whole[1].q };
      });
      return { plan: plans(sweep)[0]!, signal: signal!, weights: weights! };
    };
    const rate = driver.wiring.family.readoutRate;
    // Both controllers upload the conjugate of the compiled weights.
    const sum = ({ signal, weights }: Awaited<ReturnType<typeof loopedBack>>) => {
      const [i, q] = [signal.i.slice(20 * rate), signal.q.slice(20 * rate)];
      return {
        i: [weights.i.reduce((total, w, k) => total + w * i[k]! + weights.q[k]! * q[k]!, 0)],
        q: [weights.i.reduce((total, w, k) => total + w * q[k]! - weights.q[k]! * i[k]!, 0)],
      };
    };

    // The line's phase is the schedule's, mirrored.
    const integration = await loopedBack("integration");
    const trace = await loopedBack("trace");
    for (const reading of [
      integration.plan.recorder.result({ m0_0: sum(integration) })[0]![0]!,
      trace.plan.recorder.result({ m0_0: trace.signal })[0]![0]!,
    ]) {
      expect(Array.from(reading.i).at(-1)).toBeCloseTo(0.1 * Math.cos(0.4), 4);
      expect(Array.from(reading.q!).at(-1)).toBeCloseTo(0.1 * Math.sin(0.4), 4);
    }
    const decision = await loopedBack("discrimination");
    const threshold = decision.plan.upload.signals[inputOf("0/readout")]!.threshold as number;
    expect(sum(decision).i[0]! / threshold).toBeCloseTo((0.1 * Math.cos(0.4 + 0.7)) / 0.02, 3);
  });
});
