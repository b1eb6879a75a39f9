import { shippedPath } from "../../src/base/shipped.js";
import { Random } from "../../src/base/random.js";
import { readDevice } from "../../src/drivers/simulator/device-file.js";
import { EnvelopeLibrary } from "../../src/drivers/simulator/signals/envelope.js";
import { noiseNodes } from "../../src/drivers/simulator/evolution/noise.js";
import { shotOf } from "../../src/drivers/simulator/signals/shot.js";
import { loadPlatform } from "../../src/platform/load.js";
import { Qubit } from "../../src/platform/qubit.js";
import { together } from "../../src/pulses/schedule.js";
import type { Schedule } from "../../src/pulses/schedule.js";
import { arange, linspace } from "../../src/pulses/sweep.js";
import { resolveTiming } from "../../src/pulses/timing.js";
import { samplePulse } from "../../src/pulses/waveform.js";
import { askQutip } from "../../test/peers/qutip.js";
import { randomPair, simulated } from "../../test/support/simulator.js";
import { medianSeconds } from "../harness.js";
import type { BenchCase, Row } from "../harness.js";

type Setup = ReturnType<typeof simulated>;

/** The most by which the two programs' populations may differ. */
const AGREEMENT = 2e-3;

/** Seconds for the driver to play the schedules, readout and shot noise included. */
function timeSweep({ play }: Setup, schedules: Schedule[]): Promise<number> {
  const timelines = schedules.map((schedule) => resolveTiming(schedule));
  return medianSeconds(() =>
    play({
      shape: [timelines.length],
      timeline: (point) => timelines[point]!,
      shots: 512,
      relaxation: 1e6,
      acquisition: "discrimination",
      averaged: true,
      unrolled: false,
      seed: "bench",
    }),
  );
}

function row(work: string, ours: number[], seconds: number, question: object, least?: number): Row {
  const theirs = askQutip([question])[0]!;
  const gap = Math.max(...ours.map((value, k) => Math.abs(value - theirs.values[k]!)));
  const ratio = theirs.seconds / seconds;
  return {
    work,
    measured:
      `${ratio.toFixed(0)}x (${seconds.toFixed(3)} s, QuTiP ${theirs.seconds.toFixed(2)} s), ` +
      `populations within ${gap.toExponential(0)}`,
    ...(least && { target: `${least}x`, met: ratio >= least && gap < AGREEMENT }),
  };
}

async function noisyRabi(): Promise<Row> {
  const platform = loadPlatform(shippedPath("platforms", "quanlse-rabi"));
  const setup = simulated(readDevice(platform), { qubit: platform.parameters.qubits[0] });
  const qubit = new Qubit("0", setup.platform);
  const amplitudes = [...linspace(0, 0.4, 40)];
  const pulses = amplitudes.map((amplitude) => qubit.rx({ amplitude }));
  const seconds = await timeSweep(
    setup,
    pulses.map((pulse) => [pulse, qubit.measure()]),
  );

  // QuTiP gets the same quadrature, which spares it a trajectory for every shot.
  const truth = setup.device.qubits[0]!;
  const { drives } = shotOf(resolveTiming(pulses.slice(-1)), new Map(), new EnvelopeLibrary(1));
  const nodes = noiseNodes([{ id: "0", truth }], drives);
  const shape = [...samplePulse(qubit.rx({ amplitude: 1 }).pulse, 1).i];
  const ours = pulses.map((pulse) => setup.gate(["0"], [pulse]).from()("1").i);
  const question = { kind: "noisy_rabi", qubits: [truth], amplitudes, shape, nodes };
  return row("40-point noisy Rabi, beside mesolve", ours, seconds, question, 100);
}

async function chevron(): Promise<Row[]> {
  const coupling = 12e6;
  const { qubits } = randomPair(new Random("chevron"));
  const setup = simulated({ qubits, pairs: { "0-1": { coupling, coupler_flux_per_volt: 0 } } });
  const [low, high] = ["0", "1"].map((id) => new Qubit(id, setup.platform)) as [Qubit, Qubit];
  const crossing = setup.platform.parameters.pairs["0-1"]!.cz_amplitude!;
  const amplitudes = [...linspace(crossing - 0.02, crossing + 0.02, 50)];
  const durations = [...arange(2, 82, 2)];
  const pulses = amplitudes.flatMap((a) => durations.map((time) => high.square("flux", a, time)));
  const excite = together(low.rx(), high.rx());
  const measure = together(low.measure(), high.measure());
  const seconds = await timeSweep(
    setup,
    pulses.map((pulse) => [excite, pulse, measure]),
  );

  const ours = pulses.map((pulse) => {
    const rho = setup.gate(["0", "1"], [pulse]).from({ "11": 1 });
    return rho("10").i + rho("11").i + rho("12").i;
  });
  const truths = Object.values(setup.device.qubits);
  const question = { kind: "chevron", qubits: truths, coupling, amplitudes, durations };
  return [
    row(
      "50 x 40 chevron, beside a mesolve a point",
      ours,
      seconds,
      { ...question, shared: false },
      30,
    ),
    row("the same, beside a mesolve an amplitude", ours, seconds, { ...question, shared: true }),
  ];
}

export const measure: BenchCase["measure"] = async () => [await noisyRabi(), ...(await chevron())];
