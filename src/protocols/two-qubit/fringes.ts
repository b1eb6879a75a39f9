import type { GateOverrides, NativeGate, Pair } from "../../platform/pair.js";
import { wait } from "../../pulses/instructions.js";
import { together } from "../../pulses/schedule.js";
import type { Schedule } from "../../pulses/schedule.js";
import { resolveTiming } from "../../pulses/timing.js";
import type { Context } from "../context.js";
import type { Tables } from "../dataset.js";
import type { Numbers } from "../figures.js";
import type { CommonParameters, ValuesOf } from "../parameters.js";
import { prefixedRange } from "../shared/ranges.js";

export const THETAS = prefixedRange("theta", "rad", "angle of the last pulse");

export type FringeValues = ValuesOf<typeof THETAS.parameters> & CommonParameters;

/** What may differ between the gates that are tried. `idle` and `ratio` make a sudden net zero. */
export const SETTINGS = ["amplitude", "duration", "ratio", "idle", "repetitions"] as const;
export type Setting = (typeof SETTINGS)[number];
export type Settings = Partial<Record<Setting, number>>;

export interface Trials {
  readonly pair: Pair;
  readonly native: NativeGate;
  /** ns on each side of the gate. */
  readonly pause: number;
  /** Every combination is tried. What is absent stays as calibrated. */
  readonly settings: Partial<Record<Setting, Numbers>>;
}

/** Every fringe is scaled by the references, so they get this many times the shots. */
const REFERENCE_SHOTS = 8;

function overridesOf({ amplitude, duration, ratio, idle }: Settings): GateOverrides {
  const netZero = ratio === undefined || idle === undefined ? undefined : { ratio, idle };
  return { amplitude, duration, netZero };
}

/**
 * A Ramsey fringe around the gate, of each qubit in turn (`probe`) and with the other in 0 and in 1
 * (`control`). The control is flipped back, so that it reads 1 only if the gate lost it. Tables
 * `first` and `second` are the two qubits' readings, and `*_reference` their states 0 and 1.
 */
export async function measureFringes(
  context: Context<FringeValues>,
  trials: Trials,
): Promise<Tables> {
  const { pair, native, settings } = trials;
  const { qubits } = pair;
  const pause = wait(context.onGrid([trials.pause])[0]!);
  const readout = together(...qubits.map((qubit) => qubit.measure()));
  const pulses = (probe: number, control: number): Schedule =>
    together(qubits[probe]!.rx90(), control ? qubits[1 - probe]!.rx() : []);

  const [first, second] = await context.sweepAll({
    axes: {
      ...(settings as Record<Setting, Numbers>),
      probe: [0, 1],
      control: [0, 1],
      theta: THETAS.values(context.parameters),
    },
    schedule: (point) => {
      const opening = pulses(point.probe, point.control);
      const phases = pair.phases(native, resolveTiming(opening).duration + pause.duration);
      const turns = qubits.map((qubit, index) => qubit.rz(phases[index]!));
      const gate = [pause, pair.pulses(native, overridesOf(point)), turns, pause];
      const gates = new Array<Schedule>(point.repetitions ?? 1).fill(gate);
      // An iSWAP leaves each state on the other qubit.
      const holder = native === "CZ" ? point.probe : 1 - point.probe;
      return [
        opening,
        gates,
        qubits[holder]!.rz(point.theta),
        pulses(holder, point.control),
        readout,
      ];
    },
  });
  const references = await context.sweepAll({
    axes: { state: [0, 1] },
    schedule: ({ state }) => [state ? together(...qubits.map((qubit) => qubit.rx())) : [], readout],
    shots: Math.min(REFERENCE_SHOTS * context.shots, context.platform.layout.limits.max_shots),
  });
  return {
    first: first!,
    second: second!,
    first_reference: references[0]!,
    second_reference: references[1]!,
  };
}
