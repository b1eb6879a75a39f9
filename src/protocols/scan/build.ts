import { LIMITS } from "../../base/limits.js";
import type { Channel } from "../../pulses/channels.js";
import { areaOf, splitSquare } from "../../pulses/factories.js";
import { configure, play, wait } from "../../pulses/instructions.js";
import type { Instruction } from "../../pulses/instructions.js";
import type { InstrumentLimits } from "../../pulses/limits.js";
import type { Pulse } from "../../pulses/pulse.js";
import { isSchedule } from "../../pulses/schedule.js";
import type { Constraint, Placed, Schedule, Step } from "../../pulses/schedule.js";
import type { Setting } from "./bind.js";
import { refuse } from "./faults.js";
import { gateOf } from "./gates.js";
import type { ScanStep } from "./parameters.js";
import { pulseOf } from "./pulses.js";
import { pathOf } from "./steps.js";
import type { Node } from "./steps.js";

export function hasOwnTiming({ ref_op, ref_pt, ref_pt_new, rel_time }: ScanStep): boolean {
  return (ref_op ?? ref_pt ?? ref_pt_new ?? rel_time) !== undefined;
}

/** The schedule of one point of the sweep, which remembers where each part of it was written. */
export class Shot {
  readonly schedule: Schedule;
  readonly origins = new Map<Step, Node | Setting>();
  /** What each channel has played since its last compensation, in the order of writing. */
  private readonly pulses = new Map<Channel, Pulse[]>();
  private size = 0;

  constructor(
    nodes: readonly Node[],
    settings: readonly Setting[],
    /** The value of each axis. */
    private readonly point: readonly number[],
    private readonly limits: InstrumentLimits,
  ) {
    const standing = settings.map((origin) => {
      const { channel, setting, value, swept } = origin;
      const binding = swept.get(setting);
      const held = configure(channel, setting, binding?.value(point[binding.axis]!) ?? value!);
      this.origins.set(held, origin);
      return held;
    });
    this.schedule = [...standing, nodes.map((node) => this.placed(node))];
  }

  /** The step as written, with the swept fields at this point's values. */
  private stepOf({ step, swept }: Node): ScanStep {
    let moved = step;
    for (const [field, { axis, value }] of swept) {
      const change = { [field]: value(this.point[axis]!) };
      const { pulse } = moved;
      if (pulse?.variables && Object.hasOwn(pulse.variables, field)) {
        moved = { ...moved, pulse: { ...pulse, variables: { ...pulse.variables, ...change } } };
      } else if (pulse && !["rel_time", "repeat", "acquisition_duration"].includes(field)) {
        moved = { ...moved, pulse: { ...pulse, ...change } };
      } else {
        moved = { ...moved, ...change };
      }
    }
    return moved;
  }

  private placed(node: Node): Placed {
    const step = this.stepOf(node);
    const { label, repeat = 1 } = step;
    if (repeat < 0)
      refuse(pathOf(node, "repeat"), `the sweep repeats it ${repeat} times. Start at 0.`);
    this.grow(node, "repeat", Math.max(1, repeat));
    const once = (): Instruction | Schedule => this.content(node, step);
    const constraints: Constraint[] = [
      ...(hasOwnTiming(step) ? [step] : []),
      ...(step.constraints ?? []),
    ];
    const content = repeat === 1 ? once() : Array.from({ length: repeat }, once);
    const placed: Placed = { kind: "placed", step: content, label, constraints };
    this.origins.set(placed, node);
    return placed;
  }

  private grow(node: Node, field: string, steps: number): void {
    this.size += steps;
    if (this.size <= LIMITS.shotSteps) return;
    const message = `the schedule is past the limit of ${LIMITS.shotSteps} steps in a shot. Use fewer.`;
    refuse(pathOf(node, field), message);
  }

  private content(node: Node, step: ScanStep): Instruction | Schedule {
    if (node.action === "schedule") return node.children.map((child) => this.placed(child));
    const content = this.instructions(node, step);
    this.record(content, node);
    return content;
  }

  private record(step: Step, node: Node): void {
    if (isSchedule(step)) return step.forEach((inner) => this.record(inner, node));
    if (step.kind === "placed") return this.record(step.step, node);
    this.origins.set(step, node);
    if (step.kind !== "play") return;
    const earlier = this.pulses.get(step.channel) ?? [];
    earlier.push(step.pulse);
    this.pulses.set(step.channel, node.step.pulse?.shape === "dc_compensation" ? [] : earlier);
  }

  private instructions(node: Node, step: ScanStep): Instruction | Schedule {
    const channel = node.channel!;
    switch (node.action) {
      case "gate":
        return step.pulse ? this.probe(node, step) : gateOf(node, step);
      case "pulse":
        return this.played(node, step);
      case "marker":
        return { kind: "marker", channel, duration: step.marker! };
      case "window":
        return { kind: "window", name: step.label ?? "window", duration: step.window! };
      case "shift_phase":
        return { kind: "shift_phase", channel, phase: step.shift_phase! };
      case "reset_phase":
        return { kind: "reset_phase", channel };
      case "set_frequency":
        return { kind: "set_frequency", channel, frequency: step.set_frequency! };
      case "offset": {
        const [i, q] = [step.offset!, step.offset_q ?? 0];
        return { kind: "offset", channel, ...(step.channel === "y" ? { i: -q, q: i } : { i, q }) };
      }
      default:
        return wait(step.wait!);
    }
  }

  private probe(node: Node, step: ScanStep): Instruction {
    const pulse = pulseOf(node, step.pulse!, 0, this.limits);
    const window = step.acquisition_duration ?? pulse.duration;
    return { kind: "measure", channel: node.channel!, pulse, window };
  }

  private played(node: Node, step: ScanStep): Instruction | Schedule {
    const [channel, fields] = [node.channel!, step.pulse!];
    const earlier = fields.shape === "dc_compensation" ? (this.pulses.get(channel) ?? []) : [];
    const area = earlier.reduce((sum, each) => sum + areaOf(each, this.limits.sampling_rate), 0);
    const pulse = pulseOf(node, fields, area, this.limits);
    const { split, single_duration } = fields;
    if (!split || pulse.shape !== "square" || pulse.duration <= split) return play(channel, pulse);
    this.grow(node, "split", pulse.duration / split);
    return splitSquare(pulse, split, single_duration).map((piece) => play(channel, piece));
  }
}
