import { Pair } from "../../platform/pair.js";
import type { NativeGate } from "../../platform/pair.js";
import type { Platform } from "../../platform/platform.js";
import type { Qubit } from "../../platform/qubit.js";
import { durationOf } from "../../pulses/instructions.js";
import type { Instruction, Play } from "../../pulses/instructions.js";
import { together } from "../../pulses/schedule.js";
import type { Schedule, Step } from "../../pulses/schedule.js";
import { resolveTiming } from "../../pulses/timing.js";

/** A virtual Z, a turn about x, and another virtual Z, each in quarter turns. */
export interface Rotation {
  readonly before: number;
  readonly turn: number;
  readonly after: number;
}

/** One step of a circuit. A wire is an index into the register's qubits. */
export type Gate =
  | { readonly wire: number; readonly rotation: Rotation }
  | { readonly wire: number; readonly instruction: Instruction }
  | { readonly wires: readonly [number, number]; readonly native: NativeGate };

/** What one qubit has played since the last two-qubit gate, and the Z that it still owes. */
interface Lane {
  instructions: Instruction[];
  /** Quarter turns, paid as the phase of later pulses. */
  frame: number;
  /** rad that two-qubit gates have put on the drive's clock. */
  shift: number;
}

interface CachedGate {
  readonly pair: Pair;
  readonly pulses: Schedule;
  readonly duration: number;
}

const QUARTER = Math.PI / 2;

/** Turns circuits into schedules of native pulses. Equal pulses are one object, for drivers' caches. */
export class Register {
  /** By wire, then pi/2 or pi, then axis. */
  private readonly pulses: Map<number, Play>[][];
  private readonly gates = new Map<string, CachedGate>();
  private readonly readout: Schedule;

  constructor(
    readonly qubits: readonly Qubit[],
    private readonly platform: Platform,
    readonly measured: readonly Qubit[] = qubits,
  ) {
    this.pulses = qubits.map(() => [new Map<number, Play>(), new Map<number, Play>()]);
    this.readout = together(...measured.map((qubit) => qubit.measure()));
  }

  /** The circuit from the start of a shot, then the readout. */
  compile(circuit: readonly Gate[]): Schedule {
    const lanes = this.qubits.map((): Lane => ({ instructions: [], frame: 0, shift: 0 }));
    const steps: Step[] = [];
    let time = 0;
    for (const gate of circuit) {
      if ("rotation" in gate) this.rotate(lanes[gate.wire]!, gate.wire, gate.rotation);
      else if ("instruction" in gate) lanes[gate.wire]!.instructions.push(gate.instruction);
      else {
        time += flush(lanes, steps);
        const { pair, pulses, duration } = this.native(gate.native, gate.wires);
        steps.push(pulses);
        const pairLanes = gate.wires.map((wire) => lanes[wire]!);
        correct(pair, gate.native, pairLanes, time);
        time += duration;
      }
    }
    flush(lanes, steps);
    steps.push(this.readout);
    return steps;
  }

  private rotate(lane: Lane, wire: number, { before, turn, after }: Rotation): void {
    if (turn !== 0 && turn !== 1 && turn !== 2) {
      // Any other angle is a virtual Z between two pi/2 pulses, so that only calibrated pulses play.
      this.rotate(lane, wire, { before: before + 1, turn: 1, after: turn + 2 });
      this.rotate(lane, wire, { before: 0, turn: 1, after: after + 1 });
      return;
    }
    lane.frame = (lane.frame + before) % 4;
    if (turn > 0) lane.instructions.push(this.pulse(wire, turn, (4 - lane.frame) % 4));
    lane.frame += after;
  }

  private pulse(wire: number, turn: number, axis: number): Play {
    const cache = this.pulses[wire]![turn - 1]!;
    let pulse = cache.get(axis);
    if (!pulse) {
      const qubit = this.qubits[wire]!;
      const phase = axis * QUARTER;
      pulse = turn === 1 ? qubit.rx90({ phase }) : qubit.rx({ phase });
      cache.set(axis, pulse);
    }
    return pulse;
  }

  private native(native: NativeGate, wires: readonly number[]): CachedGate {
    const key = `${native} ${wires[0]} ${wires[1]}`;
    let gate = this.gates.get(key);
    if (!gate) {
      const ids = wires.map((wire) => this.qubits[wire]!.id);
      const pair = new Pair(ids, this.platform);
      const pulses = pair.pulses(native);
      gate = { pair, pulses, duration: resolveTiming(pulses).duration };
      this.gates.set(key, gate);
    }
    return gate;
  }
}

/** Plays what the lanes hold, side by side, and gives the time that it takes. */
function flush(lanes: readonly Lane[], steps: Step[]): number {
  const waiting = lanes.map((lane) => lane.instructions).filter(({ length }) => length > 0);
  for (const lane of lanes) lane.instructions = [];
  if (waiting.length === 0) return 0;
  steps.push(waiting.length === 1 ? waiting[0]! : together(...waiting));
  const lengths = waiting.map((lane) => lane.reduce((sum, step) => sum + durationOf(step), 0));
  return Math.max(...lengths);
}

/** The gate's virtual Z. After an iSWAP each qubit also owes what the other owed before. */
function correct(pair: Pair, native: NativeGate, lanes: readonly Lane[], start: number): void {
  const phases = pair.phases(native, start);
  const owed = lanes.map(({ frame, shift }) => ({ frame, shift }));
  if (native === "iSWAP") owed.reverse();
  lanes.forEach((lane, index) => {
    const phase = phases[index]! + (owed[index]!.shift - lane.shift);
    lane.frame = owed[index]!.frame;
    lane.shift += phase;
    if (phase !== 0) lane.instructions.push(pair.qubits[index]!.rz(phase));
  });
}
