import { channelSettings } from "../../platform/channel-settings.js";
import type { QubitId } from "../../platform/parameters.js";
import type { Platform } from "../../platform/platform.js";
import { channelOf } from "../../pulses/channels.js";
import type { PauliError } from "../../pulses/instructions.js";
import type { Schedule } from "../../pulses/schedule.js";
import { resolveTiming } from "../../pulses/timing.js";
import { Chip, Wiring } from "./chip.js";
import type { Program } from "./chip.js";
import { Density } from "./evolution/density.js";
import type { Device } from "./device.js";
import { EnvelopeLibrary } from "./signals/envelope.js";
import { noiseNodes } from "./evolution/noise.js";
import { Register, Space } from "./evolution/register.js";
import type { Complex } from "./readout/resonator.js";
import { emptySector } from "./evolution/sectors.js";
import { shotOf } from "./signals/shot.js";
import type { Shot } from "./signals/shot.js";
import { LEVELS } from "./evolution/transmon.js";

/** A number, or its real and imaginary part. */
export type Amplitude = number | readonly [re: number, im: number];

const parts = (value: Amplitude): readonly [number, number] =>
  typeof value === "number" ? [value, 0] : value;

/**
 * What a schedule with no measurement does to some qubits, read from the engine with no readout and
 * no shot noise. States are named by their levels in the order of the qubits, as "10", and are in
 * the frames of the drive clocks, so a virtual Z counts.
 */
export class SimulatedGate {
  private readonly shot: Shot;
  private readonly program: Program;
  private readonly space: Space;

  constructor(
    device: Device,
    platform: Platform,
    private readonly ids: readonly QubitId[],
    schedule: Schedule,
  ) {
    const rate = platform.layout.limits.sampling_rate;
    // An error that never happens records where each clock stands at the end.
    const marks = ids.map((id): PauliError => ({
      kind: "pauli_error",
      channel: channelOf(id, "drive"),
      probabilities: [0, 0, 0],
    }));
    const timeline = resolveTiming([schedule, ...marks]);
    this.shot = shotOf(timeline, channelSettings(platform), new EnvelopeLibrary(rate));
    this.program = new Chip(new Wiring(device), 0, rate).program(this.shot, ids);
    this.space = new Space(ids.length);
  }

  /** The final density matrix, by element, from a pure state; from the ground state by default. */
  from(
    state: Readonly<Record<string, Amplitude>> = { ["0".repeat(this.ids.length)]: 1 },
  ): (row: string, column?: string) => Complex {
    const density = new Density(this.space);
    const entries = Object.entries(state).map(([name, value]) => [indexOf(name), ...parts(value)]);
    for (const [row, a, b] of entries as [number, number, number][]) {
      for (const [column, c, d] of entries as [number, number, number][]) {
        density.re[density.at(row, column)] = a * c + b * d;
        density.im[density.at(row, column)] = b * c - a * d;
      }
    }
    const { re, im } = density.open(this.evolve(density.close()));
    return (row, column = row) => {
      const at = density.at(indexOf(row), indexOf(column));
      return { i: re[at]!, q: im[at]! };
    };
  }

  /** The average gate fidelity to a unitary on levels 0 and 1, with rows 00, 01, 10, 11. Leakage counts. */
  fidelity(unitary: readonly (readonly Amplitude[])[]): number {
    const size = unitary.length;
    const states = unitary.map((_, k) => indexOf(k.toString(2).padStart(this.ids.length, "0")));
    const ideal = emptySector(states);
    unitary.flat().forEach((value, k) => ([ideal.re[k], ideal.im[k]] = parts(value)));
    const rest = Array.from(this.space.places.keys()).filter((state) => !states.includes(state));

    // The slots of levels 0 and 1 are an orthogonal basis of the Hermitian operators.
    const density = new Density(this.space);
    const slots = states.flatMap((row) => states.map((column) => density.at(row, column)));
    const norms = states.flatMap((_, r) => states.map((_, c) => 2 ** bitCount(r ^ c)));
    let [overlap, kept] = [0, 0];
    slots.forEach((slot, k) => {
      const operator = new Float64Array(density.im.length);
      operator[slot] = 1;
      const actual = this.evolve(operator);
      density.open(operator).conjugate([ideal, emptySector(rest)]);
      const wanted = density.close();
      slots.forEach((at, j) => {
        overlap += (norms[j]! * wanted[at]! * actual[at]!) / norms[k]!;
        if (norms[j] === 1 && norms[k] === 1) kept += actual[at]!;
      });
    });
    return (overlap + kept) / (size * (size + 1));
  }

  private evolve(start: Float64Array): Float64Array {
    const { program, shot } = this;
    const mean = new Float64Array(start.length);
    for (const { weight, errors } of noiseNodes(program.qubits, program.drives)) {
      const cluster = program.cluster(errors);
      const register = new Register(this.space, start.slice());
      for (const step of program.steps) cluster.advance(register, step);
      for (const { owner, start: end, phase } of shot.flips.slice(-this.ids.length)) {
        cluster.site(owner).enter(register, end, phase);
        register.settle(cluster.site(owner).index);
      }
      register.rho.forEach((value, k) => (mean[k]! += weight * value));
    }
    return mean;
  }
}

function indexOf(levels: string): number {
  return [...levels].reduce((index, level, site) => index + Number(level) * LEVELS ** site, 0);
}

function bitCount(bits: number): number {
  return bits.toString(2).replaceAll("0", "").length;
}
