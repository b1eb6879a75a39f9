import type { Unit } from "../base/units.js";

export type Numbers = readonly number[] | Float64Array;

/** Values stay in stored units; the report picks the prefix. */
export interface Axis {
  readonly label: string;
  readonly unit: Unit;
  /** Names for the positions 0, 1, 2, ... */
  readonly ticks?: readonly string[];
  readonly log?: boolean;
}

export interface Series {
  readonly name: string;
  /** `fit` is a model's curve, in the colour of the series before it. `cloud` is single shots. */
  readonly style: "points" | "line" | "fit" | "cloud" | "bars";
  readonly x: Numbers;
  readonly y: Numbers;
  /** One standard deviation of each y. */
  readonly error?: Numbers;
  /** How many shots were measured, where a cloud holds only some of them. */
  readonly total?: number;
}

/** A vertical line at x, a horizontal line at y, or a point at both. */
export interface Marker {
  readonly label: string;
  readonly x?: number;
  readonly y?: number;
}

interface Chart {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly markers?: readonly Marker[];
}

export interface Plot extends Chart {
  readonly kind: "plot";
  readonly series: readonly Series[];
  /** Data minus fit, for a panel below the plot. */
  readonly residuals?: readonly Series[];
  /** One unit is as long on both axes, as the IQ plane needs. */
  readonly equalAxes?: boolean;
}

export interface Heatmap extends Chart {
  readonly kind: "heatmap";
  readonly z: Axis;
  readonly xs: Numbers;
  readonly ys: Numbers;
  /** values[row * xs.length + column], a row for each y. NaN leaves a gap. */
  readonly values: Numbers;
  /** Drawn over the map. */
  readonly series?: readonly Series[];
  /** Write each value in its cell, as a small matrix wants. */
  readonly annotated?: boolean;
}

export interface TextTable {
  readonly kind: "table";
  readonly title?: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export type Figure = Plot | Heatmap | TextTable;
