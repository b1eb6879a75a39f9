import type { DecayFit } from "../../analysis/decay.js";
import { windowOf } from "../../analysis/points.js";
import { clamp, standardDeviation } from "../../analysis/statistics.js";
import type { Context } from "../context.js";
import { UnusableData } from "../dataset.js";
import type { Table, Tables } from "../dataset.js";
import { POSITIVE, optional, quantity } from "../parameters.js";
import { standsOut } from "../shared/criteria.js";
import { evenlyScattered } from "../shared/ranges.js";
import { concatenated, measuredValues } from "../shared/response.js";
import type { Measured } from "../shared/response.js";

export const PRECISION = {
  precision: optional(
    quantity(
      "",
      "Relative error to reach: after the sweep, points are added where they tell most",
      POSITIVE,
    ),
  ),
};

/**
 * Delays in decay times, from and to. The time itself is fixed near one decay time, against the
 * curve's start and its floor. These shares are near the best for shot noise.
 */
const PLACES = [
  [0.7, 1.3],
  [3.5, 5],
  [0.7, 1.3],
  [0, 0.05],
  [0.7, 1.3],
  [3.5, 5],
  [0.7, 1.3],
] as const;
/** A point placed so is worth about this many of an even sweep's. */
const WORTH = 2.5;
const ROUND = { min: PLACES.length, max: 100 };
const MAX_ROUNDS = 4;

export interface Refinement {
  /** What has been measured so far. */
  readonly tables: Tables;
  readonly fit: (measured: Measured) => DecayFit;
  readonly sweep: (waits: Float64Array) => Promise<Table>;
  /** Delays are multiples of this many clock ticks. */
  readonly ticks?: number;
}

/** Adds the table `added` until the decay time's error is as small as `precision` asks. */
export async function toPrecision(
  context: Context<{ precision: number | undefined }>,
  refinement: Refinement,
): Promise<Tables> {
  const { precision } = context.parameters;
  let { tables } = refinement;
  if (precision === undefined || standardDeviation(measuredValues(tables.main!)) === 0)
    return tables;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const fit = attempt(() => refinement.fit({ tables, parameters: { nshots: context.shots } }));
    if (!fit || !standsOut(fit, fit.points.x.length)) break;
    const shortfall = (fit.decayTime.error / fit.decayTime.value / precision) ** 2;
    if (shortfall <= 1) break;
    const taken = new Set(tables.added?.wait);
    const worth = tables.main!.wait!.length / WORTH + taken.size;
    const count = clamp(
      Math.ceil((shortfall - 1) * worth) || ROUND.max,
      ROUND.min,
      round === 0 ? 3 * ROUND.min : ROUND.max,
    );
    const waits = context
      .onGrid(tellingDelays(fit, taken.size, count), refinement.ticks)
      .filter((wait) => !taken.has(wait));
    if (waits.length === 0) break;
    const more = await refinement.sweep(waits.sort());
    tables = { ...tables, added: concatenated(tables.added ? [tables.added, more] : [more]) };
  }
  return tables;
}

function attempt(fit: () => DecayFit): DecayFit | undefined {
  try {
    return fit();
  } catch (error) {
    if (error instanceof UnusableData) return undefined;
    throw error;
  }
}

function tellingDelays({ decayTime, points }: DecayFit, first: number, count: number): number[] {
  const { start, end } = windowOf(points);
  // A slow decay is approached in steps, not chased to where a poor fit puts it.
  const time = Math.min(decayTime.value, end);
  return Array.from({ length: count }, (_, offset) => {
    const [from, to] = PLACES[(first + offset) % PLACES.length]!;
    return start + time * (from + (to - from) * evenlyScattered(first + offset));
  });
}
