// What a wiring file can get wrong beyond its schema.
import type { DataPath } from "../../base/errors.js";
import { didYouMean } from "../../base/suggest.js";
import { pairKey } from "../../platform/platform.js";
import type { PlatformLayout } from "../../platform/platform.js";
import { channelOf } from "../../pulses/channels.js";
import { INSTRUMENT_TYPES, PORT_KINDS, SYNTHESISER } from "./instruments.js";
import type { PortKind, Role } from "./instruments.js";
import type { WiringFile, WrittenFeedline, WrittenPort } from "./wiring-schema.js";

export type WiringFault = readonly [path: DataPath, message: string];

interface Use {
  readonly path: DataPath;
  /** For messages about another entry. */
  readonly name: string;
  readonly role: Role;
  readonly written: WrittenPort & Partial<WrittenFeedline>;
}

/** Names go into LabOne Q's paths and file names. */
const PLAIN_NAME = /^[a-z][a-z0-9_]*$/i;

/** On the other models, two neighbouring drive ports share one. */
const OWN_SYNTHESISERS = /^SHFSG[24]/i;

export const roleOf = (channel: string): Role => (channel.endsWith("/drive") ? "drive" : "flux");

export function* wiringFaults(file: WiringFile, layout: PlatformLayout): Generator<WiringFault> {
  yield* instrumentFaults(file);
  yield* channelFaults(file, layout);
  const uses: Use[] = [
    ...file.feedlines.map((written, index) => ({
      path: ["feedlines", index],
      name: `feedline ${index + 1}`,
      role: "readout" as const,
      written,
    })),
    ...Object.entries(file.lines).map(([name, written]) => ({
      path: ["lines", name],
      name,
      role: roleOf(name),
      written,
    })),
  ];
  const claims = new Map<string, Use>();
  for (const use of uses) {
    for (const [key, message] of useFaults(use, file, claims)) yield [[...use.path, key], message];
  }
}

function* instrumentFaults({ instruments }: WiringFile): Generator<WiringFault> {
  const entries = Object.entries(instruments);
  const types = entries.map(([, { type }]) => type);
  const serials = new Set<string>();
  for (const [name, { type, address, triggered_by }] of entries) {
    const path = ["instruments", name];
    if (!PLAIN_NAME.test(name)) yield [path, "name an instrument with letters, digits and _."];
    if (serials.has(address.toLowerCase())) {
      yield [[...path, "address"], `two instruments have the address ${address}. Change one.`];
    }
    serials.add(address.toLowerCase());
    const leader = entries.find(([other]) => other === triggered_by)?.[1].type;
    if (type === "UHFQA" ? leader !== "HDAWG" : triggered_by !== undefined) {
      const rule = "a UHFQA, and no other instrument, needs triggered_by";
      yield [[...path, "triggered_by"], `${rule}: the name of the HDAWG on its DIO cable.`];
    }
    if (type === "UHFQA" && types.some((other) => other.startsWith("SHF"))) {
      yield [[...path, "type"], "a UHFQA shares no clock with SHF instruments. Use one family."];
    }
  }
  if (!types.includes("PQSC") && types.filter((type) => type !== "UHFQA").length > 1) {
    yield [["instruments"], "these instruments need a PQSC to start together. Add it."];
  }
}

function* channelFaults(file: WiringFile, layout: PlatformLayout): Generator<WiringFault> {
  const channels: string[] = [
    ...layout.qubits.flatMap((id) => [channelOf(id, "drive"), channelOf(id, "flux")]),
    ...layout.pairs.flatMap((pair) => (pair.coupler ? channelOf(pairKey(pair), "coupler") : [])),
  ];
  for (const name of Object.keys(file.lines).filter((line) => !channels.includes(line))) {
    const way = didYouMean(name, channels) || " Name a drive, a flux line or a coupler.";
    yield [["lines", name], `platform.yml has no line "${name}".${way}`];
  }
  const unread = new Set(layout.qubits);
  for (const [index, { qubits }] of file.feedlines.entries()) {
    for (const [place, id] of qubits.map(String).entries()) {
      if (unread.delete(id)) continue;
      const cause = layout.qubits.includes(id)
        ? "is on a feedline already"
        : "is not in platform.yml";
      yield [["feedlines", index, "qubits", place], `qubit ${id} ${cause}. Remove it here.`];
    }
  }
  for (const id of unread) yield [["feedlines"], `qubit ${id} is on no feedline. Add it to one.`];
}

type KeyFaults = Generator<readonly [key: string, message: string], void, void>;

function* useFaults(use: Use, file: WiringFile, claims: Map<string, Use>): KeyFaults {
  const { role, written } = use;
  const names = Object.keys(file.instruments);
  if (!names.includes(written.instrument)) {
    const way = didYouMean(written.instrument, names) || ` Use one of ${names.join(", ")}.`;
    return yield ["instrument", `there is no instrument "${written.instrument}".${way}`];
  }
  const { type, options } = file.instruments[written.instrument]!;
  const kind = PORT_KINDS[type][role];
  if (!kind) {
    const able = INSTRUMENT_TYPES.filter((other) => PORT_KINDS[other][role]).join(", ");
    return yield ["instrument", `the ${type} has no ${role} port. Use one of ${able}.`];
  }
  yield* portFaults(use, kind, claims);
  yield* oscillatorFaults(use, kind);
  if (kind.synthesises && role === "drive" && !OWN_SYNTHESISERS.test(options ?? "")) {
    yield* synthesiserFaults(use, claims);
  }
  for (const [key, allowed] of [
    ["range", kind.ranges],
    ["input_range", kind.inputRanges],
  ] as const) {
    if (!allowed || allowed.includes(written[key]!)) continue;
    const list = `${allowed.join(", ")} ${kind.synthesises ? "dBm" : "V"}`;
    yield [key, `the ${type} has no ${key} of ${written[key]}. Use one of ${list}.`];
  }
  if (written.mixer && (kind.synthesises || role === "flux")) {
    yield ["mixer", "this port feeds no external IQ mixer. Remove the corrections."];
  } else if (written.mixer?.matrix && type === "UHFQA") {
    yield ["mixer", "LabOne Q ignores a matrix on a UHFQA. Give only offsets."];
  }
}

function* portFaults(use: Use, kind: PortKind, claims: Map<string, Use>): KeyFaults {
  const { instrument, port } = use.written;
  const outputs = kind.outputs(port);
  if (port >= kind.ports) {
    yield ["port", `${instrument} has no port ${port}. Count from 0 to ${kind.ports - 1}.`];
  } else if (port % outputs.length !== 0) {
    yield ["port", "I and Q take the two outputs of one core. Give an even port."];
  }
  for (const output of outputs) {
    const other = claims.get(`${instrument} ${output}`);
    if (other) return yield ["port", `${other.name} has ${output} of ${instrument}. Move one.`];
    claims.set(`${instrument} ${output}`, use);
  }
}

function* oscillatorFaults(use: Use, kind: PortKind): KeyFaults {
  const key = "local_oscillator";
  const frequency = use.written[key];
  if (use.role === "flux") {
    if (frequency !== undefined) yield [key, `a flux line has no carrier. Remove ${key}.`];
    return;
  }
  if (frequency === undefined) return yield [key, `a drive needs ${key}: 0 if it has no mixer.`];
  if (!kind.synthesises) return;
  const { lowest, highest, step } = SYNTHESISER;
  if (frequency < lowest || frequency > highest || Math.round(frequency) % step !== 0) {
    const range = `${lowest / 1e9} to ${highest / 1e9} GHz`;
    yield [
      key,
      `an SHF cannot make ${frequency} Hz. Use a multiple of ${step / 1e6} MHz, ${range}.`,
    ];
  }
}

function* synthesiserFaults(use: Use, claims: Map<string, Use>): KeyFaults {
  const key = "local_oscillator";
  const { instrument, port, [key]: frequency } = use.written;
  const synthesiser = `${instrument} synthesiser ${Math.floor(port / 2)}`;
  const other = claims.get(synthesiser);
  if (other && other.written[key] !== frequency) {
    yield [key, `this port shares its synthesiser with ${other.name}. Give both one frequency.`];
  }
  claims.set(synthesiser, use);
}
