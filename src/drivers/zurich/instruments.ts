// What each instrument has. docs/zurich.md names the source of every figure.

export const INSTRUMENT_TYPES = ["HDAWG", "UHFQA", "SHFQA", "SHFSG", "SHFQC", "PQSC"] as const;
export type InstrumentType = (typeof INSTRUMENT_TYPES)[number];

/** What a port is used for. `flux` also serves couplers. */
export type Role = "drive" | "flux" | "readout";

export interface PortKind {
  /** Of the largest model. */
  readonly ports: number;
  /** LabOne Q's names of the connectors that a line on this port takes. */
  readonly outputs: (port: number) => string[];
  readonly inputs?: (port: number) => string[];
  /** Hz on either side of the local oscillator. */
  readonly band: number;
  readonly ranges: readonly number[];
  readonly inputRanges?: readonly number[];
  /** The local oscillator and the mixer are inside the instrument. */
  readonly synthesises: boolean;
}

const steps = (first: number, step: number, count: number): number[] =>
  Array.from({ length: count }, (_, k) => Number((first + k * step).toFixed(2)));

const HDAWG = {
  ports: 8,
  band: 750e6,
  ranges: [0.2, 0.4, 0.6, 0.8, 1, 2, 3, 4, 5],
  synthesises: false,
};
const SHF = { band: 500e6, ranges: steps(-30, 5, 9), synthesises: true };
const SHF_DRIVE = { ...SHF, outputs: (port: number) => [`SGCHANNELS/${port}/OUTPUT`] };
const SHF_READOUT = {
  ...SHF,
  outputs: (port: number) => [`QACHANNELS/${port}/OUTPUT`],
  inputs: (port: number) => [`QACHANNELS/${port}/INPUT`],
  inputRanges: steps(-50, 5, 13),
};
const iqPair = (port: number): string[] => [`SIGOUTS/${port}`, `SIGOUTS/${port + 1}`];

export const PORT_KINDS: Record<InstrumentType, Partial<Record<Role, PortKind>>> = {
  HDAWG: {
    drive: { ...HDAWG, outputs: iqPair },
    flux: { ...HDAWG, outputs: (port) => [`SIGOUTS/${port}`] },
  },
  UHFQA: {
    readout: {
      ports: 1,
      outputs: iqPair,
      inputs: () => [],
      band: 600e6,
      ranges: [0.15, 1.5],
      inputRanges: [...steps(0.01, 0.01, 9), ...steps(0.1, 0.1, 15)],
      synthesises: false,
    },
  },
  SHFQA: { readout: { ...SHF_READOUT, ports: 4 } },
  SHFSG: { drive: { ...SHF_DRIVE, ports: 8 } },
  SHFQC: { drive: { ...SHF_DRIVE, ports: 6 }, readout: { ...SHF_READOUT, ports: 1 } },
  PQSC: {},
};

/** Hz. An SHF synthesiser has this range and step. */
export const SYNTHESISER = { lowest: 1e9, highest: 8.5e9, step: 100e6 };

/** The analyser decides the clocks of a whole setup. */
export interface Family {
  readonly analyser: "UHFQA" | "SHFQA";
  /** Samples per ns of drive and flux lines, and of feedlines. */
  readonly controlRate: number;
  readonly readoutRate: number;
  /** Control samples in a tick of the clock that all sequencers share. */
  readonly tick: number;
  /** ns from a tone to its window. */
  readonly longestDelay: number;
  /** Qubits that one feedline reads at once. */
  readonly multiplexed: number;
  readonly mostTraceAverages: number;
}

export const UHF_FAMILY: Family = {
  analyser: "UHFQA",
  controlRate: 2.4,
  readoutRate: 1.8,
  tick: 32,
  longestDelay: 566,
  multiplexed: 5,
  mostTraceAverages: 2 ** 15,
};

export const SHF_FAMILY: Family = {
  analyser: "SHFQA",
  controlRate: 2,
  readoutRate: 2,
  tick: 16,
  longestDelay: 130_000,
  multiplexed: 8,
  mostTraceAverages: 2 ** 16,
};

export const MOST_AVERAGES = 2 ** 17;
/** Of a readout tone, and of its integration weights. */
export const MOST_READOUT_SAMPLES = 4096;
