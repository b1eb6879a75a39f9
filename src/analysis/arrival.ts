import type { Cloud } from "./discriminator.js";
import { fitLinear, ones } from "./linear.js";
import { argMin, runningSums, sum } from "./statistics.js";
import type { Estimate } from "./statistics.js";

/** Noise takes a mean of I and Q this far out once in 60 million tries. */
const SEEN_SIGMAS = 6;
/** Samples in the means that look for the tone: short for a strong one, long for a weak one. */
const SEARCH_WIDTHS = [4, 16, 64, 256];
/** Samples past the first sign of the tone that are fitted. A straight line follows them. */
const FITTED_AFTER = 32;
/** The line's two unknowns, and samples to spare. */
const MIN_AFTER = 6;

/**
 * The first sample of a tone in a trace whose baseline is zero; undefined if it holds none. The tone
 * may jump (a notch) or grow from nothing (a cavity). `noise` is that of one sample of I or Q.
 */
export function findArrival(
  trace: Cloud,
  noise: number,
  baselineError: number,
): Estimate | undefined {
  const seen = firstSign(trace, noise, baselineError);
  if (!seen) return undefined;
  const end = Math.min(trace.i.length, seen.end + FITTED_AFTER);
  const first = Math.max(0, seen.end - 2 * seen.width - 2 * FITTED_AFTER);
  const starts = Array.from({ length: Math.max(1, end - MIN_AFTER - first) }, (_, k) => first + k);
  const squares = starts.map((start) =>
    sum([trace.i, trace.q].map((part) => misfit(part.subarray(first, end), start - first))),
  );
  const best = argMin(squares);
  const variance = Math.max(noise ** 2, squares[best]! / (2 * (end - first)));
  // An edge has no derivative, so its error comes from the likelihood of each other start.
  const weights = squares.map((value) => Math.exp((squares[best]! - value) / (2 * variance)));
  const spread = sum(weights.map((weight, k) => weight * (k - best) ** 2)) / sum(weights);
  return { value: starts[best]!, error: Math.sqrt(spread + 1 / 12) };
}

/** The earliest stretch whose mean is clear of the noise. */
function firstSign(
  { i, q }: Cloud,
  noise: number,
  baselineError: number,
): { end: number; width: number } | undefined {
  const [sumsI, sumsQ] = [runningSums(i), runningSums(q)];
  for (let end = 1; end <= i.length; end++) {
    const width = SEARCH_WIDTHS.find((size) => {
      if (size > end) return false;
      const offset =
        Math.hypot(sumsI[end]! - sumsI[end - size]!, sumsQ[end]! - sumsQ[end - size]!) / size;
      return offset > SEEN_SIGMAS * Math.hypot(noise / Math.sqrt(size), baselineError);
    });
    if (width) return { end, width };
  }
  return undefined;
}

/** The sum of squares about zero before `start`, and about a line from there on. */
function misfit(samples: Float64Array, start: number): number {
  const after = samples.subarray(start);
  const columns = [ones(after.length), after.map((_, k) => k)];
  return (
    sum(samples.subarray(0, start).map((value) => value ** 2)) + fitLinear(columns, after).squares
  );
}
