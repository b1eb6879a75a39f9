import { compileExpression } from "../../base/expression/index.js";
import type { CompiledExpression } from "../../base/expression/index.js";
import {
  dcCompensation,
  pulseFromFunction,
  scaled,
  shareOfFullScale,
} from "../../pulses/factories.js";
import type { InstrumentLimits } from "../../pulses/limits.js";
import type { Pulse } from "../../pulses/pulse.js";
import { sampleCountFault } from "../../pulses/waveform.js";
import { at, refuse } from "./faults.js";
import { QUARTER_TURN } from "./gates.js";
import type { ScanStep } from "./parameters.js";
import { pathOf } from "./steps.js";
import type { Node } from "./steps.js";

export type PulseFields = NonNullable<ScanStep["pulse"]>;

/** The pulse that a step's fields describe. `area` is what its line has played before it, in ns. */
export function pulseOf(
  node: Node,
  fields: PulseFields,
  area: number,
  limits: InstrumentLimits,
): Pulse {
  const phase = (fields.phase ?? 0) + (node.step.channel === "y" ? QUARTER_TURN : 0);
  const pulse = { ...envelopeOf(node, fields, area, limits), phase };
  if (!fields.reference_magnitude) return pulse;
  if (limits.full_scale === undefined) {
    refuse(
      pathOf(node, "reference_magnitude"),
      "a reference magnitude needs the voltage at amplitude 1. Give limits.full_scale in platform.yml.",
    );
  }
  return scaled(pulse, shareOfFullScale(fields.reference_magnitude, limits.full_scale));
}

/** Fields that are spent in making the pulse, and that no driver should see. */
const SPENT = ["reference_magnitude", "split", "single_duration", "t_pulse"];

function envelopeOf(
  node: Node,
  fields: PulseFields,
  area: number,
  limits: InstrumentLimits,
): Pulse {
  const { shape, amplitude = 1, duration = naturalDuration(fields, limits) } = fields;
  if (shape === "dc_compensation") {
    return dcCompensation(
      area,
      fields.amplitude === undefined ? { duration } : { amplitude },
      limits,
    );
  }
  if (shape === "expression") return { ...drawn(node, fields, limits.sampling_rate), amplitude };
  const kept = Object.entries(fields).filter(([name]) => !SPENT.includes(name));
  // The steps were checked against each shape's fields.
  return { ...Object.fromEntries(kept), amplitude, duration } as Pulse;
}

function naturalDuration(fields: PulseFields, { sampling_rate }: InstrumentLimits): number {
  const { t_pulse = 0, t_phi = 0, t_integral_correction = 0, t_samples, samples } = fields;
  if (t_samples) return t_samples.at(-1)! - t_samples[0]!;
  return samples ? samples.length / sampling_rate : t_pulse + t_phi + t_integral_correction;
}

interface Drawing {
  readonly parts: readonly (CompiledExpression | undefined)[];
  /** The last waveform, which a sweep of anything else plays again. */
  last?: { readonly key: string; readonly pulse: Pulse };
}

const drawings = new WeakMap<Node, Drawing>();

function compile(node: Node, names: readonly string[]): Drawing {
  const units = { t: "ns", duration: "ns" } as const;
  const parts = (["expression", "expression_q"] as const).map((field) => {
    const text = node.step.pulse![field];
    if (text === undefined) return undefined;
    return at(pathOf(node, field), () => compileExpression(text, names, { units }));
  });
  return { parts };
}

function drawn(node: Node, fields: PulseFields, rate: number): Pulse {
  const { duration = 0, variables = {} } = fields;
  const tooLong = sampleCountFault(duration, rate);
  if (tooLong) refuse(pathOf(node, "duration"), tooLong.message);
  const drawing = drawings.get(node) ?? compile(node, ["t", "duration", ...Object.keys(variables)]);
  drawings.set(node, drawing);
  const values = [0, duration, ...Object.values(variables)];
  const key = values.join();
  if (drawing.last?.key === key) return drawing.last.pulse;
  const [i, q] = drawing.parts.map(
    (part) => part && ((time: number): number => part.evaluate(values.with(0, time))),
  );
  drawing.last = { key, pulse: pulseFromFunction(duration, rate, i!, q) };
  return drawing.last.pulse;
}
