import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { Random } from "../base/random.js";
import type { Acquisition, Experiment, Reading } from "../platform/driver.js";
import type { Platform, Target } from "../platform/platform.js";
import { Qubit } from "../platform/qubit.js";
import { onGrid } from "../pulses/limits.js";
import type { Schedule } from "../pulses/schedule.js";
import { indicesOf, pointCount, refuseHugeSweep } from "../pulses/sweep.js";
import { resolveTiming } from "../pulses/timing.js";
import type { TimeUnit } from "../pulses/timing.js";
import type { Table } from "./dataset.js";
import type { Numbers } from "./figures.js";
import type { CommonParameters } from "./parameters.js";
import type { Variant } from "./protocol.js";
import { tabulate } from "./tabulate.js";

/**
 * What a sweep returns, as columns beside its axes.
 * `probability`: prob, error. `signal`: i, q. `states`: state, a row a shot.
 * `shots`: i, q, a row a shot. `trace`: time, i, q, a row a sample.
 */
export type Read = "probability" | "signal" | "states" | "shots" | "trace";

export interface Sweep<Axis extends string> {
  /** Values by column name; the last axis runs fastest. None for a single point. */
  readonly axes?: Readonly<Record<Axis, Numbers>>;
  /** Pure: it is called for each point, more than once. */
  readonly schedule: (point: Readonly<Record<Axis, number>>) => Schedule;
  /** `probability` by default, or `signal` in a `_signal` or `_sequences` variant. */
  readonly read?: Read;
  /** In place of the action's nshots. */
  readonly shots?: number;
}

/** Plays one experiment. The executor joins the calls of a task's targets into jobs. */
export type Player = (experiment: Experiment) => Promise<readonly Reading[]>;

export interface ContextOptions<Parameters> {
  readonly platform: Platform;
  readonly target: Target;
  /** All of the action's targets, in the runcard's order; this target alone by default. */
  readonly targets?: readonly Target[];
  readonly parameters: Parameters;
  readonly variant?: Variant;
  /** Keys the random streams: the run's seed, the task and the target. */
  readonly seed: string;
  readonly play: Player;
  /** Only a preview asks for ideal time. */
  readonly timeUnit?: TimeUnit;
}

const ACQUISITIONS: Record<Read, Acquisition> = {
  probability: "discrimination",
  states: "discrimination",
  signal: "integration",
  shots: "integration",
  trace: "trace",
};

/** What a protocol has while it measures one target: beliefs and pulses, never the device. */
export class Context<Parameters> {
  readonly platform: Platform;
  readonly target: Target;
  readonly targets: readonly Target[];
  readonly parameters: Parameters;
  readonly qubits: readonly Qubit[];
  /** The target's first qubit. */
  readonly qubit: Qubit;
  readonly random: Random;
  readonly shots: number;
  /** ns of rest after each shot. */
  readonly relaxation: number;
  /** What a sweep returns unless it says otherwise. */
  readonly read: "probability" | "signal";
  private readonly common: Partial<CommonParameters>;
  private played = 0;

  constructor(private readonly options: ContextOptions<Parameters>) {
    this.platform = options.platform;
    this.target = options.target;
    this.targets = options.targets ?? [options.target];
    this.parameters = options.parameters;
    this.common = options.parameters as Partial<CommonParameters>;
    this.qubits = this.target.qubits.map((id) => new Qubit(id, this.platform));
    this.qubit = this.qubits[0]!;
    this.random = new Random(options.seed);
    this.shots = this.common.nshots ?? this.platform.parameters.settings.nshots;
    this.relaxation =
      this.common.relaxation_time ?? this.platform.parameters.settings.relaxation_time;
    this.read = options.variant ? "signal" : "probability";
  }

  /** Times as the instruments will play them: multiples of `ticks` clock ticks, with no repeats. */
  onGrid(times: Numbers, ticks = 1): Float64Array {
    const { limits } = this.platform.layout;
    const rounded = Array.from(times, (time) => ticks * onGrid(time / ticks, limits));
    return Float64Array.from(new Set(rounded));
  }

  /** Plays a sweep and gives the table of its last measurement. */
  async sweep<Axis extends string = never>(sweep: Sweep<Axis>): Promise<Table> {
    return (await this.sweepAll(sweep)).at(-1)!;
  }

  /** Plays a sweep and gives a table for each of its measurements, in the order of their starts. */
  async sweepAll<Axis extends string = never>(sweep: Sweep<Axis>): Promise<Table[]> {
    const read = sweep.read ?? this.read;
    const axes = Object.entries<Numbers>(sweep.axes ?? {});
    const experiment = this.experiment(sweep, axes, read);
    const readings = await this.options.play(experiment);
    const rate = this.platform.layout.limits.sampling_rate;
    return readings.map((reading) => tabulate(reading, { axes, read, experiment, rate }));
  }

  private experiment<Axis extends string>(
    sweep: Sweep<Axis>,
    axes: [string, Numbers][],
    read: Read,
  ): Experiment {
    const shape = axes.map(([, values]) => values.length);
    const shots = sweep.shots ?? this.shots;
    const keepsShots = read === "states" || read === "shots";
    const averaged = read === "signal" ? this.common.hardware_average !== false : !keepsShots;
    refuseHugeExperiment(pointCount(shape), shots, averaged);
    return {
      shape,
      timeline: (point) => {
        const values: Record<string, number> = {};
        indicesOf(point, shape).forEach((index, axis) => {
          values[axes[axis]![0]] = axes[axis]![1][index]!;
        });
        return resolveTiming(sweep.schedule(values as Record<Axis, number>), this.options.timeUnit);
      },
      shots,
      relaxation: this.relaxation,
      acquisition: ACQUISITIONS[read],
      averaged,
      unrolled: this.options.variant === "sequences" || this.common.unrolling === true,
      seed: opaque(this.options.seed, this.played++),
    };
  }
}

/** Task ids often name their protocol, and a driver must not learn it. */
function opaque(seed: string, sweepNumber: number): string {
  const random = new Random(seed, sweepNumber);
  return [random.integer(2 ** 32), random.integer(2 ** 32)].join(".");
}

export function refuseHugeExperiment(points: number, shots: number, averaged: boolean): void {
  refuseHugeSweep(points);
  const limit = averaged ? LIMITS.playedShots : LIMITS.returnedValues;
  if (points * shots <= limit) return;
  throw new InputError(
    `${points} points x ${shots} shots is past the limit of ${limit}` +
      `${averaged ? "" : " where every shot is kept"}. Use fewer points or shots.`,
  );
}
