import { magnitudes, principalComponent } from "../../analysis/iq.js";
import { atRows, rowsWhere, whiteNoise } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import { binomialError, mean, median, standardDeviation, sum } from "../../analysis/statistics.js";
import { UnusableData, column } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { Axis } from "../figures.js";

/** What the qubit answered, one number a point, whichever way it was read. */
export interface Response extends Points {
  readonly axis: Axis;
}

/** The part of a dataset that a response is read from. */
export type Measured = Pick<Dataset<{ nshots: unknown }>, "tables" | "parameters">;

export const PROBABILITY: Axis = { label: "Probability of 1", unit: "" };
export const SIGNAL: Axis = { label: "Signal", unit: "a.u." };

export interface ResponseOptions {
  /** The tables to join, as groups 0, 1, ... Any but the first may be absent. `main` by default. */
  readonly tables?: readonly string[];
  /** Take |I + iQ|. By default IQ points are projected on their principal axis. */
  readonly magnitude?: boolean;
}

/** The measured value of every row: a probability, or the signal from IQ or magnitude and phase. */
export function measuredValues(source: Table, { magnitude = false } = {}): Float64Array {
  const share = source.prob ?? source.state;
  if (share) return share;
  const { signal, phase } = source;
  if (signal && (magnitude || !phase)) return signal;
  const { i, q } = quadratures(source);
  if (!i || !q) return i ?? column(source, "prob", "signal");
  if (magnitude) return magnitudes(i, q);
  const projected = principalComponent(i, q);
  return signal && clarity(signal) > CLEARER * clarity(projected) ? signal : projected;
}

/** A jittering phase takes the principal axis. The magnitude replaces it if this much clearer. */
const CLEARER = 1.5;

/** The spread of a series over its noise from point to point: about 1 for noise alone. */
function clarity(values: Float64Array): number {
  return standardDeviation(values) / whiteNoise(values);
}

/** The table with columns i and q, where it has a magnitude and a phase in their place. */
export function quadratures(source: Table): Table {
  const { signal, phase } = source;
  if (!signal || !phase) return source;
  const along = (part: (angle: number) => number): Float64Array =>
    signal.map((size, row) => size * part(phase[row]!));
  return { ...source, i: along(Math.cos), q: along(Math.sin) };
}

export function responseAxis(source: Table): Axis {
  return (source.prob ?? source.state) ? PROBABILITY : SIGNAL;
}

/** The response against the column `swept`: sorted, without gaps, and with repeats averaged. */
export function response(
  dataset: Measured,
  swept: string,
  options: ResponseOptions = {},
): Response {
  const parts = (options.tables ?? ["main"]).map((name) => dataset.tables[name]);
  if (!parts[0])
    throw new UnusableData("the data hold no sweep of this target: check the operation");
  column(parts[0], swept);
  const joined = withoutGaps(join(parts, swept), swept);
  const y = measuredValues(joined, options);
  const x = joined[swept]!;
  const group = joined.group!;
  const rows = [...x.keys()].sort((a, b) => group[a]! - group[b]! || x[a]! - x[b]!);
  const runs: number[][] = [];
  for (const row of rows) {
    const last = runs.at(-1)?.[0];
    if (last !== undefined && x[last] === x[row] && group[last] === group[row])
      runs.at(-1)!.push(row);
    else runs.push([row]);
  }
  const each = (reduce: (run: number[]) => number): Float64Array => Float64Array.from(runs, reduce);
  const points = {
    x: each((run) => x[run[0]!]!),
    y: each((run) => mean(run.map((row) => y[row]!))),
    group: each((run) => group[run[0]!]!),
    axis: responseAxis(joined),
  };
  if (runs.length === rows.length)
    return { ...points, ...statedErrors(joined, rows, dataset.parameters.nshots) };
  const error = each((run) => standardDeviation(run.map((row) => y[row]!)) / Math.sqrt(run.length));
  const isKnown = runs.every((run) => run.length >= MIN_REPEATS) && error.every((size) => size > 0);
  return isKnown ? { ...points, error } : points;
}

/** Fewer repeats of a point give an error too rough to weight it by. */
const MIN_REPEATS = 30;
/** Qibocal's names for the error of a probability or a signal. */
const ERROR_COLUMNS = ["error", "errors", "error_signal"];

function statedErrors(
  source: Table,
  rows: readonly number[],
  nshots: unknown,
): Pick<Points, "error" | "shots"> {
  const { prob } = source;
  const stated = ERROR_COLUMNS.map((name) => source[name]).find(Boolean);
  const isShare = prob?.every((share) => share >= 0 && share <= 1);
  if (prob && isShare && typeof nshots === "number") {
    return {
      shots: nshots,
      error: Float64Array.from(rows, (row) => binomialError(prob[row]!, nshots)),
    };
  }
  // error_signal is the spread of the shots and not the error of their mean.
  if (
    !stated ||
    stated === source.error_signal ||
    (typeof nshots === "number" && nshots < MIN_REPEATS)
  )
    return {};
  const typical = median(stated.filter((size) => size > 0));
  if (!(typical > 0)) return {};
  // A share of exactly 0 or 1 has a stated error of 0, which would take all the weight.
  return {
    error: Float64Array.from(rows, (row) => Math.max(stated[row]! || typical, typical / 4)),
  };
}

/** The tables that are present as one, with a column `group`. */
function join(parts: readonly (Table | undefined)[], swept: string): Table {
  const present = parts.flatMap((part, group): Table[] =>
    part ? [{ ...part, group: column(part, swept).map(() => group) }] : [],
  );
  return concatenated(present);
}

/** The rows of all the tables, in the columns that they share. */
export function concatenated(parts: readonly Table[]): Table {
  const names = Object.keys(parts[0]!).filter((name) => parts.every((part) => part[name]));
  const columns = names.map((name) => {
    const values = new Float64Array(sum(parts.map((part) => part[name]!.length)));
    let offset = 0;
    for (const part of parts) {
      values.set(part[name]!, offset);
      offset += part[name]!.length;
    }
    return [name, values] as const;
  });
  return Object.fromEntries(columns);
}

function withoutGaps(source: Table, swept: string): Table {
  const needed = [swept, "prob", "signal", "phase", "i", "q"].flatMap((name) =>
    source[name] ? [source[name]] : [],
  );
  return selectRows(source, (row) => needed.every((values) => Number.isFinite(values[row])));
}

export function selectRows(source: Table, keep: (row: number) => boolean): Table {
  const length = Object.values(source)[0]?.length ?? 0;
  const rows = rowsWhere(length, keep);
  if (rows.length === length) return source;
  return Object.fromEntries(
    Object.entries(source).map(([name, values]) => [name, atRows(values, rows)]),
  );
}

/** The points, if the sweep has at least `minimum` of them. */
export function atLeast<Some extends Points>(minimum: number, points: Some): Some {
  const count = points.group?.filter((group) => group === 0).length ?? points.x.length;
  if (count >= minimum) return points;
  throw new UnusableData(
    `${count} usable points are too few to fit: use a smaller step, for ${minimum} or more`,
    {
      action: "refine",
      factor: (3 * minimum) / Math.max(1, count),
    },
  );
}
