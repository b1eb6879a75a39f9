// From a program's sweeps to its points, and from the points' uploads back to sweeps.
import type { ChannelSettings } from "../../platform/channel-settings.js";
import type { Channel } from "../../pulses/channels.js";
import { indicesOf, pointCount } from "../../pulses/sweep.js";
import type { Program, ProgramResult, ProgramStep } from "../bridge/program.js";
import { endOf } from "../bridge/shot.js";
import type { Swept } from "./upload.js";

/** The program cannot be one upload, but its parts can. */
export class MustDivide extends Error {}

export interface ProgramPoint {
  readonly sequences: readonly (readonly ProgramStep[])[];
  readonly channels: Readonly<Record<Channel, ChannelSettings>>;
}

export function pointsOf(program: Program): ProgramPoint[] {
  if (program.sweeps.length === 0) return [program];
  return Array.from({ length: pointCount(program.axes) }, (_, point) => {
    const indices = indicesOf(point, program.axes);
    const steps = [...program.sequences[0]!];
    const channels = { ...program.channels };
    for (const { field, channel, step, axis, values } of program.sweeps) {
      const change = { [field]: values[indices[axis]!] };
      if (step === undefined) channels[channel] = { ...channels[channel], ...change };
      else steps[step] = { ...steps[step]!, ...change };
    }
    return { sequences: [restarted(steps)], channels };
  });
}

/** The starts that follow from the delays. */
function restarted(steps: readonly ProgramStep[]): ProgramStep[] {
  const free = new Map<Channel, number>();
  return steps.map((step) => {
    const moved = { ...step, start: (free.get(step.channel) ?? 0) + step.delay };
    free.set(step.channel, endOf(moved));
    return moved;
  });
}

/** One tree for all the points. They must differ only in numbers, each along one axis. */
export function folded<Tree>(points: readonly Tree[], axes: readonly number[]): Swept<Tree> {
  const [first] = points;
  if (points.every((point) => point === first)) return first as Swept<Tree>;
  if (typeof first === "number") return sweepOf(points as readonly number[], axes) as Swept<Tree>;
  if (typeof first !== "object") throw new MustDivide();
  const keys = Object.keys(first!) as (keyof Tree)[];
  if (points.some((point) => Object.keys(point ?? {}).length !== keys.length)) {
    throw new MustDivide();
  }
  const parts = keys.map((key) =>
    folded(
      points.map((point) => point[key]),
      axes,
    ),
  );
  if (Array.isArray(first)) return parts as unknown as Swept<Tree>;
  return Object.fromEntries(keys.map((key, index) => [key, parts[index]])) as Swept<Tree>;
}

function sweepOf(numbers: readonly number[], axes: readonly number[]): Swept<number> {
  for (const [axis, length] of axes.entries()) {
    const stride = pointCount(axes.slice(axis + 1));
    const values = Array.from({ length }, (_, index) => numbers[index * stride]!);
    const explains = (value: number, point: number): boolean =>
      value === values[Math.floor(point / stride) % length];
    if (numbers.every(explains)) return { axis, values };
  }
  throw new MustDivide();
}

/** Two programs whose points, one after the other, are this one's. None for a single point. */
export function halves(program: Program): [Program, Program] | undefined {
  const { sequences, axes, sweeps } = program;
  const axis = axes.findIndex((length) => length > 1);
  const count = axes[axis] ?? sequences.length;
  if (count === 1) return undefined;
  const part = (from: number, to: number): Program => {
    if (axis < 0) return { ...program, sequences: sequences.slice(from, to) };
    const cut = sweeps.map((sweep) =>
      sweep.axis === axis ? { ...sweep, values: sweep.values.slice(from, to) } : sweep,
    );
    return { ...program, axes: axes.with(axis, to - from), sweeps: cut };
  };
  const middle = Math.ceil(count / 2);
  return [part(0, middle), part(middle, count)];
}

/** The answer to a program, from the answers to its parts. */
export function joined({ axes }: Program, parts: readonly ProgramResult[]): ProgramResult {
  if (axes.length === 0 || parts.length === 1) return parts.flat();
  const readings = parts[0]![0]!.map((_, reading) => {
    const all = (part: "i" | "q"): (number | null)[] =>
      parts.flatMap(([own]) => Array.from(own![reading]![part] ?? []));
    return { i: all("i"), q: all("q") };
  });
  return [readings];
}
