// Cuts a sweep into the largest boxes of points that an instrument can step through by itself.
import type { Experiment } from "../../platform/driver.js";
import { indicesOf, pointCount } from "../../pulses/sweep.js";
import type { Envelopes } from "./envelopes.js";
import { Load } from "./load.js";
import { STEP_FIELDS } from "./program.js";
import type { Abilities, Knob, ProgramStep, StepField, Sweep } from "./program.js";
import { shotOf } from "./shot.js";
import type { Shot } from "./shot.js";

/** Points that share the shot of the first, up to the sweeps. */
export interface Tile {
  /** The experiment's points, in the order in which the sweeps visit them. */
  readonly points: readonly number[];
  readonly axes: readonly number[];
  readonly sweeps: readonly Sweep[];
  /** The longest idling after the last step, in ns. */
  readonly tail: number;
}

interface Box {
  readonly first: number;
  readonly size: readonly number[];
}

/** Two points with one structure differ only in the values of their knobs. */
interface Fingerprint {
  readonly structure: number;
  readonly values: readonly number[];
  readonly tail: number;
}

/** Far below the resolution of any instrument, and above that of a double. */
const SAME_WITHIN = 1e-12;
const same = (a: number, b: number): boolean =>
  Math.abs(a - b) <= SAME_WITHIN * Math.max(1, Math.abs(a));

/** Steps of a sweep that differ by less than this share of the first are equal. */
const EVEN_WITHIN = 1e-6;

/** A sweep of time from 0 in steps of 1 ns has up to this many values too short for a sequencer. */
const LONGEST_HEAD = 16;

/** Whether a register that adds a constant can produce these values. */
export function isEvenlySpaced(values: readonly number[]): boolean {
  const step = values[1]! - values[0]!;
  const slack = EVEN_WITHIN * Math.abs(step);
  return values.every((value, k) => k === 0 || Math.abs(value - values[k - 1]! - step) <= slack);
}

function fieldsOf(step: ProgramStep): readonly StepField[] {
  return "envelope" in step ? STEP_FIELDS : ["delay", "duration"];
}

function knobsOf({ steps, settings }: Shot): Knob[] {
  return [
    ...steps.flatMap((step, index) =>
      fieldsOf(step).map((field) => ({ field, channel: step.channel, step: index })),
    ),
    ...settings.map(({ setting, channel }) => ({ field: setting, channel })),
  ];
}

/** In the order of `knobsOf`. */
function valuesOf({ steps, settings }: Shot): number[] {
  return [
    ...steps.flatMap((step) => fieldsOf(step).map((field) => Reflect.get(step, field) as number)),
    ...settings.map(({ value }) => value),
  ];
}

function structureOf({ steps, settings }: Shot, envelopes: Envelopes): string {
  const parts = steps.map((step) => [
    step.kind,
    step.channel,
    "envelope" in step ? envelopes.numberOf(step.envelope) : "",
    // Integration weights are as long as the measurement, so its length cannot be swept.
    step.kind === "measure" ? [step.reading, step.window, step.duration] : "",
    step.kind === "set_frequency" ? step.frequency : "",
  ]);
  return `${parts.join(";")} ${settings.map(({ channel, setting }) => channel + setting).join()}`;
}

/** The same angles with no jumps of a whole turn, so that a ramp is evenly spaced. */
function unwrapped(phases: readonly number[]): number[] {
  if (isEvenlySpaced(phases)) return [...phases];
  const step = phases[1]! - phases[0]!;
  const turn = 2 * Math.PI;
  const ramp = phases.map(
    (phase, k) => phase + turn * Math.round((phases[0]! + k * step - phase) / turn),
  );
  return isEvenlySpaced(ramp) ? ramp : [...phases];
}

export class Tiler {
  private readonly prints: Fingerprint[] = [];
  private readonly knobs: Knob[][] = [];
  private readonly strides: number[];

  constructor(
    private readonly experiment: Experiment,
    private readonly abilities: Abilities,
    private readonly envelopes: Envelopes,
  ) {
    const { shape } = experiment;
    this.strides = shape.map((_, axis) => pointCount(shape.slice(axis + 1)));
    const structures = new Map<string, number>();
    for (let point = 0, count = pointCount(shape); point < count; point++) {
      const shot = this.shot(point);
      const key = structureOf(shot, envelopes);
      if (!structures.has(key)) structures.set(key, this.knobs.push(knobsOf(shot)) - 1);
      this.prints.push({
        structure: structures.get(key)!,
        values: valuesOf(shot),
        tail: shot.tail,
      });
    }
  }

  tiles(box: Box = { first: 0, size: this.experiment.shape }): Tile[] {
    const long = [...box.size.keys()].filter((axis) => box.size[axis]! > 1);
    const lines = long.map((axis, place) => this.sweepsAlong(box, axis, place));
    const stuck = lines.indexOf(undefined);
    if (stuck >= 0) return this.loop(box, long[stuck]!);

    const points = this.pointsOf(box);
    const axes = long.map((axis) => box.size[axis]!);
    const found = lines.flatMap((line) => line!);
    if (!this.explains(found, points, axes)) {
      return this.cut(box, long[axes.indexOf(Math.min(...axes))]!, 1);
    }
    const tail = points.reduce((longest, point) => Math.max(longest, this.prints[point]!.tail), 0);
    const tile = { points, axes, sweeps: found.map(({ sweep }) => sweep), tail };
    const crowded = long.length > 0 ? this.crowdedAxis(tile) : undefined;
    if (crowded === undefined) return [tile];
    return this.cut(box, long[crowded]!, Math.ceil(axes[crowded]! / 2));
  }

  private shot(point: number): Shot {
    return shotOf(this.experiment.timeline(point), this.envelopes);
  }

  /** What changes along one edge of the box, if the instrument can sweep all of it. */
  private sweepsAlong(box: Box, axis: number, place: number): FoundSweep[] | undefined {
    if (this.experiment.unrolled) return undefined;
    const line = Array.from(
      { length: box.size[axis]! },
      (_, k) => this.prints[box.first + k * this.strides[axis]!]!,
    );
    const { structure } = line[0]!;
    if (line.some((print) => print.structure !== structure)) return undefined;
    const knobs = this.knobs[structure]!;
    const found = knobs.flatMap((knob, index) => {
      const raw = line.map(({ values }) => values[index]!);
      if (raw.every((value) => same(value, raw[0]!))) return [];
      const values = knob.field === "phase" ? unwrapped(raw) : raw;
      return [{ index, raw, sweep: { ...knob, axis: place, values } }];
    });
    const possible =
      found.length > 0 && found.every(({ sweep }) => this.abilities.canSweep(sweep, knobs));
    return possible ? found : undefined;
  }

  /** Whether the sweeps, which were read off the edges, give every point inside too. */
  private explains(found: FoundSweep[], points: readonly number[], axes: number[]): boolean {
    const first = this.prints[points[0]!]!;
    const expected = [...first.values];
    return points.every((point, position) => {
      const indices = indicesOf(position, axes);
      for (const { index, raw, sweep } of found) expected[index] = raw[indices[sweep.axis]!]!;
      const { structure, values } = this.prints[point]!;
      return structure === first.structure && values.every((v, k) => same(v, expected[k]!));
    });
  }

  /** The tile's axis to halve, if the instrument's memory cannot hold the tile. */
  private crowdedAxis(tile: Tile): number | undefined {
    const load = new Load(this.experiment, this.envelopes);
    load.add(this.shot(tile.points[0]!).steps, tile);
    const { readings, samples } = this.abilities.memory;
    const lengths = tile.sweeps.find(({ field }) => field === "duration");
    if (lengths && load.samples > samples) return lengths.axis;
    return load.readings > readings ? 0 : undefined;
  }

  /** Loops over the axis, or only over its first points if they are all that is in the way. */
  private loop(box: Box, axis: number): Tile[] {
    const length = box.size[axis]!;
    for (let head = 1; head <= Math.min(LONGEST_HEAD, length / 2 - 1); head++) {
      const first = box.first + head * this.strides[axis]!;
      const rest = { first, size: box.size.with(axis, length - head) };
      if (!this.sweepsAlong(rest, axis, 0)) continue;
      const start = { ...box, size: box.size.with(axis, head) };
      return [...this.cut(start, axis, 1), ...this.tiles(rest)];
    }
    return this.cut(box, axis, 1);
  }

  private cut({ first, size }: Box, axis: number, length: number): Tile[] {
    const parts = Array.from({ length: Math.ceil(size[axis]! / length) }, (_, k) => ({
      first: first + k * length * this.strides[axis]!,
      size: size.with(axis, Math.min(length, size[axis]! - k * length)),
    }));
    return parts.flatMap((part) => this.tiles(part));
  }

  private pointsOf({ first, size }: Box): number[] {
    return Array.from({ length: pointCount(size) }, (_, position) =>
      indicesOf(position, size).reduce((sum, k, axis) => sum + k * this.strides[axis]!, first),
    );
  }
}

interface FoundSweep {
  /** The knob's place among a fingerprint's values, and the values that it has there. */
  readonly index: number;
  readonly raw: readonly number[];
  readonly sweep: Sweep;
}
