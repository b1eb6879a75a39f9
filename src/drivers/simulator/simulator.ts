import { setImmediate as nextTurn } from "node:timers/promises";
import { Random } from "../../base/random.js";
import type { Capabilities, Driver, Experiment, Job, Reading } from "../../platform/driver.js";
import type { Platform } from "../../platform/platform.js";
import { DEFAULT_LIMITS } from "../../pulses/limits.js";
import type { InstrumentLimits } from "../../pulses/limits.js";
import { pointCount } from "../../pulses/sweep.js";
import { Chip, Wiring } from "./chip.js";
import { readDevice } from "./device-file.js";
import type { Device } from "./device.js";
import { drifts } from "./drift.js";
import { EnvelopeLibrary } from "./signals/envelope.js";
import { Receiver, withMergedProbes } from "./readout/receiver.js";
import { Recorder } from "./readout/recorder.js";
import { Repetitions } from "./repetitions.js";
import type { ResonatorType } from "./readout/resonator.js";
import { shotOf } from "./signals/shot.js";

const CAPABILITIES: Capabilities = {
  instructions: [
    "play",
    "measure",
    "idle",
    "shift_phase",
    "reset_phase",
    "set_frequency",
    "offset",
    "marker",
    "window",
    "configure",
    "pauli_error",
  ],
  acquisitions: ["integration", "discrimination", "trace"],
};

/** ms of work after which signals and timers get their turn. */
const TURN = 50;
/** A drifting device is looked at again this many times in a sweep. */
const DRIFT_UPDATES = 16;

interface Setup {
  readonly wiring: Wiring;
  readonly rate: number;
  readonly resonatorType: ResonatorType;
}

/** One experiment, played point by point. */
class Playback {
  deviceTime = 0;
  private readonly recorders: Recorder[] = [];
  private readonly random: Random;
  private readonly library: EnvelopeLibrary;
  private readonly pointsPerChip: number;
  private chip!: Chip;
  private receiver!: Receiver;

  constructor(
    private readonly setup: Setup,
    private readonly job: Job,
    private readonly experiment: Experiment,
  ) {
    this.random = new Random(experiment.seed);
    this.library = new EnvelopeLibrary(setup.rate);
    const updates = drifts(setup.wiring.device.drift) ? DRIFT_UPDATES : 1;
    this.pointsPerChip = Math.ceil(pointCount(experiment.shape) / updates);
  }

  get readings(): Reading[] {
    return this.recorders.map(({ reading }) => reading);
  }

  play(point: number): void {
    const { setup, job, experiment, random, recorders } = this;
    const { shots, relaxation } = experiment;
    if (point % this.pointsPerChip === 0) {
      this.chip = new Chip(setup.wiring, job.elapsed + this.deviceTime, setup.rate);
      this.receiver = new Receiver(this.chip, setup.resonatorType, setup.rate);
    }
    const shot = withMergedProbes(shotOf(experiment.timeline(point), job.channels, this.library));
    const period = shot.duration + relaxation;
    this.deviceTime += shots * period;

    const responses = new Map(
      shot.probes.map((probe) => [probe, this.receiver.response(probe, shot, random)]),
    );
    for (const [{ reading, channel }, { window }] of responses) {
      if (reading === undefined) continue;
      recorders[reading] ??= new Recorder(channel, window.samples, experiment, random);
    }
    for (const group of this.chip.groups(shot)) {
      const program = this.chip.program(shot, group);
      const repetitions = new Repetitions(program, responses, period, relaxation);
      if (repetitions.probes.length === 0) continue;
      if (experiment.averaged) {
        repetitions.meanLevels().forEach((levels, k) => {
          const probe = repetitions.probes[k]!;
          if (probe.reading === undefined) return;
          recorders[probe.reading]!.mean(point, responses.get(probe)!, levels);
        });
      } else {
        repetitions.draw(shots, random, (probe, index, path) => {
          if (probe.reading === undefined) return;
          recorders[probe.reading]!.shot(point, index, responses.get(probe)!, path);
        });
      }
    }
  }
}

/** A driver for a device in memory. */
export function simulate(
  device: Device,
  limits: InstrumentLimits = DEFAULT_LIMITS,
  resonatorType: ResonatorType = "2D",
): Driver {
  const setup = { wiring: new Wiring(device), rate: limits.sampling_rate, resonatorType };
  return {
    capabilities: CAPABILITIES,
    connect: () => Promise.resolve(),
    disconnect: () => Promise.resolve(),
    async execute(job, signal) {
      const readings: Reading[][] = [];
      let deviceTime = 0;
      let turnEnds = performance.now() + TURN;
      for (const experiment of job.experiments) {
        const playback = new Playback(setup, job, experiment);
        const points = pointCount(experiment.shape);
        for (let point = 0; point < points; point++) {
          signal?.throwIfAborted();
          playback.play(point);
          if (performance.now() < turnEnds) continue;
          await nextTurn();
          turnEnds = performance.now() + TURN;
        }
        readings.push(playback.readings);
        // The experiments of a job play at once.
        deviceTime = Math.max(deviceTime, playback.deviceTime);
      }
      return { readings, deviceTime };
    },
  };
}

/** The driver of a platform folder, whose device.yml it reads and checks. */
export function createSimulator(platform: Platform): Driver {
  const { limits, resonator_type } = platform.layout;
  return simulate(readDevice(platform), limits, resonator_type);
}
