import { levelOf } from "./register.js";
import type { Space } from "./register.js";
import { emptySector, excitations } from "./sectors.js";
import type { Sector } from "./sectors.js";
import { LEVELS, RADIANS_PER_HZ_NS } from "./transmon.js";
import { repulsion } from "../tuning.js";
import type { Coupler, TunedQubit, Volts } from "../tuning.js";

interface Bond {
  readonly coupler: Coupler;
  readonly sites: readonly [number, number];
}

/** Transmons with exchange between them, in the basis of their bare levels. */
export class JointHamiltonian {
  /** The basis states by their number of excitations, which only a drive changes. */
  readonly byExcitations: number[][] = [];
  private readonly levels: number[][];
  private readonly bonds: Bond[] = [];
  /** Hz to add to each qubit's frequency. device.yml's is dressed by its neighbours; this one is bare. */
  private readonly offsets: number[];

  constructor(
    private readonly space: Space,
    private readonly qubits: readonly TunedQubit[],
    detunings: readonly number[],
  ) {
    this.levels = Array.from({ length: space.dimension }, (_, state) => {
      (this.byExcitations[excitations(space, state)] ??= []).push(state);
      return qubits.map((_, site) => levelOf(state, site));
    });
    this.offsets = [...detunings];
    qubits.forEach(({ couplers, truth }, a) => {
      for (const coupler of couplers) {
        const b = qubits.findIndex((other, k) => k > a && other.couplers.includes(coupler));
        if (b < 0) continue;
        this.bonds.push({ coupler, sites: [a, b] });
        const gap = truth.frequency - qubits[b]!.truth.frequency;
        const push = repulsion(gap, coupler.pair.coupling);
        this.offsets[a]! -= push;
        this.offsets[b]! += push;
      }
    });
  }

  /** In rad/ns, in the frame of a clock at `frame` Hz: one sector for each list of states. */
  sectors(volts: Volts, frame = 0, lists = this.byExcitations): Sector[] {
    const { qubits, offsets, levels, bonds } = this;
    const frequencies = qubits.map((qubit, k) => qubit.frequency(volts) + offsets[k]! - frame);
    const couplings = bonds.map(({ coupler }) => RADIANS_PER_HZ_NS * coupler.coupling(volts));
    return lists.map((states) => {
      const sector = emptySector(states);
      const size = states.length;
      states.forEach((state, row) => {
        const level = levels[state]!;
        const energy = qubits.reduce((sum, { truth }, k) => {
          return sum + level[k]! * frequencies[k]! + (level[k] === 2 ? truth.anharmonicity : 0);
        }, 0);
        sector.re[row * (size + 1)] = RADIANS_PER_HZ_NS * energy;
        bonds.forEach(({ sites: [a, b] }, bond) => {
          if (level[a] === 0 || level[b] === 2) return;
          const column = states.indexOf(state - LEVELS ** a + LEVELS ** b);
          const element = couplings[bond]! * Math.sqrt(level[a]! * (level[b]! + 1));
          sector.re[row * size + column] = sector.re[column * size + row] = element;
        });
      });
      return sector;
    });
  }

  /** One sector over all states. `drives` holds each qubit's <1|H|0>. */
  driven(volts: Volts, frame: number, drives: readonly (readonly [number, number])[]): Sector {
    const { dimension } = this.space;
    const sector = this.sectors(volts, frame, [this.levels.map((_, state) => state)])[0]!;
    this.levels.forEach((level, lower) => {
      drives.forEach(([x, y], site) => {
        if (level[site] === 2) return;
        const upper = lower + LEVELS ** site;
        const element = Math.sqrt(level[site]! + 1);
        sector.re[upper * dimension + lower] = sector.re[lower * dimension + upper] = element * x;
        sector.im[upper * dimension + lower] = element * y;
        sector.im[lower * dimension + upper] = -element * y;
      });
    });
    return sector;
  }
}
