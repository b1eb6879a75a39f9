import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError, messageOf } from "../base/errors.js";
import { channelSettings } from "../platform/channel-settings.js";
import type { ChannelTable } from "../platform/channel-settings.js";
import type { Experiment, Reading } from "../platform/driver.js";
import { inspect } from "../platform/inspect.js";
import type { Platform, Target } from "../platform/platform.js";
import type { Player } from "../protocols/context.js";
import type { Dataset } from "../protocols/dataset.js";
import type { Timeline } from "../pulses/schedule.js";
import type { Device } from "./device.js";
import { checkReadings, disjointGroups, footprint } from "./jobs.js";

export interface MeasureOptions {
  readonly device: Device;
  readonly platform: Platform;
  /** ns of device time that the run has used so far. */
  readonly elapsed: number;
  /** Runs while the device plays. */
  readonly meanwhile: () => void;
  /** Told each finished job's device time, in ns. */
  readonly onJob?: (deviceTime: number) => void;
}

/** All maps are by target key. */
export interface Measured {
  readonly datasets: ReadonlyMap<string, Dataset>;
  /** Why a target has no dataset. */
  readonly refusals: ReadonlyMap<string, string>;
  /** One shot of each target, for its pulse diagram. */
  readonly shots: ReadonlyMap<string, Timeline>;
  /** ns */
  readonly deviceTime: number;
}

/** One call of `play` that waits for its job. */
interface Request {
  readonly experiment: Experiment;
  readonly qubits: ReadonlySet<string>;
  readonly deviceTime: number;
  readonly resolve: (readings: readonly Reading[]) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Runs the acquisitions of a task's targets side by side. When each has asked for a sweep or
 * finished, their sweeps are played, in the targets' order and in as few jobs as their qubits allow.
 */
export class Measurement {
  private readonly datasets = new Map<string, Dataset>();
  private readonly refusals = new Map<string, string>();
  private readonly shots = new Map<string, Timeline>();
  /** The waiting calls of each target that has not finished. */
  private readonly waiting = new Map<Target, Request[]>();
  private readonly channels: ChannelTable;
  private deviceTime = 0;
  private wake = (): void => undefined;

  constructor(private readonly options: MeasureOptions) {
    this.channels = channelSettings(options.platform);
  }

  async run(
    targets: readonly Target[],
    acquire: (target: Target, play: Player) => Promise<Dataset>,
  ): Promise<Measured> {
    for (const target of targets) void this.follow(target, acquire);
    for (let round = await this.nextRound(); round.length > 0; round = await this.nextRound()) {
      for (const group of disjointGroups(round)) await this.playJob(group);
    }
    const { datasets, refusals, shots, deviceTime } = this;
    return { datasets, refusals, shots, deviceTime };
  }

  private async follow(
    target: Target,
    acquire: (target: Target, play: Player) => Promise<Dataset>,
  ): Promise<void> {
    this.waiting.set(target, []);
    try {
      const play: Player = (experiment) => this.request(target, experiment);
      this.datasets.set(target.key, await acquire(target, play));
    } catch (error) {
      const cause = error instanceof InputError ? "" : "the acquisition failed: ";
      this.refusals.set(target.key, cause + messageOf(error));
    }
    this.waiting.delete(target);
    this.wake();
  }

  private request(target: Target, experiment: Experiment): Promise<readonly Reading[]> {
    const { platform, device } = this.options;
    return new Promise((resolve, reject) => {
      const { channels, deviceTime } = inspect(experiment, platform.layout, device.capabilities);
      const qubits = footprint(target, channels, platform.layout);
      this.shots.set(target.key, experiment.timeline(middlePoint(experiment)));
      this.waiting.get(target)?.push({ experiment, qubits, deviceTime, resolve, reject });
      this.wake();
    });
  }

  private async nextRound(): Promise<Request[]> {
    await nextTurn();
    while ([...this.waiting.values()].some((requests) => requests.length === 0)) {
      await new Promise<void>((resolve) => (this.wake = resolve));
      await nextTurn();
    }
    return [...this.waiting.values()].flatMap((requests) => requests.splice(0));
  }

  /** If the instruments fail, the acquisitions are left waiting, so none can swallow the error. */
  private async playJob(requests: readonly Request[]): Promise<void> {
    const { device, elapsed, meanwhile, onJob } = this.options;
    const experiments = requests.map((request) => request.experiment);
    const job = { experiments, channels: this.channels, elapsed: elapsed + this.deviceTime };
    const estimate = requests.reduce((sum, request) => sum + request.deviceTime, 0);
    try {
      const { readings, deviceTime } = await device.execute(job, estimate, meanwhile);
      this.deviceTime += deviceTime;
      onJob?.(deviceTime);
      requests.forEach(({ experiment, resolve }, index) => {
        resolve(checkReadings(experiment, readings[index]));
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The driver refuses one of them. Alone, each shows whether it is the one.
      if (requests.length === 1) requests[0]!.reject(error);
      else for (const request of requests) await this.playJob([request]);
    }
  }
}

/** The first point of a sweep often has no amplitude or no delay, and shows little. */
function middlePoint({ shape }: Experiment): number {
  return shape.reduce((point, length) => point * length + Math.floor(length / 2), 0);
}
