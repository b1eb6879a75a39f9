// What every driver must do. `qcal driver check --play` runs it on a lab's own.
import { messageOf } from "../base/errors.js";
import { CYCLES_PER_HZ_NS } from "../base/units.js";
import { channelSettings } from "../platform/channel-settings.js";
import type { Driver, Experiment, JobResult, Reading } from "../platform/driver.js";
import type { Platform } from "../platform/platform.js";
import { Qubit } from "../platform/qubit.js";
import { wait } from "../pulses/instructions.js";
import type { Schedule } from "../pulses/schedule.js";
import { indicesOf, pointCount } from "../pulses/sweep.js";
import { resolveTiming } from "../pulses/timing.js";

export interface Finding {
  readonly check: string;
  /** Absent when the check passed. */
  readonly fault?: string;
}

type Check = (bench: Bench) => Promise<void>;
type Options = Partial<Omit<Experiment, "timeline">>;

const FEW_SHOTS = 3;
/** Shot noise is then 0.025 at most. */
const MANY_SHOTS = 400;
/** Wrong order or a wrong sign misses by 0.5 or more; a rough calibration by less than this. */
const POPULATION_TOLERANCE = 0.3;
const LEAST_CONTRAST = 0.4;

function demand(condition: boolean, fault: string): void {
  if (!condition) throw new Error(fault);
}

class Bench {
  readonly qubits: readonly Qubit[];
  readonly qubit: Qubit;

  constructor(
    readonly driver: Driver,
    readonly platform: Platform,
  ) {
    this.qubits = platform.layout.qubits.slice(0, 2).map((id) => new Qubit(id, platform));
    this.qubit = this.qubits[0]!;
  }

  experiment(
    shape: number[],
    schedule: (indices: number[]) => Schedule,
    options: Options = {},
  ): Experiment {
    return {
      shape,
      timeline: (point) => resolveTiming(schedule(indicesOf(point, shape))),
      shots: FEW_SHOTS,
      relaxation: this.platform.parameters.settings.relaxation_time,
      acquisition: this.driver.capabilities.acquisitions[0]!,
      averaged: true,
      unrolled: false,
      seed: "conformance",
      ...options,
    };
  }

  /** Shares of a pi pulse along the last axis, and a phase along the one before. */
  rabi(qubit: Qubit, shape: number[], options?: Options): Experiment {
    const schedule = (indices: number[]): Schedule => {
      const amplitude = (qubit.need("drive_amplitude") * (indices.at(-1) ?? 1)) / 4;
      return [qubit.rx({ amplitude, phase: indices.at(-2) ?? 0 }), qubit.measure()];
    };
    return this.experiment(shape, schedule, options);
  }

  play(experiments: Experiment[], signal?: AbortSignal): Promise<JobResult> {
    const channels = channelSettings(this.platform);
    return this.driver.execute({ experiments, channels, elapsed: 0 }, signal);
  }

  async expectShapes(...experiments: Experiment[]): Promise<void> {
    const { readings } = await this.play(experiments);
    demand(readings.length === experiments.length, "there is not one answer for each experiment");
    for (const [index, experiment] of experiments.entries()) {
      const measures = experiment
        .timeline(0)
        .events.flatMap(({ instruction }) => (instruction.kind === "measure" ? instruction : []));
      const own = readings[index]!;
      demand(own.length === measures.length, "there is not one reading for each measurement");
      for (const [k, { channel, window }] of measures.entries()) {
        demand(own[k]!.channel === channel, `the reading of ${channel} names another channel`);
        this.expectShape(own[k]!, experiment, window);
      }
    }
  }

  private expectShape({ i, q }: Reading, experiment: Experiment, window: number): void {
    const { shape, shots, averaged, acquisition } = experiment;
    const rate = this.platform.layout.limits.sampling_rate;
    const samples = acquisition === "trace" ? Math.round(window * rate) : 1;
    const length = pointCount(shape) * (averaged ? 1 : shots) * samples;
    const bits = acquisition === "discrimination";
    demand(i.length === length, `${acquisition} gave ${i.length} values, not ${length}`);
    demand(q.length === (bits ? 0 : length), `${acquisition} gave ${q.length} values of Q`);
    demand(i.every(Number.isFinite) && q.every(Number.isFinite), "a value is not a finite number");
    const isBit = (value: number): boolean =>
      averaged ? value >= 0 && value <= 1 : value === 0 || value === 1;
    demand(!bits || i.every(isBit), "a discriminated shot is neither 0 nor 1");
  }

  /** Compares populations, on the scale from no pulse to a pi pulse, with the textbook's. */
  async expectPopulations(
    shape: number[],
    schedule: (indices: number[]) => Schedule,
    expected: (indices: number[]) => number,
    options: Options = {},
  ): Promise<void> {
    const { qubit } = this;
    const [ground, excited] = await this.populations([2], ([k]) => (k ? [qubit.rx()] : []), {});
    const contrast = excited! - ground!;
    demand(contrast > LEAST_CONTRAST, `a pi pulse on qubit ${qubit.id} hardly shows: calibrate it`);
    for (const [point, raw] of (await this.populations(shape, schedule, options)).entries()) {
      const indices = indicesOf(point, shape);
      const [found, wanted] = [(raw - ground!) / contrast, expected(indices)];
      demand(
        Math.abs(found - wanted) < POPULATION_TOLERANCE,
        `point [${indices.join(", ")}] has population ${found.toFixed(2)}, not ${wanted.toFixed(2)}`,
      );
    }
  }

  private async populations(
    shape: number[],
    schedule: (indices: number[]) => Schedule,
    options: Options,
  ): Promise<number[]> {
    const experiment = this.experiment(shape, (at) => [schedule(at), this.qubit.measure()], {
      ...options,
      shots: MANY_SHOTS,
      acquisition: "discrimination",
    });
    const { i } = (await this.play([experiment])).readings[0]![0]!;
    const kept = experiment.averaged ? 1 : MANY_SHOTS;
    return Array.from({ length: pointCount(shape) }, (_, point) =>
      i.subarray(point * kept, (point + 1) * kept).reduce((sum, bit) => sum + bit / kept, 0),
    );
  }
}

/** These hold whatever the instruments are wired to. */
const FORM_CHECKS: Record<string, Check> = {
  "returns every acquisition that it declares, averaged and shot by shot": async (bench) => {
    for (const acquisition of bench.driver.capabilities.acquisitions) {
      for (const averaged of [true, false]) {
        await bench.expectShapes(bench.rabi(bench.qubit, [2], { acquisition, averaged }));
      }
    }
  },
  "plays a single point, a grid and unrolled sequences": async (bench) => {
    await bench.expectShapes(bench.rabi(bench.qubit, []));
    await bench.expectShapes(bench.rabi(bench.qubit, [2, 3]));
    await bench.expectShapes(bench.rabi(bench.qubit, [3], { unrolled: true }));
  },
  "returns a reading for each measurement of a shot": (bench) => {
    const { qubit } = bench;
    const twice = (): Schedule => [qubit.measure(), qubit.rx(), qubit.measure()];
    return bench.expectShapes(bench.experiment([], twice, { averaged: false }));
  },
  "keeps the experiments of one job apart": async (bench) => {
    await bench.expectShapes(...bench.qubits.map((qubit) => bench.rabi(qubit, [2])));
    await bench.expectShapes(...bench.qubits.map((qubit, k) => bench.rabi(qubit, [2 + k])));
  },
  "reports the device time": async (bench) => {
    const experiment = bench.rabi(bench.qubit, [2]);
    const expected = 2 * FEW_SHOTS * (experiment.timeline(0).duration + experiment.relaxation);
    const { deviceTime } = await bench.play([experiment]);
    demand(Math.abs(deviceTime - expected) < 1, `it reports ${deviceTime} ns, not ${expected} ns`);
  },
};

/** Two pi/2 pulses about one axis add up, and about opposite axes cancel. */
const fringe = (angle: number): number => (1 + Math.cos(angle)) / 2;
const QUARTER_TURN = Math.PI / 2;

/** These need a calibrated first qubit. */
const PHYSICS_CHECKS: Record<string, Check> = {
  "orders values by point, last axis fastest, then by shot": async (bench) => {
    const { qubit } = bench;
    const half = qubit.rx90();
    const schedule = ([phase, on]: number[]): Schedule => [
      half,
      qubit.rx90({ amplitude: half.pulse.amplitude * on!, phase: phase! * QUARTER_TURN }),
    ];
    const expected = ([phase, on]: number[]): number => (on ? fringe(phase! * QUARTER_TURN) : 0.5);
    for (const options of [{}, { averaged: false }, { unrolled: true }]) {
      await bench.expectPopulations([3, 2], schedule, expected, options);
    }
  },
  "adds a phase shift to the later pulses": (bench) => {
    const { qubit } = bench;
    return bench.expectPopulations(
      [4],
      ([k]) => [qubit.rx90(), qubit.rz(k! * QUARTER_TURN), qubit.rx90({ phase: QUARTER_TURN })],
      ([k]) => fringe((1 - k!) * QUARTER_TURN),
    );
  },
  "turns the phase the right way when the drive is detuned": (bench) => {
    const { qubit } = bench;
    const { duration } = qubit.rx90().pulse;
    // The state turns by about a quarter between the centres of the two pulses.
    const detuning = 1 / 4 / (4 * duration * CYCLES_PER_HZ_NS);
    return bench.expectPopulations(
      [3],
      ([k]) => [
        qubit.tune("drive", qubit.need("drive_frequency") + (k! - 1) * detuning),
        qubit.rx90(),
        wait(3 * duration),
        qubit.rx90({ phase: QUARTER_TURN }),
      ],
      ([k]) => fringe((2 - k!) * QUARTER_TURN),
    );
  },
};

const LAST_CHECKS: Record<string, Check> = {
  "stops when it is interrupted": async (bench) => {
    const playing = bench.play([bench.rabi(bench.qubit, [2])], AbortSignal.abort());
    demand(
      await playing.then(
        () => false,
        () => true,
      ),
      "it played a job that had been aborted",
    );
  },
  "disconnects twice": async ({ driver }) => {
    await driver.disconnect();
    await driver.disconnect();
  },
};

/** Connects, plays a few native pulses on the first two qubits, and disconnects. */
export async function checkConformance(
  driver: Driver,
  platform: Platform,
  { physics }: { physics: boolean },
): Promise<Finding[]> {
  const bench = new Bench(driver, platform);
  const checks = { ...FORM_CHECKS, ...(physics && PHYSICS_CHECKS), ...LAST_CHECKS };
  const findings: Finding[] = [];
  try {
    // This must be harmless before a connection too.
    await driver.disconnect();
    await driver.connect();
    for (const [check, run] of Object.entries(checks)) {
      const fault = await run(bench).then(() => undefined, messageOf);
      findings.push({ check, fault });
    }
  } finally {
    await driver.disconnect();
  }
  return findings;
}
