import { InputError } from "../../../base/errors.js";
import { Density } from "./density.js";
import { forEachSlice } from "../signals/envelope.js";
import type { Playing } from "../signals/envelope.js";
import { JointHamiltonian } from "./joint-hamiltonian.js";
import { decayOver, levelOf } from "./register.js";
import type { Register, Space } from "./register.js";
import { diagonalise, excitations, exponential, multiply, transposed } from "./sectors.js";
import type { Sector } from "./sectors.js";
import type { Signal } from "../signals/shot.js";
import { beatOf, beatSteps, driveAt, phaseAt } from "./site.js";
import type { Site } from "./site.js";
import { LEVELS } from "./transmon.js";
import { withPulses } from "../tuning.js";
import type { TunedQubit, Volts } from "../tuning.js";

/** ns of coherent evolution between two applications of the decay. */
const DECAY_STEP = 8;
/** A long constant stretch is cut into no more steps than this. */
const MOST_STEPS = 32;
/** Each step of two beating tones needs an exponential of its own; this many take about a second. */
const MOST_BEAT_STEPS = 20_000;
/** rad of ZZ between two applications of the decay, and the most that a lone tone may overlook. */
const ZZ_STEP = 0.1;
const MOST_IDLE_STEPS = 256;
/** Amplitude of another bare state in an eigenstate, beyond which a drive is no longer local. */
const STRONG_MIXING = 0.05;
/** Matrix elements that the cache of flux pulses may hold. */
const MOST_CACHED = 2_000_000;

/** The undriven evolution over a run of slices. Pulses that begin alike share their first nodes. */
interface Stretch {
  readonly unitary?: readonly Sector[];
  readonly time: number;
  readonly next: Map<number, Stretch>;
}

const emptyStretch = (): Stretch => ({ time: 0, next: new Map() });

/**
 * What joins the qubits of a cluster. The register's basis is the eigenbasis at the parked biases,
 * in which the coupling is only a static ZZ. Flux pulses are evolved in the bare basis.
 */
export class Coupling {
  private readonly hamiltonian: JointHamiltonian;
  private readonly density: Density;
  private readonly toBare: Sector[];
  private readonly toDressed: Sector[];
  /** rad/ns of each eigenstate: in all, and beyond the sum of its qubits' own levels. */
  private readonly energies: number[] = [];
  private readonly zz: number[];
  private readonly strongestZz: number;
  private readonly mixed: boolean;
  private stretches = emptyStretch();
  private cached = 0;
  private readonly salts = new Map<string, number>();

  constructor(
    private readonly space: Space,
    qubits: readonly TunedQubit[],
    private readonly parked: Volts,
    detunings: readonly number[],
  ) {
    this.hamiltonian = new JointHamiltonian(space, qubits, detunings);
    this.density = new Density(space);
    this.toBare = this.hamiltonian.sectors(parked).map((sector) => {
      const vectors = diagonalise(sector);
      const { states, re } = sector;
      states.forEach((state, k) => (this.energies[state] = re[k * (states.length + 1)]!));
      return vectors;
    });
    this.toDressed = this.toBare.map(transposed);
    this.mixed = this.toBare.some(({ states, re }) =>
      re.some((value, k) => k % (states.length + 1) !== 0 && Math.abs(value) > STRONG_MIXING),
    );
    this.zz = this.energies.map((energy, state) =>
      qubits.reduce((rest, _, k) => rest - this.energies[levelOf(state, k) * LEVELS ** k]!, energy),
    );
    const computational = this.zz.filter((_, state) =>
      qubits.every((_, k) => levelOf(state, k) < 2),
    );
    this.strongestZz = Math.max(...computational.map(Math.abs));
  }

  /** rad/ns of a qubit's levels 1 and 2, with the others in 0. */
  levels(site: number): [number, number] {
    return [this.energies[LEVELS ** site]!, this.energies[2 * LEVELS ** site]!];
  }

  /** Whether a tone of this length would notice the other qubits. */
  mattersOver(time: number): boolean {
    return this.mixed || this.strongestZz * time > ZZ_STEP;
  }

  /** Lets the ZZ act up to `zzUntil`, while no qubit is taken past `until`. */
  idle(register: Register, sites: readonly Site[], until: number, zzUntil = until): void {
    const from = register.coupledUntil;
    const steps = Math.min(
      MOST_IDLE_STEPS,
      Math.floor(((this.strongestZz * (until - from)) / ZZ_STEP) * 2),
    );
    for (let step = 0; step < steps; step++) {
      // A neighbour that decays stops shifting the qubit, so the two must take turns.
      this.zzUntil(register, from + ((step + 0.5) * (until - from)) / steps);
      for (const site of sites)
        site.idleUntil(register, from + ((step + 1) * (until - from)) / steps);
    }
    this.zzUntil(register, zzUntil);
  }

  /** Evolves any tones and flux pulses with the full Hamiltonian. Every qubit has reached `from`. */
  playAll(
    register: Register,
    sites: readonly Site[],
    signals: readonly Signal[],
    [from, to]: readonly [number, number],
  ): void {
    for (const { index } of sites) register.settle(index);
    const density = this.density.open(register.rho);
    const decayUntil = (time: number): void => {
      for (const { index, rates } of sites) {
        const idle = time - register.times[index]!;
        if (idle <= 0) continue;
        density.decay(index, decayOver(rates, idle));
        register.times[index] = time;
      }
    };
    // Strang splitting: each unitary acts in the middle of its step's decay.
    let now = from;
    const evolve = (unitary: readonly Sector[], time: number): void => {
      decayUntil(now + time / 2);
      density.conjugate(unitary);
      now += time;
    };
    let stretch = this.stretches;
    const flush = (): void => {
      if (stretch.unitary) evolve(stretch.unitary, stretch.time);
      stretch = this.stretches;
    };

    density.conjugate(this.toBare);
    forEachSlice(signals, from, to, (start, end, playing) => {
      const frame = playing.find(({ track }) => !track.isFlux)?.track;
      if (frame) {
        flush();
        return this.drive(sites, playing, frame, [start, end], evolve);
      }
      for (const length of stepLengths(end - start)) {
        if (stretch.time + length > DECAY_STEP) flush();
        stretch = this.extend(stretch, playing, length);
      }
    });
    flush();
    decayUntil(to);
    density.conjugate(this.toDressed);
    density.close();
    register.coupledUntil = to;
  }

  private zzUntil(register: Register, time: number): void {
    if (time === register.coupledUntil) return;
    this.density.open(register.rho).dephase(this.zz, time - register.coupledUntil);
    this.density.close();
    register.coupledUntil = time;
  }

  private extend(stretch: Stretch, playing: readonly Playing<Signal>[], length: number): Stretch {
    // A sum with an irrational weight for each line tells slices apart, to rounding.
    let key = length;
    for (const { track, run } of playing) key += this.salt(track.channel) * track.envelope.i[run]!;
    let next = stretch.next.get(key);
    if (next) return next;

    const sectors = this.hamiltonian.sectors(withPulses(this.parked, playing));
    const unitary = sectors.map((h, k) => {
      const step = exponential(h, length);
      return stretch.unitary ? multiply(step, stretch.unitary[k]!) : step;
    });
    next = { unitary, time: stretch.time + length, next: new Map() };
    stretch.next.set(key, next);
    this.cached += this.space.dimension ** 2;
    if (this.cached > MOST_CACHED) [this.stretches, this.cached] = [emptyStretch(), 0];
    return next;
  }

  private salt(line: string): number {
    if (!this.salts.has(line)) this.salts.set(line, Math.exp(Math.sqrt(2 + this.salts.size)));
    return this.salts.get(line)!;
  }

  /** One slice with tones, in the frame of one of them, which all qubits share. */
  private drive(
    sites: readonly Site[],
    playing: readonly Playing<Signal>[],
    frame: Signal,
    [start, end]: readonly [number, number],
    evolve: (unitary: readonly Sector[], time: number) => void,
  ): void {
    const volts = withPulses(this.parked, playing);
    const unitaryAt = (time: number, length: number): Sector[] => {
      const drives = sites.map(({ id, drive }): [number, number] => {
        const [x, y] = driveAt(playing, id, frame, time);
        return [drive * x, drive * y];
      });
      return [exponential(this.hamiltonian.driven(volts, frame.frequency, drives), length)];
    };
    const quanta = this.energies.map((_, state) => excitations(this.space, state));
    this.density.dephase(quanta, phaseAt(frame, start));
    const beats = beatSteps(beatOf(playing, frame), end - start);
    if (beats > MOST_BEAT_STEPS) {
      throw new InputError(
        "the simulator cannot follow long tones of different frequencies on coupled qubits under a " +
          "flux pulse. Shorten the tones, or set a bias in place of the pulse.",
      );
    }
    const steps = Math.max(beats, stepLengths(end - start).length);
    const length = (end - start) / steps;
    const constant = beats === 1 ? unitaryAt((start + end) / 2, length) : undefined;
    for (let step = 0; step < steps; step++) {
      evolve(constant ?? unitaryAt(start + (step + 0.5) * length, length), length);
    }
    this.density.dephase(quanta, -phaseAt(frame, end));
  }
}

/** Whole steps and a rest, so that pulses of any length share their steps. */
function stepLengths(time: number): number[] {
  if (time <= DECAY_STEP) return [time];
  const step = DECAY_STEP * Math.ceil(time / (DECAY_STEP * MOST_STEPS));
  const lengths = new Array<number>(Math.floor(time / step)).fill(step);
  if (time % step > 0) lengths.push(time % step);
  return lengths;
}
