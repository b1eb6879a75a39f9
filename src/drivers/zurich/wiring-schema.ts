import type { JsonSchema } from "../../base/json-schema.js";
import { INSTRUMENT_TYPES } from "./instruments.js";
import type { InstrumentType } from "./instruments.js";

export const WIRING_FILE = "wiring.yml";

export interface Instrument {
  readonly type: InstrumentType;
  readonly address: string;
  readonly interface: string;
  readonly options?: string;
  readonly reference_clock?: "internal" | "external";
  readonly triggered_by?: string;
}

export interface Mixer {
  readonly offsets: readonly number[];
  readonly matrix?: readonly (readonly number[])[];
}

export interface WrittenPort {
  readonly instrument: string;
  readonly port: number;
  readonly range: number;
  readonly local_oscillator?: number;
  readonly mixer?: Mixer;
}

export interface WrittenLine extends WrittenPort {
  readonly latency: number;
}

export interface WrittenFeedline extends WrittenPort {
  readonly qubits: readonly (string | number)[];
  readonly input_range: number;
  readonly time_of_flight: number;
  readonly smearing: number;
}

export interface WiringFile {
  readonly emulation: boolean;
  readonly data_server: { readonly host: string; readonly port: number };
  readonly instruments: Readonly<Record<string, Instrument>>;
  readonly feedlines: readonly WrittenFeedline[];
  readonly lines: Readonly<Record<string, WrittenLine>>;
}

function mapping(properties: Record<string, JsonSchema>, required: string[]): JsonSchema {
  return { type: "object", properties, required, additionalProperties: false };
}

const two = (items: JsonSchema): JsonSchema => ({ type: "array", items, minItems: 2, maxItems: 2 });

const time = (description: string): JsonSchema => ({
  type: "number",
  unit: "ns",
  default: 0,
  description,
});

const INSTRUMENT = mapping(
  {
    type: { enum: INSTRUMENT_TYPES },
    address: { type: "string", description: "The serial, such as dev8001" },
    interface: { enum: ["1GbE", "USB"], default: "1GbE" },
    options: { type: "string", description: "Model and options, such as HDAWG8/MF/ME" },
    reference_clock: { enum: ["internal", "external"] },
    triggered_by: { type: "string", description: "The HDAWG on a UHFQA's DIO cable" },
  },
  ["type", "address"],
);

const PORT: Record<string, JsonSchema> = {
  instrument: { type: "string", description: "A name under instruments" },
  port: {
    type: "integer",
    minimum: 0,
    description: "From 0. A drive on an HDAWG takes this port for I and the next for Q",
  },
  range: { type: "number", description: "Full scale: V on an HDAWG or UHFQA, dBm on an SHF" },
  local_oscillator: {
    type: "number",
    unit: "Hz",
    minimum: 0,
    description: "Set on an SHF. For an external mixer, what its source is tuned to",
  },
  mixer: {
    description: "Corrections for an external IQ mixer",
    ...mapping(
      {
        offsets: { ...two({ type: "number", unit: "V" }), default: [0, 0] },
        matrix: two(two({ type: "number", minimum: -2, maximum: 2 })),
      },
      [],
    ),
  },
};

const FEEDLINE = mapping(
  {
    qubits: { type: "array", items: { type: ["string", "integer"] }, minItems: 1 },
    ...PORT,
    input_range: { type: "number", description: "V on a UHFQA, dBm on an SHF" },
    time_of_flight: { ...time("Used until a qubit has one of its own"), minimum: 0 },
    smearing: { ...time("Left out of the integration at each end of the window"), minimum: 0 },
  },
  ["qubits", "instrument", "port", "range", "input_range", "local_oscillator"],
);

const LINE = mapping(
  { ...PORT, latency: time("How much later than a readout tone its pulses reach the chip") },
  ["instrument", "port", "range"],
);

export const WIRING_SCHEMA: JsonSchema = mapping(
  {
    emulation: {
      type: "boolean",
      default: true,
      description: "Run LabOne Q's emulation, which contacts nothing and measures nothing",
    },
    data_server: mapping(
      {
        host: { type: "string" },
        port: { type: "integer", minimum: 1, maximum: 65535, default: 8004 },
      },
      ["host"],
    ),
    instruments: { type: "object", description: "By name", additionalProperties: INSTRUMENT },
    feedlines: { type: "array", items: FEEDLINE, minItems: 1 },
    lines: {
      type: "object",
      description: "By channel, such as 0/drive, 0/flux or 0-1/coupler",
      default: {},
      additionalProperties: LINE,
    },
  },
  ["data_server", "instruments", "feedlines"],
);
