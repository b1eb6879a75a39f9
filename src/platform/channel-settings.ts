import { channelOf } from "../pulses/channels.js";
import type { Channel } from "../pulses/channels.js";
import type { QubitParameters } from "./parameters.js";
import { pairKey } from "./platform.js";
import type { Platform } from "./platform.js";

/** What an instrument holds between pulses. Units and conventions are those of parameters.ts. */
export interface ChannelSettings {
  readonly frequency?: number;
  readonly bias?: number;
  readonly attenuation?: number;
  readonly power?: number;
  readonly time_of_flight?: number;
  readonly input_offset?: readonly [i: number, q: number];
  readonly kernel?: readonly number[];
  readonly iq_angle?: number;
  readonly threshold?: number;
  readonly feedforward?: readonly number[];
  readonly feedback?: readonly number[];
}

export type ChannelTable = ReadonlyMap<Channel, ChannelSettings>;

/** Where to look for the 1-2 transition of a transmon of which nothing is known yet. */
export const TYPICAL_ANHARMONICITY = -250e6;

export function frequency12(qubit: QubitParameters): number | undefined {
  if (qubit.drive_frequency === undefined) return qubit.frequency_12;
  // The anharmonicity outlives a drift of the 0-1 frequency, so it comes first.
  if (qubit.anharmonicity) return qubit.drive_frequency + qubit.anharmonicity;
  return qubit.frequency_12 ?? qubit.drive_frequency + TYPICAL_ANHARMONICITY;
}

export function channelSettings({ layout, parameters }: Platform): ChannelTable {
  const table = new Map<Channel, ChannelSettings>();
  for (const id of layout.qubits) {
    const qubit = parameters.qubits[id] ?? {};
    table.set(channelOf(id, "drive"), { frequency: qubit.drive_frequency });
    table.set(channelOf(id, "drive12"), { frequency: frequency12(qubit) });
    table.set(channelOf(id, "flux"), {
      bias: qubit.sweetspot,
      feedforward: qubit.flux_feedforward,
      feedback: qubit.flux_feedback,
    });
    table.set(channelOf(id, "readout"), {
      frequency: qubit.readout_frequency,
      attenuation: qubit.readout_attenuation,
      time_of_flight: qubit.time_of_flight,
      input_offset: [qubit.input_offset_i ?? 0, qubit.input_offset_q ?? 0],
      kernel: qubit.kernel,
      iq_angle: qubit.iq_angle,
      threshold: qubit.threshold,
    });
    table.set(channelOf(id, "twpa"), { frequency: qubit.twpa_frequency, power: qubit.twpa_power });
  }
  for (const key of layout.pairs.filter((pair) => pair.coupler).map(pairKey)) {
    table.set(channelOf(key, "coupler"), { bias: parameters.pairs[key]?.coupler_bias });
  }
  return table;
}
