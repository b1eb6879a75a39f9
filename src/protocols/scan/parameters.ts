import type { JsonSchema } from "../../base/json-schema.js";
import type { Unit } from "../../base/units.js";
import type { ReferenceMagnitude } from "../../pulses/factories.js";
import { MAGNITUDE_UNITS } from "../../pulses/factories.js";
import { INTERPOLATIONS } from "../../pulses/interpolate.js";
import { OFFSET_RULES } from "../../pulses/pulse.js";
import type { Constraint } from "../../pulses/schedule.js";
import {
  NOT_NEGATIVE,
  POSITIVE,
  choice,
  count,
  listOf,
  objectSchema,
  optional,
  quantity,
  qubitId,
  structured,
  text,
  withDefault,
} from "../parameters.js";
import type { CommonParameters, Parameter, ParameterSet, ValuesOf } from "../parameters.js";
import { CHANNELS, GATE_FIELDS, KEY_HINTS, SHAPE_FIELDS } from "./vocabulary.js";

type Written<Set extends ParameterSet, Needed extends keyof Set = never> = Partial<ValuesOf<Set>> &
  Pick<ValuesOf<Set>, Needed>;

/** A mapping of which only the `required` keys must be written. */
function mapping<Set extends ParameterSet, Needed extends keyof Set & string = never>(
  fields: Set,
  description: string,
  required: readonly Needed[] = [],
  keyHints?: typeof KEY_HINTS,
): Parameter<Written<Set, Needed>> {
  return structured({ ...objectSchema(fields), required, description, keyHints });
}

function namesTo<Value>(
  { schema }: Parameter<Value>,
  description: string,
): Parameter<Readonly<Record<string, Value>>> {
  return structured({ type: "object", additionalProperties: schema, description });
}

const keysOf = <Table extends object>(table: Table): (keyof Table & string)[] =>
  Object.keys(table) as (keyof Table & string)[];
const time = (description: string): Parameter<number> => quantity("ns", description, NOT_NEGATIVE);
const yesOrNo = (description: string): Parameter<boolean> =>
  structured({ type: "boolean", description });
const numbers = (unit: Unit, description: string): Parameter<readonly number[]> =>
  listOf(quantity(unit, "One value"), description);

const ENVELOPE = {
  duration: time("Length of the pulse"),
  amplitude: quantity("", "Fraction of full scale, or of the reference magnitude"),
  phase: quantity("rad", "0 drives about x, and pi/2 about y"),
  beta: quantity("ns", "The quadrature is beta times the Gaussian's time derivative"),
};

const PULSE = {
  shape: choice(keysOf(SHAPE_FIELDS), "The envelope"),
  ...ENVELOPE,
  sigma: quantity("ns", "Width of the Gaussian; a quarter of the duration by default", POSITIVE),
  subtract_offset: choice(OFFSET_RULES, "End samples to take off a Gaussian; average by default"),
  offset: quantity("", "Where a ramp starts"),
  start_amplitude: quantity("", "A staircase's first plateau; the amplitude is its last"),
  num_steps: count("Plateaus of a staircase", 2),
  start_frequency: quantity("Hz", "Where a chirp starts, from the channel's frequency"),
  end_frequency: quantity("Hz", "Where a chirp ends, from the channel's frequency"),
  t_pulse: time("Both arms of a sudden net zero pulse, in place of the duration"),
  t_phi: time("Pause between the arms"),
  t_integral_correction: time("Tail that cancels the arms' area"),
  amp_B: quantity("", "Scales the two samples beside the pause"),
  net_zero_A_scale: quantity("", "Scales the negative arm"),
  skewness: quantity("ns", "Slope of a Hermite pulse's spectrum"),
  pi2_pulse: yesOrNo("Use the Hermite polynomial of a pi/2 rotation"),
  samples: numbers("", "In-phase values"),
  samples_q: numbers("", "Quadrature values"),
  t_samples: numbers("ns", "The time of each value"),
  interpolation: choice(INTERPOLATIONS, "The curve between the values; linear by default"),
  expression: text("The in-phase envelope, in t, duration and the variables"),
  expression_q: text("The quadrature envelope"),
  variables: namesTo(quantity("", "Its value"), "Names for the expression, which can be swept"),
  split: quantity("ns", "Play a square as pieces of at most this length", POSITIVE),
  single_duration: yesOrNo("Make the last piece of a split square as long as the others"),
  reference_magnitude: structured<ReferenceMagnitude>(
    objectSchema({
      value: structured({ type: "number", description: "The level that amplitude 1 stands for" }),
      unit: choice(MAGNITUDE_UNITS, "Its unit"),
    }),
  ),
};

const POINTS = ["start", "center", "end"] as const;

const CONSTRAINT = {
  ref_op: text("Label of the step to refer to; the step before by default"),
  ref_pt: choice(POINTS, "Point of that step; its end by default"),
  ref_pt_new: choice(POINTS, "Point of this step; its start by default"),
  rel_time: quantity("ns", "Time from that point to this one"),
};

const WHERE = {
  channel: choice(keysOf(CHANNELS), "The line; y is the drive a quarter turn ahead of x"),
  qubit: qubitId("Another qubit than the target; for a coupler or a CZ, the target's partner"),
  member: count("Which qubit of a target of several, from 0", 0),
};

const STEP = {
  label: text("A name for ref_op and for sweeps"),
  ...WHERE,
  pulse: mapping(PULSE, "A waveform to play, or the probe of a measurement", ["shape"], KEY_HINTS),
  gate: choice(keysOf(GATE_FIELDS), "A native gate, as the platform has it calibrated"),
  ...ENVELOPE,
  angle: quantity("rad", "Angle of rz"),
  acquisition_duration: quantity("ns", "How long a measurement records", POSITIVE),
  wait: time("Play nothing for this long"),
  marker: time("Hold the marker output high for this long"),
  window: time("Mark a span of this length in diagrams"),
  shift_phase: quantity("rad", "Add this phase to the channel's later pulses"),
  reset_phase: structured<true>({ const: true, description: "Zero the channel's phase" }),
  set_frequency: quantity("Hz", "Retune the channel from here on", POSITIVE),
  offset: quantity("", "Add this constant to the channel from here on"),
  offset_q: quantity("", "The quadrature of the offset"),
  repeat: count("Play the step this many times in a row", 0),
  ...CONSTRAINT,
  constraints: listOf<Constraint>(
    mapping(CONSTRAINT, "One constraint"),
    "Several constraints, of which the latest start wins",
  ),
};

export type ScanStep = Written<typeof STEP> & { readonly schedule?: readonly ScanStep[] };

/** The schema has no recursion, so it spells out each level of nesting. */
const DEEPEST_NESTING = 4;

function steps(depth: number): Parameter<readonly ScanStep[]> {
  const description = "Gates, pulses and instructions, each after the one before unless placed";
  // As an alternative, the inner schema is compiled only for a runcard that nests.
  const inner = depth > 0 && { schedule: structured({ anyOf: [steps(depth - 1).schema] }) };
  return listOf(mapping({ ...STEP, ...inner }, "One step") as Parameter<ScanStep>, description);
}

export const SETTINGS = {
  frequency: quantity("Hz", "Frequency of the channel's carrier", POSITIVE),
  bias: quantity("V", "Bias of a flux or coupler line"),
  attenuation: quantity("dB", "Attenuation of the readout line"),
  power: quantity("dBm", "Power of the amplifier's pump"),
  time_of_flight: time("Delay from the probe to its recording"),
};

/** Its unit is that of the swept field, so the operation reads it and not the schema. */
const sweptValue = (description: string): Parameter<number | string> =>
  structured({ type: ["number", "string"], description });

const FIELD = text("label.field, channel.setting, or qubit/channel.setting");
const SCALED_FIELD = mapping(
  {
    field: FIELD,
    scale: structured<number>({ type: "number", description: "Multiplies the axis" }),
  },
  "A field that follows the axis in proportion",
  ["field"],
);
const TIED_FIELDS = listOf(
  structured({ anyOf: [FIELD.schema, SCALED_FIELD.schema] }),
  "Fields that move together",
);

const AXIS = {
  of: structured<string | readonly (string | { field: string; scale?: number })[]>({
    anyOf: [FIELD.schema, TIED_FIELDS.schema],
    description: "What is swept",
  }),
  start: sweptValue("First value"),
  stop: sweptValue("Last value with `points`; the end, not included, with `step`"),
  points: count("Number of values"),
  step: sweptValue("Distance between values"),
  values: listOf(sweptValue("One value"), "The values, in place of a range"),
  relative: structured<boolean | "factor">({
    enum: [false, true, "factor"],
    description: "true adds the values to the written or calibrated one; factor multiplies it",
  }),
};

export type ScanAxis = Written<typeof AXIS, "of">;

export const SCAN_PARAMETERS = {
  schedule: steps(DEEPEST_NESTING),
  settings: optional(
    listOf(
      mapping({ ...WHERE, ...SETTINGS }, "One channel's settings", ["channel"]),
      "Frequencies, biases and so on to hold in place of the calibrated ones",
    ),
  ),
  sweep: optional(
    structured<readonly ScanAxis[]>({
      type: "array",
      items: mapping(AXIS, "One axis", ["of"]).schema,
      maxItems: 2,
      description: "One or two axes; a single point by default",
    }),
  ),
  read: withDefault(
    choice(["signal", "probability", "counts", "shots", "trace"], "What each measurement returns"),
    "signal",
  ),
  model: optional(
    text(
      "cosine, damped_cosine, exponential, lorentzian, resonance, linear, " +
        "or an expression in x (and y) whose other names are fitted",
    ),
  ),
  guess: optional(
    namesTo(
      structured<number>({ type: "number", description: "In Hz, ns, rad or V" }),
      "Starting values for the names in the model's expression",
    ),
  ),
  update: optional(
    namesTo(text("A result of the model"), "Platform parameters to set, each from a result"),
  ),
};

export type ScanParameters = ValuesOf<typeof SCAN_PARAMETERS> & CommonParameters;

const FIELD_SCHEMAS = new Map<string, JsonSchema>(
  Object.entries({ ...PULSE, ...STEP, ...SETTINGS }).map(([name, { schema }]) => [name, schema]),
);

/** The schema of a field of a step, of its pulse or of a channel. */
export function fieldSchema(field: string): JsonSchema | undefined {
  return FIELD_SCHEMAS.get(field);
}
