import { describe, expect, it } from "vitest";
import { Random } from "../../src/base/random.js";
import { channelSettings } from "../../src/platform/channel-settings.js";
import { Qubit } from "../../src/platform/qubit.js";
import { lineOf, ownerOf } from "../../src/pulses/channels.js";
import { wait } from "../../src/pulses/instructions.js";
import { together } from "../../src/pulses/schedule.js";
import { resolveTiming } from "../../src/pulses/timing.js";
import { samplePulse } from "../../src/pulses/waveform.js";
import { randomDevice, randomPair, simulated } from "../support/simulator.js";
import { askQutip } from "./qutip.js";

/** The largest difference in any final population, for each case. */
function differences(cases) {
  const questions = cases.map(({ device, platform, schedule }) => {
    const { events, duration } = resolveTiming(schedule);
    const settings = channelSettings(platform);
    const pulses = events
      .filter(({ instruction }) => instruction.kind === "play")
      .map(({ start, instruction: { channel, pulse } }) => {
        const { i, q } = samplePulse(pulse, 1);
        const clock = lineOf(channel) === "flux" ? null : settings.get(channel).frequency;
        return { site: Number(ownerOf(channel)), start, clock, i: [...i], q: [...q] };
      });
    const coupling = device.pairs["0-1"]?.coupling ?? 0;
    return { kind: "schedule", qubits: Object.values(device.qubits), coupling, pulses, duration };
  });
  return askQutip(questions).map(({ values }, index) => {
    const { device, gate, schedule } = cases[index];
    const ids = Object.keys(device.qubits);
    const rho = gate(ids, schedule).from();
    const name = (state) => state.toString(3).padStart(ids.length, "0");
    return Math.max(...values.map((value, state) => Math.abs(value - rho(name(state)).i)));
  });
}

const randomRotation = (random, qubit) =>
  qubit.rx({
    amplitude: random.uniform(0.05, 0.6),
    duration: 8 + random.integer(33),
    phase: random.uniform(0, 2 * Math.PI),
    beta: random.uniform(-1, 1),
  });

const seeds = (count) => Array.from({ length: count }, (_, seed) => new Random("qutip", seed));

describe("the simulator beside QuTiP's mesolve", () => {
  it("agrees to 1e-4 on random three-level schedules with decay, detuning, DRAG and flux", () => {
    const cases = seeds(16).map((random) => {
      const t1 = random.uniform(300, 3000);
      const description = randomDevice(random, { t1, t2: t1, thermal_population: 0.05 });
      const drive_frequency = description.qubits[0].frequency + random.uniform(-20e6, 20e6);
      const setup = simulated(description, { beliefs: { qubits: { 0: { drive_frequency } } } });
      const qubit = new Qubit("0", setup.platform);
      const flux = () => qubit.square("flux", random.uniform(-0.1, 0.1), 5 + random.integer(30));
      const steps = [
        () => randomRotation(random, qubit),
        () => randomRotation(random, qubit),
        () => qubit.rx12({ phase: random.uniform(0, 6) }),
        () => qubit.square("drive", random.uniform(0, 0.5), 100 + random.integer(100)),
        () => wait(random.integer(200)),
        flux,
        () => together(randomRotation(random, qubit), [wait(3), flux()]),
        () => together(randomRotation(random, qubit), qubit.rx12()),
      ];
      const middle = Array.from({ length: 6 }, () => steps[random.integer(steps.length)]());
      return { ...setup, schedule: [qubit.rx90(), ...middle, qubit.rx90()] };
    });
    expect(Math.max(...differences(cases))).toBeLessThan(1e-4);
  });

  /** A pair with a fixed exchange, and the flux amplitudes of its two crossings. */
  function fixedPair(random, coupling) {
    const { qubits } = randomPair(random, { t1: 10_000, t2: 8000 });
    const setup = simulated({ qubits, pairs: { "0-1": { coupling, coupler_flux_per_volt: 0 } } });
    const { cz_amplitude, iswap_amplitude } = setup.platform.parameters.pairs["0-1"];
    const [low, high] = ["0", "1"].map((id) => new Qubit(id, setup.platform));
    return { setup, low, high, crossings: [cz_amplitude, iswap_amplitude] };
  }

  it("agrees to 1e-3 on pairs that exchange, leak, idle under ZZ and are driven under flux", () => {
    const cases = seeds(6).map((random, index) => {
      const { setup, low, high, crossings } = fixedPair(random, random.uniform(3e6, 6e6));
      const both = () => together(low.rx90({ phase: random.uniform(0, 6) }), high.rx90());
      const amplitude = crossings[index % 2] + random.uniform(-0.002, 0.002);
      const flux = high.square("flux", amplitude, 10 + random.integer(80));
      const middle = index % 3 === 0 ? together(flux, low.rx90()) : flux;
      return { ...setup, schedule: [both(), middle, wait(random.integer(1500)), both()] };
    });
    expect(Math.max(...differences(cases))).toBeLessThan(1e-3);
  });
});
