// A checked wiring file, by channel, and the same in LabOne Q's terms.
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { checkedValue } from "../../files/schema.js";
import { readYaml } from "../../files/yaml.js";
import type { ChannelSettings } from "../../platform/channel-settings.js";
import type { Platform } from "../../platform/platform.js";
import { channelOf, lineOf, ownerOf } from "../../pulses/channels.js";
import type { Channel } from "../../pulses/channels.js";
import { PORT_KINDS, SHF_FAMILY, UHF_FAMILY } from "./instruments.js";
import type { Family, PortKind, Role } from "./instruments.js";
import type { Setup, WiredSignal } from "./upload.js";
import { roleOf, wiringFaults } from "./wiring-faults.js";
import { WIRING_FILE, WIRING_SCHEMA } from "./wiring-schema.js";
import type { WiringFile, WrittenFeedline, WrittenLine, WrittenPort } from "./wiring-schema.js";

export type ControlLine = WrittenLine & { readonly kind: PortKind };
export type Feedline = WrittenFeedline & { readonly kind: PortKind };

export interface Wiring {
  readonly file: WiringFile;
  readonly family: Family;
  /** A qubit's drive and drive12 have the same object, as do the readouts of a feedline. */
  readonly lines: ReadonlyMap<Channel, ControlLine>;
  readonly feedlines: ReadonlyMap<Channel, Feedline>;
}

export function readWiring(platform: Platform): Wiring {
  const document = readYaml(join(platform.folder, WIRING_FILE));
  const file = checkedValue<WiringFile>(document, WIRING_SCHEMA);
  const problems = Array.from(wiringFaults(file, platform.layout), ([path, message]) => ({
    message,
    place: document.placeOf(path),
  }));
  if (problems.length > 0) throw new InputError(problems);

  const kindOf = ({ instrument }: WrittenPort, role: Role): PortKind =>
    PORT_KINDS[file.instruments[instrument]!.type][role]!;
  const lines = new Map<Channel, ControlLine>();
  for (const [channel, written] of Object.entries(file.lines) as [Channel, WrittenLine][]) {
    const line = { ...written, kind: kindOf(written, roleOf(channel)) };
    lines.set(channel, line);
    if (lineOf(channel) === "drive") lines.set(channelOf(ownerOf(channel), "drive12"), line);
  }
  const feedlines = new Map<Channel, Feedline>();
  for (const written of file.feedlines) {
    const feedline = { ...written, kind: kindOf(written, "readout") };
    for (const id of written.qubits) feedlines.set(channelOf(String(id), "readout"), feedline);
  }
  const family = kindOf(file.feedlines[0]!, "readout").synthesises ? SHF_FAMILY : UHF_FAMILY;
  checkLimits(platform, family);
  return { file, family, lines, feedlines };
}

/** LabOne Q would round other times to its samples, and the data would not say so. */
function checkLimits({ folder, layout }: Platform, { controlRate }: Family): void {
  const refuse = (key: string, message: string): never => {
    const place = readYaml(join(folder, "platform.yml")).placeOf(["limits", key]);
    throw new InputError({ message, place });
  };
  const { sampling_rate, clock_grid, max_amplitude } = layout.limits;
  const rate = `these instruments play ${controlRate} samples a ns`;
  if (sampling_rate !== controlRate) refuse("sampling_rate", `${rate}. Set limits.sampling_rate.`);
  const samples = clock_grid * controlRate;
  if (Math.abs(samples - Math.round(samples)) > 1e-9) {
    const example = 3 / controlRate;
    refuse("clock_grid", `${rate}. Set limits.clock_grid to whole samples, such as ${example}.`);
  }
  if (max_amplitude > 1) refuse("max_amplitude", "full scale is 1. Lower limits.max_amplitude.");
}

export function portOf(channel: Channel, { lines, feedlines }: Wiring): ControlLine | Feedline {
  const port = lines.get(channel) ?? feedlines.get(channel);
  if (port) return port;
  throw new InputError(`${WIRING_FILE} has no port for ${channel}. Add it under lines.`);
}

export function intermediateFrequency(
  channel: Channel,
  { frequency }: ChannelSettings,
  wiring: Wiring,
): number {
  if (frequency !== undefined) return frequency - portOf(channel, wiring).local_oscillator!;
  throw new InputError(`${channel} has no frequency. Give it in parameters.json.`);
}

/** A name that is safe in LabOne Q's paths and in SeqC, and differs for each channel. */
export function signalOf(channel: Channel): string {
  const owner = ownerOf(channel).replace(/[^a-z0-9]/gi, (sign) => `_${sign.charCodeAt(0)}_`);
  return `${lineOf(channel)}_${owner}`;
}

export const inputOf = (channel: Channel): string => `in_${signalOf(channel)}`;

export function setupOf({ file, lines, feedlines }: Wiring): Setup {
  const signals: Record<string, WiredSignal> = {};
  for (const [channel, line] of [...lines, ...feedlines]) {
    const { instrument, port, range, mixer, kind, local_oscillator } = line;
    const shared = {
      instrument,
      centre_frequency: kind.synthesises ? local_oscillator : undefined,
    };
    const type = local_oscillator === undefined ? "rf" : "iq";
    signals[signalOf(channel)] = { ...shared, type, ports: kind.outputs(port), range, mixer };
    if (!("input_range" in line)) continue;
    const ports = kind.inputs!(port);
    signals[inputOf(channel)] = { ...shared, type: "acquire", ports, range: line.input_range };
  }
  const { emulation, data_server, instruments } = file;
  return { emulation, data_server, instruments, signals };
}
