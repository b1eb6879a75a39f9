import { binomialError, mean, median } from "./statistics.js";
import type { Estimate } from "./statistics.js";

export interface Cloud {
  readonly i: Float64Array;
  readonly q: Float64Array;
}

/** A straight boundary between the shots of two prepared states. */
export interface Discriminator {
  /** Turning the IQ plane by this angle puts state 1 to the right of state 0. */
  readonly angle: Estimate;
  readonly threshold: Estimate;
  /** Each cloud's shots along the turned I axis, ascending. */
  readonly projections: readonly [Float64Array, Float64Array];
  readonly means: readonly [ground: readonly [number, number], excited: readonly [number, number]];
  /** P(1|0) and P(0|1). */
  readonly mistakes: readonly [number, number];
  /** 1 - (P(1|0) + P(0|1)) / 2 */
  readonly assignmentFidelity: Estimate;
  /** The distance between the clouds in standard deviations of its own error. */
  readonly sigmas: number;
}

/** The best cut of a finite sample overfits. It must beat the midpoint by this many errors. */
const CUT_SIGMAS = 2;
/** The interquartile range of N(0, 1). */
const NORMAL_QUARTILES = 1.349;

export function fitDiscriminator(ground: Cloud, excited: Cloud): Discriminator {
  const means = [ground, excited].map(({ i, q }) => [mean(i), mean(q)] as const);
  const [dI, dQ] = [means[1]![0] - means[0]![0], means[1]![1] - means[0]![1]];
  const { angle } = bisector(means[0]!, means[1]!);
  const [zeros, ones] = [project(ground, angle).sort(), project(excited, angle).sort()];
  const shots = Math.min(zeros.length, ones.length);
  const fidelityAt = (cut: number): Estimate => {
    const [wrongZeros, wrongOnes] = mistakesAt(zeros, ones, cut);
    return {
      value: 1 - (wrongZeros + wrongOnes) / 2,
      error:
        Math.hypot(binomialError(wrongZeros, zeros.length), binomialError(wrongOnes, ones.length)) /
        2,
    };
  };
  const midpoint = (median(zeros) + median(ones)) / 2;
  const cut = bestCut(zeros, ones);
  const [atMidpoint, atCut] = [fidelityAt(midpoint), fidelityAt(cut)];
  const threshold = atCut.value - atMidpoint.value > CUT_SIGMAS * atMidpoint.error ? cut : midpoint;
  const spread = Math.max(spreadOf(zeros), spreadOf(ones));
  const sigmas = Math.hypot(dI, dQ) / (spread * Math.sqrt(2 / shots)) || 0;
  return {
    angle: { value: angle, error: Math.min(Math.PI, 1 / sigmas) },
    threshold: { value: threshold, error: spread / Math.sqrt(shots) },
    projections: [zeros, ones],
    means: [means[0]!, means[1]!],
    mistakes: mistakesAt(zeros, ones, threshold),
    assignmentFidelity: fidelityAt(threshold),
    sigmas,
  };
}

/** The I of each shot after the plane is turned by `angle`. */
export function project({ i, q }: Cloud, angle: number): Float64Array {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return i.map((value, shot) => value * cos - q[shot]! * sin);
}

function spreadOf(sorted: Float64Array): number {
  const at = (share: number): number => sorted[Math.floor(share * sorted.length)]!;
  return (at(0.75) - at(0.25)) / NORMAL_QUARTILES;
}

function mistakesAt(zeros: Float64Array, ones: Float64Array, cut: number): [number, number] {
  const above = (values: Float64Array): number =>
    values.reduce((count, value) => count + Number(value > cut), 0) / values.length;
  return [above(zeros), 1 - above(ones)];
}

/** Where the two cumulative distributions are furthest apart. Both inputs ascend. */
function bestCut(zeros: Float64Array, ones: Float64Array): number {
  let [best, bestGap, onesBelow] = [zeros[0]!, -Infinity, 0];
  zeros.forEach((cut, index) => {
    while (onesBelow < ones.length && ones[onesBelow]! <= cut) onesBelow++;
    const gap = (index + 1) / zeros.length - onesBelow / ones.length;
    if (gap > bestGap) [best, bestGap] = [cut, gap];
  });
  return best;
}

/** A cloud's core, which a few shots in another state do not move. */
export interface Blob {
  readonly centre: readonly [i: number, q: number];
  /** The standard deviation of I, and of Q. */
  readonly noise: number;
}

/** The median distance from the centre of a round Gaussian, in its standard deviations. */
const MEDIAN_RADIUS = Math.sqrt(2 * Math.LN2);

export function blobOf({ i, q }: Cloud): Blob {
  const centre = [median(i), median(q)] as const;
  const squares = i.map((value, shot) => (value - centre[0]) ** 2 + (q[shot]! - centre[1]) ** 2);
  return { centre, noise: Math.sqrt(median(squares)) / MEDIAN_RADIUS };
}

/** A distance in the IQ plane over the mean noise of these blobs, which hold `shots` between them. */
export function signalToNoise(distance: Estimate, blobs: readonly Blob[], shots: number): Estimate {
  const noise = mean(blobs.map((blob) => blob.noise));
  const noiseError = 1 / (MEDIAN_RADIUS ** 2 * Math.sqrt(shots));
  return {
    value: distance.value / noise,
    error: Math.hypot(distance.error, distance.value * noiseError) / noise,
  };
}

/** The angle that turns `excited` to the right of `ground`, and the threshold halfway between them. */
export function bisector(
  ground: readonly [number, number],
  excited: readonly [number, number],
): { angle: number; threshold: number } {
  const angle = -Math.atan2(excited[1] - ground[1], excited[0] - ground[0]);
  const [i, q] = [(ground[0] + excited[0]) / 2, (ground[1] + excited[1]) / 2];
  return { angle, threshold: i * Math.cos(angle) - q * Math.sin(angle) };
}
