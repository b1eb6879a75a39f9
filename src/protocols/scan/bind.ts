import type { DataPath } from "../../base/errors.js";
import { channelSettings } from "../../platform/channel-settings.js";
import { MissingParameter } from "../../platform/parameters.js";
import { lineOf, ownerOf } from "../../pulses/channels.js";
import type { Channel } from "../../pulses/channels.js";
import type { Configure } from "../../pulses/instructions.js";
import { onGrid } from "../../pulses/limits.js";
import { fieldNames } from "./axes.js";
import type { FieldName } from "./axes.js";
import { at, hint, refuse } from "./faults.js";
import { gateOf } from "./gates.js";
import { SETTINGS, fieldSchema } from "./parameters.js";
import type { ScanAxis, ScanParameters } from "./parameters.js";
import { channelAt, writtenFields } from "./steps.js";
import type { Binding, Node, Scope } from "./steps.js";
import { CHANNELS, LINE_SETTINGS } from "./vocabulary.js";
import type { ChannelName } from "./vocabulary.js";

type SettingName = Configure["setting"];

/** A channel's setting that the scan holds, or sweeps, in place of the calibrated one. */
export interface Setting {
  readonly channel: Channel;
  readonly setting: SettingName;
  readonly path: DataPath;
  readonly value?: number;
  readonly swept: Map<string, Binding>;
}

/** What the sweep can reach. */
export interface Knobs extends Scope {
  readonly nodes: readonly Node[];
  readonly settings: Setting[];
}

const isSetting = (field: string): field is SettingName => Object.hasOwn(SETTINGS, field);

function findSetting(
  settings: readonly Setting[],
  channel: Channel,
  name: string,
  path: DataPath,
): Setting | undefined {
  const known: readonly string[] = LINE_SETTINGS[lineOf(channel)];
  if (!known.includes(name)) refuse(path, `${channel} has no ${name}.${hint(name, known)}`);
  return settings.find((other) => other.channel === channel && other.setting === name);
}

export function readSettings(written: ScanParameters["settings"] = [], scope: Scope): Setting[] {
  const settings: Setting[] = [];
  written.forEach((entry, index) => {
    const channel = channelAt(entry.channel, entry, scope, ["settings", index]);
    for (const setting of Object.keys(entry).filter(isSetting)) {
      const path = ["settings", index, setting];
      if (findSetting(settings, channel, setting, path)) {
        refuse(path, `the ${setting} of ${channel} is set twice. Remove one.`);
      }
      settings.push({ channel, setting, path, value: entry[setting], swept: new Map() });
    }
  });
  return settings;
}

/** One field that an axis can move. */
interface Knob {
  readonly swept: Map<string, Binding>;
  /** Its written or calibrated value. */
  readonly base: () => number | undefined;
}

/** `drive`, `2/flux` or `0-2/coupler`. */
function namedChannel(owner: string, knobs: Knobs, path: DataPath): Channel | undefined {
  const name = owner.slice(owner.lastIndexOf("/") + 1) as ChannelName;
  if (!Object.hasOwn(CHANNELS, name)) return undefined;
  if (name === owner) return channelAt(name, {}, knobs, path);
  const id = ownerOf(owner as Channel);
  const pair = knobs.platform.layout.pairs.find(({ qubits }) => qubits.join("-") === id);
  if (!pair || name !== "coupler") return channelAt(name, { qubit: id }, knobs, path);
  return channelAt(name, {}, { ...knobs, target: { key: id, qubits: pair.qubits } }, path);
}

const CALIBRATED_FREQUENCIES = { readout: "readout_frequency", twpa: "twpa_frequency" } as const;

function settingKnob(channel: Channel, field: string, knobs: Knobs, path: DataPath): Knob {
  const setting = field as SettingName;
  const written = findSetting(knobs.settings, channel, field, path);
  const swept = written?.swept ?? new Map<string, Binding>();
  if (!written) knobs.settings.push({ channel, setting, path, swept });
  const base = (): number | undefined => {
    const value = written?.value ?? channelSettings(knobs.platform).get(channel)?.[setting];
    if (setting !== "frequency") return value ?? (setting === "power" ? undefined : 0);
    if (value !== undefined) return value;
    const name = CALIBRATED_FREQUENCIES[lineOf(channel) as "readout"] ?? "drive_frequency";
    throw new MissingParameter({ kind: "qubits", id: ownerOf(channel) }, name);
  };
  return { swept, base };
}

function sweepableFields({ takes, step }: Node): string[] {
  const numeric = [...takes.needs, ...takes.may].filter((field) => {
    const type = fieldSchema(field)?.type;
    return type === "number" || type === "integer";
  });
  return [...numeric, ...Object.keys(step.pulse?.variables ?? {}), "rel_time", "repeat"];
}

/** Fields that are 0 unless they are written. */
const ZERO_BY_DEFAULT = ["rel_time", "phase", "beta", "offset", "offset_q", "t_phi", "skewness"];

function stepKnob(node: Node, field: string, path: DataPath): Knob {
  if (field === "rel_time" && (node.path.at(-1) === 0 || node.step.constraints)) {
    const cause = node.step.constraints
      ? "has a list of constraints"
      : "comes first, so it starts at 0";
    refuse(path, `"${node.name}" ${cause}. Put a wait before it, and sweep that.`);
  }
  const base = (): number | undefined => {
    const written = node.step.pulse?.variables?.[field] ?? writtenFields(node)[field];
    if (typeof written === "number") return written;
    if (node.step.gate && ["amplitude", "duration", "beta"].includes(field)) {
      const { pulse } = gateOf(node, {}) as unknown as { pulse: Record<string, number> };
      return pulse[field];
    }
    return ZERO_BY_DEFAULT.includes(field) ? 0 : undefined;
  };
  return { swept: node.swept, base };
}

function findKnob({ text, owner, field }: FieldName, knobs: Knobs, path: DataPath): Knob {
  const [node, twin] = knobs.nodes.filter(({ name }) => name === owner);
  if (twin) refuse([...twin.path, "label"], `the label "${owner}" is used twice. Rename one.`);
  if (node && sweepableFields(node).includes(field)) return stepKnob(node, field, path);
  if (node && !(node.channel && isSetting(field))) {
    refuse(path, `"${owner}" has no ${field} to sweep.${hint(field, sweepableFields(node))}`);
  }
  const channel = node?.channel ?? namedChannel(owner, knobs, path);
  if (channel) return settingKnob(channel, field, knobs, path);
  if (!owner) refuse(path, `"${text}" names no step. Write label.field, such as x.amplitude.`);
  const owners = [...knobs.nodes.flatMap(({ name }) => name ?? []), ...Object.keys(CHANNELS)];
  return refuse(path, `the schedule has no label or channel "${owner}".${hint(owner, owners)}`);
}

/** Times that shape a waveform, and need not lie on the clock's grid. */
const UNCLOCKED_TIMES = ["sigma", "beta", "skewness"];

/** A field's value is `origin + slope x` for the axis's value x, rounded to what can be played. */
interface Course {
  readonly origin: number;
  readonly slope: number;
  readonly round: (value: number) => number;
}

function courseOf(
  name: FieldName,
  knob: Knob,
  axis: ScanAxis,
  knobs: Knobs,
  path: DataPath,
): Course {
  const base = axis.relative ? at(path, knob.base) : 0;
  if (base === undefined) refuse(path, `${name.text} has no value to be relative to. Write one.`);
  const isFactor = axis.relative === "factor";
  const slope = name.scale * (isFactor ? base : 1);
  if (slope === 0) refuse(path, `${name.text} would not change: its scale or its value is 0.`);
  const round = (value: number): number => {
    if (fieldSchema(name.field)?.type === "integer") return Math.round(value);
    const isClocked = name.unit === "ns" && !UNCLOCKED_TIMES.includes(name.field);
    return isClocked ? onGrid(value, knobs.platform.layout.limits) : value;
  };
  return { origin: isFactor ? 0 : base, slope, round };
}

/** From an axis's values to those of its first field as they are played, with no repeats. */
export type Played = (asked: Float64Array) => Float64Array;

/** Ties the axis's fields to it. */
export function bindAxis(axis: ScanAxis, index: number, knobs: Knobs): Played {
  const path = ["sweep", index, "of"];
  const courses = fieldNames(axis).map((name, rank): Course => {
    const knob = findKnob(name, knobs, path);
    if (knob.swept.has(name.field)) refuse(path, `${name.text} is swept twice. Remove one.`);
    const course = courseOf(name, knob, axis, knobs, path);
    // The others follow the first as it is played, so a phase keeps in step with a rounded wait.
    const follow = (played: number): number =>
      course.round(course.origin + (course.slope * (played - lead.origin)) / lead.slope);
    knob.swept.set(name.field, { axis: index, value: rank === 0 ? (played) => played : follow });
    return course;
  });
  const lead = courses[0]!;
  return (asked) =>
    Float64Array.from(new Set(asked.map((x) => lead.round(lead.origin + lead.slope * x))));
}
