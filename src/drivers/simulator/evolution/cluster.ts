import type { Channel } from "../../../pulses/channels.js";
import { Coupling } from "./coupling.js";
import { Space } from "./register.js";
import type { Register } from "./register.js";
import type { Signal } from "../signals/shot.js";
import { Site } from "./site.js";
import type { Block, Step } from "../signals/steps.js";
import { RADIANS_PER_HZ_NS, ratesOf } from "./transmon.js";
import { withPulses } from "../tuning.js";
import type { TunedQubit, Volts } from "../tuning.js";

const spaces: Space[] = [];

/** Qubits that evolve together, parked at fixed biases, at one value of the quasi-static noise. */
export class Cluster {
  readonly space: Space;
  private readonly sites: ReadonlyMap<string, Site>;
  private readonly all: readonly Site[];
  private readonly coupling?: Coupling;
  /** Hz */
  private readonly parkedFrequencies: readonly number[];

  /** `errors` are those of a NoiseNode. */
  constructor(
    private readonly qubits: readonly TunedQubit[],
    private readonly parked: Volts,
    errors: readonly number[],
  ) {
    this.space = spaces[qubits.length] ??= new Space(qubits.length);
    this.parkedFrequencies = qubits.map((qubit) => qubit.frequency(parked));
    const detunings = qubits.map((_, index) => errors[2 * index] ?? 0);
    if (qubits.length > 1) this.coupling = new Coupling(this.space, qubits, parked, detunings);
    this.sites = new Map(
      qubits.map(({ id, truth }, index) => {
        const level1 = RADIANS_PER_HZ_NS * (this.parkedFrequencies[index]! + detunings[index]!);
        const levels = this.coupling?.levels(index) ?? [
          level1,
          2 * level1 + RADIANS_PER_HZ_NS * truth.anharmonicity,
        ];
        const strength = truth.drive_strength * (1 + (errors[2 * index + 1] ?? 0));
        const drive = (RADIANS_PER_HZ_NS * strength) / 2;
        return [id, new Site(id, index, ...levels, drive, ratesOf(truth))];
      }),
    );
    this.all = [...this.sites.values()];
  }

  site(id: string): Site {
    return this.sites.get(id)!;
  }

  /** A measurement is brought up to its instant. What it finds is for the caller to apply. */
  advance(register: Register, step: Step): void {
    if (step.kind === "block") return this.block(register, step);
    if (step.kind === "tone") return this.tone(register, step.tone, step.alone);
    this.coupling?.idle(register, this.all, step.at);
    if (step.kind === "flip") this.site(step.flip.owner).flip(register, step.flip);
    else this.site(step.probe.owner).idleUntil(register, step.at);
  }

  idleUntil(register: Register, time: number): void {
    this.coupling?.idle(register, this.all, time);
    for (const site of this.all) site.idleUntil(register, time);
  }

  private tone(register: Register, tone: Signal, alone: boolean): void {
    const { start, end } = tone;
    if (alone && this.coupling?.mattersOver(end - start)) {
      return this.block(register, {
        kind: "block",
        span: [start, end],
        signals: [tone],
        last: true,
      });
    }
    this.coupling?.idle(register, this.all, start, (start + end) / 2);
    this.site(tone.owner).play(register, tone);
  }

  private block(register: Register, { span, signals, last }: Block): void {
    const [from, to] = span;
    const fluxes = signals.filter(({ isFlux }) => isFlux);
    const oneLine = signals.every(({ channel }) => channel === signals[0]!.channel);
    if (this.coupling && (fluxes.length > 0 || oneLine)) {
      this.idleUntil(register, from);
      this.coupling.playAll(register, this.all, signals, span);
    } else {
      this.coupling?.idle(register, this.all, from, (from + to) / 2);
      for (const site of this.all) {
        site.playAll(register, signals, span, (playing) =>
          this.shift(site, withPulses(this.parked, playing)),
        );
      }
    }
    if (last) for (const flux of fluxes) this.tail(register, flux, to);
  }

  /** rad/ns above the parked frequency. */
  private shift({ index }: Site, volts: Volts): number {
    const frequency = this.qubits[index]!.frequency(volts);
    return RADIANS_PER_HZ_NS * (frequency - this.parkedFrequencies[index]!);
  }

  /** What a line still carries after its block is small: it acts at once, as a phase, to second order. */
  private tail(register: Register, { channel, start, envelope }: Signal, from: number): void {
    const { ends, i } = envelope;
    let [peak, area, squares] = [0, 0, 0];
    for (let run = ends.length - 1; run >= 0 && start + ends[run]! > from; run--) {
      const length = ends[run]! - Math.max(from - start, run && ends[run - 1]!);
      peak = Math.max(peak, Math.abs(i[run]!));
      area += length * i[run]!;
      squares += length * i[run]! ** 2;
    }
    if (peak === 0) return;
    const moved = (by: number) => (line: Channel) =>
      this.parked(line) + (line === channel ? by : 0);
    for (const site of this.all) {
      const above = this.shift(site, moved(peak));
      const below = this.shift(site, moved(-peak));
      const angle = ((above - below) * area + ((above + below) * squares) / peak) / (2 * peak);
      register.turn(site.index, angle, 2 * angle);
    }
  }
}
