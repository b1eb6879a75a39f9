import { mean } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { UnusableData } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import { bad, doubtful, firstOf, isSeen, percent, remedy } from "../shared/criteria.js";
import { acquireStates, stateTable } from "./clouds.js";
import { staleThreshold } from "./stale.js";
import { binned, traceLines, traceOf, tracePlot } from "./traces.js";
import type { Trace } from "./traces.js";

/** A resonator rings up over several of these stretches. A weight for each sample would be mostly noise. */
const WEIGHTS = 25;
/** Of the kernel's power. It costs half as much signal-to-noise ratio, and a kernel gains a few percent. */
const MAX_NOISE_SHARE = 0.02;
/** Of the largest weight. */
const RESOLUTION = 1e4;

interface Kernel extends Omit<Trace, "noise"> {
  /** The size of the mean difference between the states. */
  readonly separation: Estimate;
  /** The signal-to-noise ratio with these weights, over that with equal ones. */
  readonly gain: Estimate;
  readonly noiseShare: number;
}

function tracesOf(dataset: Dataset<unknown>): Trace[] {
  return [0, 1].map((state) => traceOf(stateTable(dataset, state), dataset));
}

/** In white noise the best weights are the difference between the states' traces. */
function fitKernel(dataset: Dataset<unknown>): Kernel {
  const [ground, excited] = tracesOf(dataset) as [Trace, Trace];
  if (ground.time.length !== excited.time.length)
    throw new UnusableData("the two states' traces differ in length: measure them again");
  const [dI, dQ] = (["i", "q"] as const).map((part) =>
    binned(
      excited[part].map((value, sample) => value - ground[part][sample]!),
      WEIGHTS,
    ),
  ) as [Float64Array, Float64Array];
  const error = Math.hypot(ground.noise, excited.noise) / Math.sqrt(ground.time.length);
  const [meanI, meanQ] = [mean(dI), mean(dQ)];
  const size = Math.hypot(meanI, meanQ);
  const powers = dI.map((value, k) => value ** 2 + dQ[k]! ** 2);
  const [power, noisePower] = [mean(powers), 2 * WEIGHTS * error ** 2];
  const gain = (power - noisePower) / Math.sqrt(power) / size;
  // Turned so that the clouds lie in the same direction as with equal weights.
  const scale = size * Math.sqrt(Math.max(...powers));
  const rounded = (weight: number): number =>
    Math.round((RESOLUTION * weight) / scale) / RESOLUTION;
  return {
    time: binned(ground.time, WEIGHTS),
    i: dI.map((value, k) => rounded(value * meanI + dQ[k]! * meanQ)),
    q: dI.map((value, k) => rounded(dQ[k]! * meanI - value * meanQ)),
    separation: { value: size, error },
    gain: {
      value: gain,
      error: (error / size) * Math.sqrt(Math.abs(gain ** 2 - 1) + noisePower / power),
    },
    noiseShare: noisePower / power,
  };
}

const tracesDiffer: Criterion<Kernel> = ({ separation }) =>
  isSeen(separation)
    ? undefined
    : bad(
        "the two states give the same trace: check the pi pulse and the readout frequency",
        remedy("shots", 4),
      );

const isClean: Criterion<Kernel> = ({ noiseShare }) =>
  noiseShare <= MAX_NOISE_SHARE
    ? undefined
    : doubtful(
        `${percent(noiseShare)} of the kernel is noise: take more shots`,
        remedy("shots", (2 * noiseShare) / MAX_NOISE_SHARE),
      );

export const stateDiscrimination = defineProtocol({
  name: "calibrate_state_discrimination",
  description:
    "The integration kernel: weights that follow the difference between the states' traces.",
  parameters: {},
  acquire: (context) => acquireStates(context, "trace"),
  fit: fitKernel,
  results: ({ gain, separation }) => ({
    snr_gain: { ...gain, unit: "" },
    separation: { ...separation, unit: "V" },
  }),
  // Instruments scale a weighted integral each in their own way, so the traces give no threshold.
  criteria: [firstOf<Kernel, unknown>(tracesDiffer, isClean, staleThreshold())],
  updates: (_, __, { i, q }) => [
    { parameter: "kernel", to: [...i].flatMap((weight, k) => [weight, q[k]!]), result: "snr_gain" },
  ],
  figures: (dataset, fit) => {
    const traces = tracePlot(
      tracesOf(dataset).flatMap((trace, state) => traceLines(trace, `, prepared ${state}`)),
    );
    return fit
      ? [tracePlot(traceLines(fit), { title: "Kernel", y: { label: "Weight", unit: "" } }), traces]
      : [traces];
  },
});
