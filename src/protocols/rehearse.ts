import type { Experiment, Reading } from "../platform/driver.js";
import { pointCount } from "../pulses/sweep.js";
import { acquire } from "./acquire.js";
import type { AcquireOptions } from "./acquire.js";
import type { Operation } from "./protocol.js";

/**
 * The experiments that an operation would play on one target, found without playing them. Where a
 * protocol chooses later sweeps from earlier data, they are those that follow from no signal.
 */
export async function rehearse(
  operation: Operation,
  options: Omit<AcquireOptions, "play">,
): Promise<Experiment[]> {
  const experiments: Experiment[] = [];
  const rate = options.platform.layout.limits.sampling_rate;
  await acquire(operation, {
    ...options,
    play: (experiment) => {
      experiments.push(experiment);
      return Promise.resolve(silence(experiment, rate));
    },
  });
  return experiments;
}

/** The names of the results that the fit gives for no signal; undefined where it gives up. */
export async function resultNames(
  operation: Operation,
  options: Omit<AcquireOptions, "play">,
): Promise<string[] | undefined> {
  const rate = options.platform.layout.limits.sampling_rate;
  const play = (experiment: Experiment): Promise<Reading[]> =>
    Promise.resolve(silence(experiment, rate));
  const dataset = await acquire(operation, { ...options, play });
  try {
    const { protocol } = operation;
    return Object.keys(protocol.results(protocol.fit(dataset), dataset));
  } catch {
    return undefined;
  }
}

function silence(experiment: Experiment, rate: number): Reading[] {
  const { shape, shots, averaged, acquisition } = experiment;
  return experiment.timeline(0).events.flatMap(({ instruction }) => {
    if (instruction.kind !== "measure") return [];
    const samples = acquisition === "trace" ? Math.round(instruction.window * rate) : 1;
    const zeros = new Float64Array(pointCount(shape) * (averaged ? 1 : shots) * samples);
    return [{ channel: instruction.channel, i: zeros, q: zeros }];
  });
}
