import { binomialError, mean, standardDeviation } from "../../analysis/statistics.js";
import type { Target } from "../../platform/platform.js";
import { column, UnusableData } from "../dataset.js";
import type { Table, Tables } from "../dataset.js";

/** A filtered sequence that ends on the equator. Its filter is zero, so it says nothing of the decay. */
export const NO_IDEAL = -1;

/** The sequences of one depth. */
export interface Level {
  readonly depth: number;
  /** For each sequence, the share of shots that gave the ideal outcome. */
  readonly survivals: readonly number[];
  readonly mean: number;
  /** Of the mean: from the scatter between sequences, and never below the shot noise. */
  readonly error: number;
}

export interface Survival {
  /** By depth. */
  readonly levels: readonly Level[];
  /** The number of basis states. */
  readonly dimension: number;
  /** Sequences ended in every basis state, so the asymptote is 1 / dimension. */
  readonly balanced: boolean;
}

interface Row {
  readonly depth: number;
  readonly ideal: number;
  readonly survival: number;
}

/** The share of the way from the fully mixed state to 1 below which a depth says little. */
const WEAK_SIGNAL = 0.15;

export function hasSignal({ mean }: Level, dimension: number): boolean {
  return (mean * dimension - 1) / (dimension - 1) > WEAK_SIGNAL;
}

/** From our table `main`, or from Qibocal's table for each depth. */
export function survivalOf(
  tables: Tables,
  { target, shots }: { target: Target; shots: number | undefined },
): Survival {
  const all = tables.main ? rowsOf(tables.main) : foreignRows(tables, shots);
  const rows = all.filter(({ ideal, survival }) => ideal !== NO_IDEAL && Number.isFinite(survival));
  const dimension = 2 ** target.qubits.length;
  const byDepth = [...grouped(rows, "depth")].sort(([a], [b]) => a - b);
  const balanced = grouped(rows, "ideal").size === dimension;
  const bias = balanced ? readoutBias(byDepth, dimension) : [];
  const levels = byDepth.map(([depth, sequences]) => {
    const survivals = sequences.map(({ ideal, survival }) => survival - (bias[ideal] ?? 0));
    const centre = mean(survivals);
    const scatter = standardDeviation(survivals) / Math.sqrt(survivals.length);
    const shotNoise = shots ? binomialError(centre, shots * survivals.length) : 0;
    return { depth, survivals, mean: centre, error: Math.max(scatter, shotNoise) };
  });
  return { levels, dimension, balanced };
}

function grouped(rows: readonly Row[], key: "depth" | "ideal"): Map<number, Row[]> {
  const groups = new Map<number, Row[]>();
  for (const row of rows) {
    if (!groups.has(row[key])) groups.set(row[key], []);
    groups.get(row[key])!.push(row);
  }
  return groups;
}

/**
 * How much more often than the others each ideal outcome is read. It sums to zero, and would
 * otherwise count as scatter between sequences.
 */
function readoutBias(byDepth: readonly [number, Row[]][], dimension: number): number[] {
  const complete = byDepth
    .map(([, rows]) => grouped(rows, "ideal"))
    .filter(({ size }) => size === dimension);
  if (complete.length === 0) return [];
  const means = Array.from({ length: dimension }, (_, ideal) =>
    mean(complete.map((groups) => mean(groups.get(ideal)!.map(({ survival }) => survival)))),
  );
  return means.map((value) => value - mean(means));
}

function rowsOf(table: Table): Row[] {
  const [ideal, survival] = [table.ideal, column(table, "survival")];
  return Array.from(column(table, "depth"), (depth, row) => ({
    depth,
    ideal: ideal?.[row] ?? 0,
    survival: survival[row]!,
  }));
}

/** Qibocal keeps a share for each sequence, or every shot, where 0 is a survival. */
function foreignRows(tables: Tables, shots: number | undefined): Row[] {
  return Object.entries(tables).flatMap(([name, table]) => {
    const depth = Number(name);
    if (!Number.isInteger(depth)) {
      throw new UnusableData(`the table "${name}" is not named by a depth: check the operation`);
    }
    const survivals = table.survival_probs ?? sharesOfZero(column(table, "samples"), shots);
    return Array.from(survivals, (survival) => ({ depth, ideal: 0, survival }));
  });
}

function sharesOfZero(samples: Float64Array, shots: number | undefined): number[] {
  if (!shots || samples.length % shots !== 0) {
    throw new UnusableData("the shots do not divide into sequences: give nshots in data.json");
  }
  return Array.from(
    { length: samples.length / shots },
    (_, sequence) => 1 - mean(samples.subarray(sequence * shots, (sequence + 1) * shots)),
  );
}
