import type { Instruction } from "../../pulses/instructions.js";
import type { Schedule } from "../../pulses/schedule.js";
import type { ScanStep } from "./parameters.js";
import type { Node } from "./steps.js";

export const QUARTER_TURN = Math.PI / 2;

/** A native gate, with the step's fields in place of the calibrated ones. */
export function gateOf({ step, qubit, pair }: Node, fields: ScanStep): Instruction | Schedule {
  const gate = step.gate!;
  const { amplitude, duration, beta, acquisition_duration } = fields;
  const phase = (fields.phase ?? 0) + (gate.startsWith("y") ? QUARTER_TURN : 0);
  const overrides = { amplitude, duration, beta, phase };
  switch (gate) {
    case "cz":
      return pair!.cz();
    case "rz":
      return qubit.rz(fields.angle!);
    case "rx12":
      return qubit.rx12(overrides);
    case "measure": {
      const measure = qubit.measure({ amplitude, duration, window: acquisition_duration });
      return { ...measure, pulse: { ...measure.pulse, phase } };
    }
    default:
      return gate.endsWith("90") ? qubit.rx90(overrides) : qubit.rx(overrides);
  }
}
