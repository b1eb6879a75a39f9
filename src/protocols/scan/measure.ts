import { binomialError } from "../../analysis/statistics.js";
import type { Context } from "../context.js";
import type { Table, Tables } from "../dataset.js";
import { playedTable } from "../shared/played.js";
import type { ScanExperiment } from "./experiment.js";
import { refuse } from "./faults.js";
import type { ScanParameters } from "./parameters.js";
import type { Node } from "./steps.js";

/** The joint counts have a column for each outcome, so they double with each measurement. */
const MOST_COUNTED = 8;

export const OTHER_MEASUREMENT = "measurement ";

/**
 * Plays the scan. `main` is the measurement that starts last. With `staggers`, a few more points
 * between those of the one axis tell an oscillation from its aliases.
 */
export async function measure(
  context: Context<ScanParameters>,
  { axes, between, rounded, schedule, measurements }: ScanExperiment,
  staggers: boolean,
): Promise<Tables> {
  const { parameters, shots } = context;
  const counted = parameters.read === "counts";
  refuseUnreadable(measurements, parameters);
  const read = parameters.read === "counts" ? "states" : parameters.read;
  const each = (table: Table): Table =>
    counted ? withShares(tally([table], shots), shots) : table;
  const tables = await context.sweepAll({ axes, schedule, read });
  const named = tables.map((table, index): [string, Table] => [
    index === tables.length - 1 ? "main" : `${OTHER_MEASUREMENT}${index}`,
    each(table),
  ]);
  if (counted && tables.length > 1) named.push(["counts", tally(tables, shots)]);
  if (staggers && between[0]?.length) {
    const off = { [Object.keys(axes)[0]!]: between[0] };
    named.push(["staggered", each(await context.sweep({ axes: off, schedule, read }))]);
  }
  const member = context.target.qubits.indexOf(measurements.at(-1)!.qubit.id);
  if (Object.keys(rounded).length > 0) named.push(["rounded", playedTable(rounded)]);
  return { ...Object.fromEntries(named), played: playedTable({ member }) };
}

function refuseUnreadable(measurements: readonly Node[], { read, sweep }: ScanParameters): void {
  if (measurements.length === 0) {
    refuse(["schedule"], "the schedule measures nothing. End it with { gate: measure }.");
  }
  if (read === "counts" && measurements.length > MOST_COUNTED) {
    refuse(["read"], `counts are of at most ${MOST_COUNTED} measurements. Read probability.`);
  }
  if (read === "trace" && sweep?.length === 2) {
    refuse(["sweep", 1], "a trace has time as one axis, so it takes one more at most.");
  }
}

/** A row for each point, and a column such as `count_01` for each outcome, first measurement first. */
function tally(tables: readonly Table[], shots: number): Table {
  const { state: first, ...axes } = tables[0]!;
  const points = first!.length / shots;
  const counts = Array.from({ length: 2 ** tables.length }, () => new Float64Array(points));
  for (let row = 0; row < first!.length; row++) {
    let outcome = 0;
    for (const { state } of tables) outcome = 2 * outcome + state![row]!;
    counts[outcome]![Math.floor(row / shots)]!++;
  }
  const bits = (outcome: number): string => outcome.toString(2).padStart(tables.length, "0");
  return Object.fromEntries([
    ...Object.entries(axes).map(([name, all]) => [name, all.filter((_, row) => row % shots === 0)]),
    ...counts.map((column, outcome) => [`count_${bits(outcome)}`, column]),
  ]) as Table;
}

function withShares(counts: Table, shots: number): Table {
  const prob = counts.count_1!.map((count) => count / shots);
  return { ...counts, prob, error: prob.map((share) => binomialError(share, shots)) };
}
