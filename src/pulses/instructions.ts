import type { Channel } from "./channels.js";
import type { Pulse } from "./pulse.js";

export interface Play {
  readonly kind: "play";
  readonly channel: Channel;
  readonly pulse: Pulse;
}

/** Plays the probe and records its return for `window` ns, one time of flight later. */
export interface Measure {
  readonly kind: "measure";
  readonly channel: Channel;
  readonly pulse: Pulse;
  readonly window: number;
}

export interface Idle {
  readonly kind: "idle";
  readonly duration: number;
}

/** Adds `phase` (rad) to every later pulse on the channel. */
export interface ShiftPhase {
  readonly kind: "shift_phase";
  readonly channel: Channel;
  readonly phase: number;
}

/** Zeroes the phase that the channel's clock has gathered, shifts included. */
export interface ResetPhase {
  readonly kind: "reset_phase";
  readonly channel: Channel;
}

/** Retunes the channel's clock (Hz) from now on. Its phase stays continuous. */
export interface SetFrequency {
  readonly kind: "set_frequency";
  readonly channel: Channel;
  readonly frequency: number;
}

/** Adds a constant to the channel's envelope until the next offset, or the end of the shot. */
export interface Offset {
  readonly kind: "offset";
  readonly channel: Channel;
  readonly i: number;
  readonly q: number;
}

/** Holds a digital output high. */
export interface Marker {
  readonly kind: "marker";
  readonly channel: Channel;
  readonly duration: number;
}

/** A named span in diagrams. It takes its time and plays nothing. */
export interface Window {
  readonly kind: "window";
  readonly name: string;
  readonly duration: number;
}

/** Overrides one of the channel's standing settings for the whole shot, wherever it is placed. */
export interface Configure {
  readonly kind: "configure";
  readonly channel: Channel;
  readonly setting: "frequency" | "bias" | "attenuation" | "power" | "time_of_flight";
  readonly value: number;
}

/** An instant X, Y or Z flip of the channel's qubit, with these probabilities. Simulators only. */
export interface PauliError {
  readonly kind: "pauli_error";
  readonly channel: Channel;
  readonly probabilities: readonly [x: number, y: number, z: number];
}

export type Instruction =
  | Play
  | Measure
  | Idle
  | ShiftPhase
  | ResetPhase
  | SetFrequency
  | Offset
  | Marker
  | Window
  | Configure
  | PauliError;

/** ns */
export function durationOf(instruction: Instruction): number {
  switch (instruction.kind) {
    case "play":
      return instruction.pulse.duration;
    case "measure":
      return Math.max(instruction.pulse.duration, instruction.window);
    case "idle":
    case "marker":
    case "window":
      return instruction.duration;
    default:
      return 0;
  }
}

export function play(channel: Channel, pulse: Pulse): Play {
  return { kind: "play", channel, pulse };
}

export function wait(duration: number): Idle {
  return { kind: "idle", duration };
}

export function configure(
  channel: Channel,
  setting: Configure["setting"],
  value: number,
): Configure {
  return { kind: "configure", channel, setting, value };
}
