import { findOptimum } from "../../analysis/optimum.js";
import type { Bearing, Optimum } from "../../analysis/optimum.js";
import type { Estimate } from "../../analysis/statistics.js";
import type { ParameterName } from "../../platform/parameters.js";
import { UnusableData, column } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { Axis, Figure } from "../figures.js";
import type { Criterion, Finding, ProposedUpdate, Remedy, Results } from "../protocol.js";
import { bad, doubtful, remedy } from "../shared/criteria.js";
import { gridOf, heatmap } from "../shared/grid.js";
import { selectRows } from "../shared/response.js";

/** A setting of the readout that a scan turns. */
export interface Knob {
  /** Our name for its column, then Qibocal's. */
  readonly columns: readonly [string, ...string[]];
  readonly result: string;
  readonly parameter: ParameterName;
  readonly axis: Axis;
  readonly retry: (remedy: Remedy, dataset: { readonly parameters: object }) => object | undefined;
}

/** What a scan maximises, or else minimises. */
export interface Merit {
  readonly axis: Axis;
  readonly values: Float64Array;
  readonly errors: Float64Array;
  readonly lowerIsBetter?: boolean;
}

/** A scan of one or two knobs, with a row of `points` and of `merit` for each setting. */
export interface KnobScan {
  readonly knobs: readonly Knob[];
  readonly points: Table;
  readonly merit: Merit;
}

export interface Tuned extends KnobScan, Optimum {}

export const SNR: Axis = { label: "Signal-to-noise ratio", unit: "" };

/** Rows of named numbers as a table. */
export function tableOf(rows: readonly Readonly<Record<string, number>>[]): Table {
  const names = Object.keys(rows[0] ?? {});
  return Object.fromEntries(
    names.map((name) => [name, Float64Array.from(rows, (row) => row[name]!)]),
  );
}

/** The numbers of a table's rows for each setting of these columns, in the order of their first rows. */
export function rowsBySetting(source: Table, columns: readonly string[]): number[][] {
  const groups = new Map<string, number[]>();
  const values = columns.map((name) => column(source, name));
  values[0]!.forEach((_, row) => {
    const key = values.map((each) => each[row]).join();
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  });
  return [...groups.values()];
}

export function tune(scan: KnobScan): Tuned {
  const { knobs, merit } = scan;
  const all = { ...scan.points, merit: merit.values, merit_error: merit.errors };
  const settings = knobs.map(({ columns }) => column(all, ...columns));
  const points = selectRows(
    all,
    (row) =>
      merit.errors[row]! > 0 &&
      [merit.values, merit.errors, ...settings].every((each) => Number.isFinite(each[row])),
  );
  const [values, errors] = [points.merit!, points.merit_error!];
  if (values.length === 0)
    throw new UnusableData(
      "no point of the scan has a signal and its noise: take more shots",
      remedy("shots", 8),
    );
  const optimum = findOptimum({
    axes: knobs.map(({ columns }) => column(points, ...columns)),
    score: merit.lowerIsBetter ? values.map((value) => -value) : values,
    error: errors,
  });
  return { knobs, points, merit: { ...merit, values, errors }, ...optimum };
}

/** The value of a column at the optimum, with its error from `<name>_error`. */
export function measuredAt({ points, row }: Tuned, name: string): Estimate | undefined {
  return (
    points[name] && { value: points[name][row]!, error: points[`${name}_error`]?.[row] ?? NaN }
  );
}

/** Where the knobs are best, then those of these columns that the scan has. */
export function tunedResults(fit: Tuned, ...columns: readonly string[]): Results {
  const settings = fit.knobs.map(({ result, axis }, k) => {
    const { value, error } = fit.bearings[k]!;
    return [result, { value, error, unit: axis.unit }] as const;
  });
  const measured = columns.flatMap((name) => {
    const estimate = measuredAt(fit, name);
    return estimate ? [[name, { ...estimate, unit: "" }] as const] : [];
  });
  return Object.fromEntries([...settings, ...measured]);
}

export function tunedUpdates({ knobs, bearings }: Tuned): ProposedUpdate[] {
  return knobs.map(({ parameter, result }, k) => ({ parameter, to: bearings[k]!.value, result }));
}

/** An optimum within this share of the sweep from its end calls for moving the sweep. */
const OUTER_SHARE = 0.25;

function objection(
  { axis }: Knob,
  { falls, place, value, isResolved }: Bearing,
): Finding | undefined {
  const name = axis.label.toLowerCase();
  if (falls[0] && falls[1]) {
    return isResolved
      ? undefined
      : doubtful(
          `the peak in ${name} is no wider than the step: use a smaller step`,
          remedy("refine", 3),
        );
  }
  const isOuter = falls[0] ? place > 1 - OUTER_SHARE : falls[1] && place < OUTER_SHARE;
  return isOuter
    ? doubtful(`the best ${name} is at or past the edge of the sweep: move the sweep`, {
        action: "recentre",
        centre: value,
      })
    : doubtful(
        `the edge of the sweep in ${name} is as good as its best point: widen the sweep, or take more shots`,
        remedy("widen", 2),
      );
}

/** The merit has a peak, with lower ground on every side of it. */
export const hasOptimum: Criterion<Tuned> = ({ isFlat, knobs, bearings }) => {
  if (!isFlat) return knobs.map((knob, k) => objection(knob, bearings[k]!)).find(Boolean);
  const names = knobs.map(({ axis }) => axis.label.toLowerCase()).join(" and ");
  return bad(
    `no setting of the ${names} is better than another: widen the sweep, or take more shots`,
    remedy("widen", 2),
  );
};

/** A remedy names no axis, so each knob's sweep gets the change that its own flanks call for. */
export function retryKnobs<Parameters extends object>(
  scanOf: (dataset: Dataset<Parameters>) => KnobScan,
): (asked: Remedy, dataset: Dataset<Parameters>) => Partial<Parameters> | undefined {
  return (asked, dataset) => {
    if (asked.action === "shots") return undefined;
    const { knobs, bearings } = tune(scanOf(dataset));
    return knobs.reduce((changes, knob, k) => {
      const own = objection(knob, bearings[k]!)?.remedy;
      return { ...changes, ...(own && knob.retry(own, dataset)) };
    }, {});
  };
}

/** The merit against one knob, or as a map over two. */
export function meritFigure({ knobs, points, merit }: KnobScan, fit: Tuned | undefined): Figure {
  const [x, y] = knobs.map(({ columns }) => column(points, ...columns));
  const markers = fit && [{ label: "best", x: fit.bearings[0]!.value, y: fit.bearings[1]?.value }];
  if (y) {
    const grid = { ...gridOf({ x: x!, y }, "x", "y", merit.values), z: merit.axis };
    return heatmap(grid, { x: knobs[0]!.axis, y: knobs[1]!.axis, markers });
  }
  return {
    kind: "plot",
    x: knobs[0]!.axis,
    y: merit.axis,
    series: [{ name: "data", style: "points", x: x!, y: merit.values, error: merit.errors }],
    markers,
  };
}
