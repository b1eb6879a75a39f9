import type { DataPath } from "../../base/errors.js";
import { Pair } from "../../platform/pair.js";
import type { Platform, Target } from "../../platform/platform.js";
import { Qubit } from "../../platform/qubit.js";
import { lineOf } from "../../pulses/channels.js";
import type { Channel } from "../../pulses/channels.js";
import { at, hint, refuse } from "./faults.js";
import type { ScanStep } from "./parameters.js";
import { onClock } from "./rounding.js";
import { ACTIONS, CHANNELS, EITHER_FIELD, GATE_FIELDS, SHAPE_FIELDS } from "./vocabulary.js";
import type { Action, ChannelName, Takes } from "./vocabulary.js";

export interface Scope {
  readonly platform: Platform;
  readonly target: Target;
}

/** A field that a sweep axis sets. */
export interface Binding {
  readonly axis: number;
  readonly value: (position: number) => number;
}

/** A written step, with its qubit and channel found. */
export interface Node {
  readonly path: DataPath;
  /** With the labels of the schedules around it: `echo.pi`. */
  readonly name?: string;
  readonly step: ScanStep;
  /** The fixed times that the clock moved, by field. `step` holds them too. */
  readonly rounded: Readonly<Record<string, number>>;
  readonly action: Action;
  readonly qubit: Qubit;
  readonly channel?: Channel;
  readonly pair?: Pair;
  /** The fields of the step and of its pulse. */
  readonly takes: Required<Takes>;
  readonly children: readonly Node[];
  readonly swept: Map<string, Binding>;
}

type Where = Pick<ScanStep, "channel" | "qubit" | "member">;

export function qubitIdOf({ qubit, member = 0 }: Where, target: Target): string | undefined {
  return qubit === undefined ? target.qubits[member] : String(qubit);
}

function qubitOf(where: Where, { platform, target }: Scope, path: DataPath): Qubit {
  const id = qubitIdOf(where, target);
  if (where.qubit !== undefined && where.member !== undefined) {
    refuse([...path, "member"], "qubit and member both name the qubit. Keep one.");
  }
  if (id === undefined) {
    const message = `target ${target.key} has no member ${where.member}. Members count from 0, in a target such as [0, 2].`;
    refuse([...path, "member"], message);
  }
  if (platform.layout.qubits.includes(id)) return new Qubit(id, platform);
  return refuse(path, `the platform has no qubit "${id}".${hint(id, platform.layout.qubits)}`);
}

function pairOf({ qubit }: Where, { platform, target }: Scope, path: DataPath): Pair {
  const ids = qubit === undefined ? target.qubits : [target.qubits[0]!, String(qubit)];
  if (new Set(ids).size === 2) return at(path, () => new Pair(ids, platform));
  return refuse(path, "this needs a pair. Give a target such as [0, 2], or the partner as qubit.");
}

export function channelAt(name: ChannelName, where: Where, scope: Scope, path: DataPath): Channel {
  if (name === "coupler") return at(path, () => pairOf(where, scope, path).coupler);
  return qubitOf(where, scope, path).channel(CHANNELS[name]);
}

const ON_A_CHANNEL: readonly Action[] = [
  "pulse",
  "shift_phase",
  "reset_phase",
  "set_frequency",
  "offset",
];
const CLOCK_ACTIONS: readonly Action[] = ["shift_phase", "reset_phase", "set_frequency"];
const GATE_CHANNELS: Partial<Record<string, ChannelName>> = { measure: "readout", rx12: "drive12" };

function channelNameOf(step: ScanStep, action: Action, path: DataPath): ChannelName | undefined {
  const { channel, gate } = step;
  if (ON_A_CHANNEL.includes(action)) {
    if (!channel) refuse(path, `a ${action} needs a channel, such as drive, flux or readout.`);
    const without = [
      "marker",
      "twpa",
      ...(CLOCK_ACTIONS.includes(action) ? ["flux", "coupler"] : []),
    ];
    if (!without.includes(channel)) return channel;
    const way = channel === "marker" ? 'Write "marker: 100" for 100 ns.' : "Choose another.";
    refuse([...path, "channel"], `the ${channel} channel takes no ${action}. ${way}`);
  }
  const ofGate = gate && gate !== "cz" ? (GATE_CHANNELS[gate] ?? "drive") : undefined;
  const own = action === "marker" ? action : ofGate;
  if (channel === undefined || channel === own) return own;
  return refuse([...path, "channel"], `${gate ?? action} does not play on ${channel}. Remove it.`);
}

function actionOf(step: ScanStep, path: DataPath): Action {
  const isProbe = (key: string): boolean => key === "pulse" && step.gate === "measure";
  const [action, second] = ACTIONS.filter((key) => step[key] !== undefined && !isProbe(key));
  if (!action) refuse(path, `the step does nothing. Give it one of ${ACTIONS.join(", ")}.`);
  if (second) refuse([...path, second], `${action} and ${second} are two steps. Write each apart.`);
  return action;
}

/** Keys that every step may have. */
const PLACEMENT = ["label", "channel", "qubit", "member", "repeat", "constraints"];
const TIMING = ["ref_op", "ref_pt", "ref_pt_new", "rel_time"];

function ownFields({ gate, pulse }: ScanStep, action: Action): Takes {
  if (gate) return pulse ? { may: ["acquisition_duration"] } : GATE_FIELDS[gate];
  return { may: action === "offset" ? [action, "offset_q"] : [action] };
}

function refuseStrays(written: object, allowed: string[], what: string, path: DataPath): void {
  const stray = Object.keys(written).find((key) => !allowed.includes(key));
  if (stray !== undefined) refuse([...path, stray], `${stray} means nothing to ${what}`);
}

function fieldsOf(step: ScanStep, action: Action, path: DataPath): Required<Takes> {
  const { needs = [], may = [] } = ownFields(step, action);
  const way = step.pulse ? "Put it inside the pulse, or remove it." : "Remove it.";
  const allowed = [action, "pulse", ...needs, ...may, ...PLACEMENT, ...TIMING];
  refuseStrays(step, allowed, `this ${step.gate ?? action} step. ${way}`, path);
  if (!step.pulse) return { needs, may };
  const { shape } = step.pulse;
  const ofShape: Takes = SHAPE_FIELDS[shape];
  const known = [...(ofShape.needs ?? []), ...(ofShape.may ?? [])];
  const what = `a ${shape} pulse, which takes ${known.join(", ")}.`;
  refuseStrays(step.pulse, ["shape", ...known], what, [...path, "pulse"]);
  return { needs: ofShape.needs ?? [], may: [...may, ...(ofShape.may ?? [])] };
}

export function readSteps(
  steps: readonly ScanStep[],
  scope: Scope,
  within: DataPath = ["schedule"],
  prefix = "",
): Node[] {
  return steps.map((written, index) => {
    const { step, rounded } = onClock(written, scope.platform.layout.limits);
    const path = [...within, index];
    const action = actionOf(step, path);
    const name = step.label === undefined ? undefined : prefix + step.label;
    const channel = channelNameOf(step, action, path);
    if (step.schedule && (step.qubit ?? step.member) !== undefined) {
      refuse(path, "a nested schedule has no qubit of its own. Name it in each of its steps.");
    }
    const inner = name === undefined ? prefix : `${name}.`;
    return {
      path,
      name,
      step,
      rounded,
      action,
      qubit: qubitOf(step, scope, path),
      channel: channel && channelAt(channel, step, scope, path),
      pair: step.gate === "cz" ? pairOf(step, scope, path) : undefined,
      takes: fieldsOf(step, action, path),
      children: readSteps(step.schedule ?? [], scope, [...path, "schedule"], inner),
      swept: new Map(),
    };
  });
}

export function allNodes(nodes: readonly Node[]): Node[] {
  return nodes.flatMap((node) => [node, ...allNodes(node.children)]);
}

/** The fields of the step and of its pulse, as they are written. */
export function writtenFields({ step }: Node): Readonly<Record<string, unknown>> {
  return { ...step, ...step.pulse };
}

/** Where a field is written, or the step where it is not. */
export function pathOf({ step, path }: Node, field: string): DataPath {
  if (step.pulse && field in step.pulse) return [...path, "pulse", field];
  return field in step ? [...path, field] : path;
}

/** An expression or a sweep could not tell a variable from these. */
const RESERVED_NAMES = ["t", "duration", "amplitude", "phase", "delay", "rel_time", "repeat"];

/** Run once the sweep is bound, as a field that is swept need not be written. */
export function refuseIncomplete(node: Node): void {
  const written = writtenFields(node);
  const has = (field: string): boolean => written[field] !== undefined || node.swept.has(field);
  const { pulse, gate } = node.step;
  const [what, path] = [pulse ? `a ${pulse.shape} pulse` : gate, pathOf(node, "pulse")];
  const missing = node.takes.needs.find((field) => !has(field));
  if (missing) refuse(path, `${what} needs "${missing}". Write it, or sweep it.`);
  const either = pulse && EITHER_FIELD[pulse.shape];
  if (either && either.filter(has).length !== 1) {
    refuse(path, `${what} needs either ${either.join(" or ")}, and not both.`);
  }
  const taken = Object.keys(pulse?.variables ?? {}).find((name) => RESERVED_NAMES.includes(name));
  if (taken) refuse(pathOf(node, "variables"), `"${taken}" has a meaning already. Rename it.`);
  if (gate && pulse && (pulse.split || pulse.shape === "dc_compensation")) {
    refuse(path, "a measurement's probe is one plain pulse. Play this as a step of its own.");
  }
  if (pulse?.shape === "dc_compensation" && !["flux", "coupler"].includes(lineOf(node.channel!))) {
    refuse(path, "only flux and coupler lines carry a direct current to compensate.");
  }
}
