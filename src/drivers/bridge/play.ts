// Plays a job's programs, and puts their answers back in the job's index order.
import { InstrumentError } from "../../base/errors.js";
import type { Experiment, Job, JobResult, Reading } from "../../platform/driver.js";
import { pointCount } from "../../pulses/sweep.js";
import { samplesPerShot } from "./load.js";
import { lowerJob } from "./lower.js";
import type { Batch } from "./lower.js";
import { measurementsOf } from "./merge.js";
import type { Abilities, ProgramResult } from "./program.js";

export async function playJob(
  job: Job,
  abilities: Abilities,
  rate: number,
  play: (batch: Batch) => Promise<ProgramResult>,
): Promise<JobResult> {
  const readings = job.experiments.map((experiment) => emptyReadings(experiment, rate));
  let deviceTime = 0;
  for (const batch of lowerJob(job, abilities, rate)) {
    const result = await play(batch);
    expectLength(result, batch.points.length, "sequences");
    for (const [sequence, points] of batch.points.entries()) {
      expectLength(result[sequence], batch.owners.length, "measurements");
      for (const [index, { experiment, measurement }] of batch.owners.entries()) {
        const reading = readings[experiment]![measurement]!;
        const raw = result[sequence][index];
        const whole = job.experiments[experiment]!;
        scatter(raw?.i, reading.i, whole, batch, points);
        if (reading.q.length > 0) scatter(raw?.q, reading.q, whole, batch, points);
      }
    }
    deviceTime += batch.deviceTime;
  }
  return { readings, deviceTime };
}

function emptyReadings(experiment: Experiment, rate: number): Reading[] {
  const { shape, averaged, shots, acquisition } = experiment;
  return measurementsOf(experiment.timeline(0)).map((measure) => {
    const length =
      pointCount(shape) * (averaged ? 1 : shots) * samplesPerShot(experiment, measure, rate);
    const q = new Float64Array(acquisition === "discrimination" ? 0 : length);
    return { channel: measure.channel, i: new Float64Array(length), q };
  });
}

function scatter(
  source: ArrayLike<number | null> | undefined,
  destination: Float64Array,
  { shape, shots, averaged }: Experiment,
  { program, firstShot }: Batch,
  points: readonly number[],
): void {
  const perPoint = destination.length / pointCount(shape);
  const perShot = averaged ? perPoint : perPoint / shots;
  const run = averaged ? perPoint : perShot * program.shots;
  expectLength(source, points.length * run, "values");
  for (const [position, point] of points.entries()) {
    const first = point * perPoint + firstShot * perShot;
    for (let k = 0; k < run; k++) {
      const value = source[position * run + k];
      if (value !== null && typeof value !== "number") {
        throw new InstrumentError(`the driver returned ${JSON.stringify(value)} as a reading.`);
      }
      destination[first + k] = value ?? NaN;
    }
  }
}

function expectLength<List extends ArrayLike<unknown>>(
  list: List | undefined,
  length: number,
  what: string,
): asserts list is List {
  if (list?.length === length) return;
  throw new InstrumentError(
    `the driver returned ${list?.length ?? "no"} ${what} where the program has ${length}.`,
  );
}
