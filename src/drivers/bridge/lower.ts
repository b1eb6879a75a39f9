// From a job to the programs that an instrument can hold.
import type { ChannelSettings, ChannelTable } from "../../platform/channel-settings.js";
import type { Experiment, Job } from "../../platform/driver.js";
import { ownerOf } from "../../pulses/channels.js";
import type { Channel } from "../../pulses/channels.js";
import { Envelopes } from "./envelopes.js";
import { Load } from "./load.js";
import { measurementsOf, mergeable, merged } from "./merge.js";
import type { Abilities, Program } from "./program.js";
import { shotOf } from "./shot.js";
import type { Shot } from "./shot.js";
import { Tiler } from "./tiles.js";
import type { Tile } from "./tiles.js";

/** A program, and where its answer belongs in the job's. */
export interface Batch {
  readonly program: Program;
  /** For each sequence, the points that it measures. */
  readonly points: readonly (readonly number[])[];
  /** For each `reading` of a sequence, whose it is. */
  readonly owners: readonly { readonly experiment: number; readonly measurement: number }[];
  /** The first of the kept shots that this program takes. */
  readonly firstShot: number;
  /** ns */
  readonly deviceTime: number;
}

/** Experiments of a job that play as one. */
interface Group {
  readonly members: readonly number[];
  readonly experiment: Experiment;
  readonly tiles: readonly Tile[];
}

interface Sequence {
  readonly tile: Tile;
  readonly shot: Shot;
}

interface Pack {
  readonly sequences: Sequence[];
  readonly load: Load;
  /** Of the first sequence alone. */
  readonly readings: number;
}

/** `rate` is in samples per ns. */
export function* lowerJob(job: Job, abilities: Abilities, rate: number): Generator<Batch> {
  const envelopes = new Envelopes(rate);
  for (const { members, experiment, tiles } of groupsOf(job, abilities, envelopes)) {
    const owners = members.flatMap((index) =>
      measurementsOf(job.experiments[index]!.timeline(0)).map((_, measurement) => ({
        experiment: index,
        measurement,
      })),
    );
    for (const { sequences, readings } of packed(experiment, tiles, abilities, envelopes)) {
      const program = programOf(experiment, sequences, job.channels, rate);
      const points = sequences.map(({ tile }) => tile.points);
      const shotTime = points
        .flat()
        .reduce(
          (sum, point) => sum + experiment.timeline(point).duration + experiment.relaxation,
          0,
        );
      // Only a single point can still hold too many readings: its shots are taken in parts.
      const divisible = !experiment.averaged && sequences.length === 1;
      const share = divisible ? abilities.memory.readings / readings : 1;
      const most = Math.max(1, Math.floor(experiment.shots * Math.min(1, share)));
      for (let firstShot = 0; firstShot < experiment.shots; firstShot += most) {
        const shots = Math.min(most, experiment.shots - firstShot);
        const deviceTime = shots * shotTime;
        yield { program: { ...program, shots }, points, owners, firstShot, deviceTime };
      }
    }
  }
}

function groupsOf(job: Job, abilities: Abilities, envelopes: Envelopes): Group[] {
  const group = (members: readonly number[]): Group => {
    const experiment = merged(members.map((index) => job.experiments[index]!));
    return { members, experiment, tiles: new Tiler(experiment, abilities, envelopes).tiles() };
  };
  if (!abilities.simultaneous) return job.experiments.map((_, index) => group([index]));
  return mergeable(job.experiments, job.channels).flatMap((members) => {
    const together = group(members);
    if (members.length === 1 || together.tiles.length <= members.length) return together;
    // Lining up the measurements may have cost the real-time sweeps.
    const apart = members.map((index) => group([index]));
    const tilesApart = apart.reduce((count, { tiles }) => count + tiles.length, 0);
    return tilesApart < together.tiles.length ? apart : together;
  });
}

/** A tile with sweeps is a program. Single points that have the same settings share one. */
function* packed(
  experiment: Experiment,
  tiles: readonly Tile[],
  { memory }: Abilities,
  envelopes: Envelopes,
): Generator<Pack> {
  const start = (sequence: Sequence): Pack => {
    const load = new Load(experiment, envelopes);
    load.add(sequence.shot.steps, sequence.tile);
    return { sequences: [sequence], load, readings: load.readings };
  };
  const open = new Map<string, Pack>();
  for (const tile of tiles) {
    const shot = shotOf(experiment.timeline(tile.points[0]!), envelopes);
    if (tile.axes.length > 0) {
      yield start({ tile, shot });
      continue;
    }
    const settings = JSON.stringify(shot.settings);
    const pack = open.get(settings);
    if (pack?.load.admits(shot.steps, tile, memory)) {
      pack.sequences.push({ tile, shot });
      continue;
    }
    if (pack) yield pack;
    open.set(settings, start({ tile, shot }));
  }
  yield* open.values();
}

function programOf(
  { shots, relaxation, acquisition, averaged }: Experiment,
  sequences: readonly Sequence[],
  standing: ChannelTable,
  rate: number,
): Program {
  const { tile, shot } = sequences[0]!;
  const used = [...sequences.flatMap(({ shot }) => shot.steps), ...shot.settings];
  const owners = new Set(used.map(({ channel }) => ownerOf(channel)));
  const channels: Record<Channel, ChannelSettings> = {};
  for (const [channel, settings] of standing) {
    if (owners.has(ownerOf(channel)) || settings.bias !== undefined) channels[channel] = settings;
  }
  for (const { channel, setting, value } of shot.settings) {
    channels[channel] = { ...channels[channel], [setting]: value };
  }
  return {
    sequences: sequences.map(({ shot }) => shot.steps),
    axes: tile.axes,
    sweeps: tile.sweeps,
    channels,
    shots,
    relaxation: relaxation + Math.max(...sequences.map(({ tile }) => tile.tail)),
    acquisition,
    averaged,
    sampling_rate: rate,
  };
}
