import { forEachSlice } from "../signals/envelope.js";
import type { Envelope, Playing } from "../signals/envelope.js";
import { decay, decayOver } from "./register.js";
import type { Register } from "./register.js";
import type { Flip, Signal } from "../signals/shot.js";
import { hold, identityPropagator, isLong, RADIANS_PER_HZ_NS, repeat, SLOTS } from "./transmon.js";
import type { Hamiltonian, Rates } from "./transmon.js";

/** A propagator costs nine states, so a pulse earns one only when it comes back. */
const USES_BEFORE_PROPAGATOR = 3;
/** rad that two tones of different frequency may beat within one step. */
const BEAT_STEP = 0.02;

/** What tones add up to at `time`, in the frame of a clock that started with `frame`. */
export function driveAt(
  playing: readonly Playing<Signal>[],
  owner: string,
  frame: Signal,
  time: number,
): [x: number, y: number] {
  let [x, y] = [0, 0];
  for (const { track, run } of playing) {
    if (track.owner !== owner || track.isFlux) continue;
    const angle = phaseAt(track, time) - phaseAt(frame, time);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    x += cos * track.envelope.i[run]! - sin * track.envelope.q[run]!;
    y += sin * track.envelope.i[run]! + cos * track.envelope.q[run]!;
  }
  return [x, y];
}

export function phaseAt({ phase, frequency, start }: Signal, time: number): number {
  return phase - RADIANS_PER_HZ_NS * frequency * (time - start);
}

/** rad/ns at which the fastest tone turns in this frame. */
export function beatOf(playing: readonly Playing<Signal>[], frame: Signal): number {
  let beat = 0;
  for (const { track } of playing) {
    if (!track.isFlux) beat = Math.max(beat, Math.abs(track.frequency - frame.frequency));
  }
  return RADIANS_PER_HZ_NS * beat;
}

/** Into how many steps a time must be cut for the tones to be constant in each. */
export function beatSteps(beat: number, time: number): number {
  return Math.max(1, Math.ceil((beat * time) / BEAT_STEP));
}

/** One qubit of a register, parked at fixed biases, and all that acts on it alone. */
export class Site {
  private readonly pulses = new WeakMap<
    Envelope,
    { frequency: number; uses: number; propagator?: Float64Array }
  >();

  constructor(
    readonly id: string,
    readonly index: number,
    /** rad/ns; the energies of levels 1 and 2, and <1|H|0> at amplitude 1. */
    readonly level1: number,
    readonly level2: number,
    readonly drive: number,
    readonly rates: Rates,
  ) {}

  idleUntil(register: Register, time: number): void {
    const idle = time - register.times[this.index]!;
    if (idle <= 0) return;
    decay(register.rho, register.space.axes[this.index]!, decayOver(this.rates, idle));
    register.turn(this.index, this.level1 * idle, this.level2 * idle);
    register.times[this.index] = time;
  }

  /** One pulse, with nothing else on this qubit. Its phase is a change of frame. */
  play(register: Register, tone: Signal): void {
    const { envelope, frequency } = tone;
    let known = this.pulses.get(envelope);
    if (known?.frequency !== frequency) this.pulses.set(envelope, (known = { frequency, uses: 0 }));

    const worthKeeping =
      ++known.uses > USES_BEFORE_PROPAGATOR ||
      register.rho.length > SLOTS ||
      (envelope.ends.length === 1 &&
        isLong(this.hamiltonian(frequency), this.rates, envelope.duration));
    if (worthKeeping) known.propagator ??= this.evolve(identityPropagator(), tone);

    this.enter(register, tone.start, tone.phase);
    if (known.propagator) register.apply(this.index, known.propagator);
    else this.evolve(register.settle(this.index), tone);
    this.leave(register, tone.end, phaseAt(tone, tone.end));
  }

  private evolve(states: Float64Array, { envelope, frequency }: Signal): Float64Array {
    const h = this.hamiltonian(frequency);
    envelope.ends.forEach((end, run) => {
      h.x = this.drive * envelope.i[run]!;
      h.y = this.drive * envelope.q[run]!;
      hold(states, h, this.rates, end - (run && envelope.ends[run - 1]!));
    });
    return states;
  }

  /** Any tones and flux at once. `shift` gives what the flux adds to the frequency, in rad/ns. */
  playAll(
    register: Register,
    signals: readonly Signal[],
    [from, to]: readonly [number, number],
    shift: (playing: readonly Playing<Signal>[]) => number,
  ): void {
    forEachSlice(signals, from, to, (start, end, playing) => {
      const detuning = shift(playing);
      const frame = playing.find(({ track }) => track.owner === this.id && !track.isFlux)?.track;
      if (!frame) {
        const angle = detuning * (end - start);
        return register.turn(this.index, angle, 2 * angle);
      }
      this.enter(register, start, phaseAt(frame, start));
      const alone = register.rho.length === SLOTS;
      const states = alone ? register.settle(this.index) : identityPropagator();
      const h = this.hamiltonian(frame.frequency - detuning / RADIANS_PER_HZ_NS);
      const own = playing.filter(({ track }) => track.owner === this.id && !track.isFlux);
      this.holdTones(states, h, own, frame, [start, end]);
      if (!alone) register.apply(this.index, states);
      this.leave(register, end, phaseAt(frame, end));
    });
  }

  /** Random Pauli errors on levels 0 and 1. Each also destroys the coherence with level 2. */
  flip(register: Register, { start, phase, probabilities: [x, y, z] }: Flip): void {
    const map = new Float64Array(SLOTS * SLOTS);
    const [swap, none] = [x + y, 1 - x - y - z];
    const diagonal = [
      1 - swap,
      none - x + y - z,
      none,
      none + x - y - z,
      1 - swap,
      none,
      none,
      none,
      1,
    ];
    diagonal.forEach((share, slot) => (map[slot * (SLOTS + 1)] = share));
    map[4] = map[4 * SLOTS] = swap;
    this.enter(register, start, phase);
    register.apply(this.index, map);
    this.leave(register, start, phase);
  }

  /** Into the frame of a clock that has this phase at this time. */
  enter(register: Register, time: number, phase: number): void {
    this.idleUntil(register, time);
    register.turn(this.index, phase, 2 * phase);
  }

  leave(register: Register, time: number, phase: number): void {
    register.turn(this.index, -phase, -2 * phase);
    register.times[this.index] = Math.max(time, register.times[this.index]!);
  }

  /** Constant tones. Two of them repeat with their beat, so one period serves for all. */
  private holdTones(
    states: Float64Array,
    h: Hamiltonian,
    tones: readonly Playing<Signal>[],
    frame: Signal,
    [start, end]: readonly [number, number],
  ): void {
    const beat = beatOf(tones, frame);
    const follow = (target: Float64Array, time: number): Float64Array => {
      const steps = beatSteps(beat, time);
      for (let step = 0; step < steps; step++) {
        const [x, y] = driveAt(tones, this.id, frame, start + ((step + 0.5) * time) / steps);
        h.x = this.drive * x;
        h.y = this.drive * y;
        hold(target, h, this.rates, time / steps);
      }
      return target;
    };
    const period = (2 * Math.PI) / beat;
    const periods = Math.floor((end - start) / period);
    const periodic = tones.length === 2 && periods > SLOTS;
    if (periodic) repeat(states, follow(identityPropagator(), period), periods);
    follow(states, end - start - (periodic ? periods * period : 0));
  }

  private hamiltonian(clockFrequency: number): Hamiltonian {
    const clock = RADIANS_PER_HZ_NS * clockFrequency;
    return { level1: this.level1 - clock, level2: this.level2 - 2 * clock, x: 0, y: 0 };
  }
}
