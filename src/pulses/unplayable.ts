import { InputError } from "../base/errors.js";
import type { Instruction } from "./instructions.js";
import type { TimedInstruction } from "./schedule.js";

/** Why an instruction cannot be played, and the field at fault. */
export interface Fault {
  readonly field?: string;
  readonly message: string;
}

export class UnplayableError extends InputError {
  constructor(
    readonly event: TimedInstruction,
    readonly fault: Fault,
  ) {
    const { label, instruction } = event;
    const name = label === undefined ? NOUNS[instruction.kind] : `"${label}"`;
    const where = "channel" in instruction ? ` on ${instruction.channel}` : "";
    super(`${name ?? instruction.kind}${where}: ${fault.message}`);
  }
}

const NOUNS: Partial<Record<Instruction["kind"], string>> = {
  play: "a pulse",
  measure: "a measurement",
  idle: "a wait",
  configure: "a setting",
};
