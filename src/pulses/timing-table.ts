import { formatValue } from "../base/units.js";
import type { Unit } from "../base/units.js";
import type { Channel } from "./channels.js";
import type { Configure, Instruction } from "./instructions.js";
import type { Pulse } from "./pulse.js";
import type { Timeline } from "./schedule.js";
import { LENGTHS } from "./timing.js";
import type { TimeUnit } from "./timing.js";

/** One event of a shot. Times are in ns. */
export interface TimingRow {
  /** The step's label, or else the pulse's shape or the instruction's kind. */
  readonly label: string;
  /** null for a wait or a window. */
  readonly channel: Channel | null;
  readonly start: number;
  readonly duration: number;
  readonly kind: Instruction["kind"];
  /** What is played, in words. */
  readonly details: string;
}

const SETTING_UNITS: Readonly<Record<Configure["setting"], Unit>> = {
  frequency: "Hz",
  bias: "V",
  attenuation: "dB",
  power: "dBm",
  time_of_flight: "ns",
};

export function timingTable({ events }: Timeline, unit: TimeUnit = "physical"): TimingRow[] {
  return events.map(({ start, instruction, label }) => ({
    label: label ?? nameOf(instruction),
    channel: "channel" in instruction ? instruction.channel : null,
    start,
    duration: LENGTHS[unit](instruction),
    kind: instruction.kind,
    details: detailsOf(instruction),
  }));
}

function nameOf(instruction: Instruction): string {
  if (instruction.kind === "play") return instruction.pulse.shape;
  return instruction.kind === "window" ? instruction.name : instruction.kind;
}

/** Enough for a frequency to the hertz. */
const shown = (value: number, unit: Unit = ""): string =>
  formatValue(value, unit, unit === "Hz" ? 10 : 5);

function describePulse({ shape, amplitude, phase }: Pulse): string {
  return `${shape}, amplitude ${shown(amplitude)}${phase ? `, phase ${shown(phase, "rad")}` : ""}`;
}

function detailsOf(instruction: Instruction): string {
  switch (instruction.kind) {
    case "play":
      return describePulse(instruction.pulse);
    case "measure":
      return `${describePulse(instruction.pulse)}, records ${shown(instruction.window, "ns")}`;
    case "shift_phase":
      return `phase shift ${shown(instruction.phase, "rad")}`;
    case "set_frequency":
      return `frequency ${shown(instruction.frequency, "Hz")} from here on`;
    case "offset":
      return `offset I ${shown(instruction.i)}, Q ${shown(instruction.q)}`;
    case "configure": {
      const { setting, value } = instruction;
      return `${setting} ${shown(value, SETTING_UNITS[setting])} for the whole shot`;
    }
    case "pauli_error":
      return `X, Y, Z errors ${instruction.probabilities.map((share) => shown(share)).join(", ")}`;
    default:
      return instruction.kind.replace("_", " ");
  }
}
