// A browser draws some thousands of SVG points quickly, and no screen shows more.
import type { Heatmap, Numbers, Series } from "../../protocols/figures.js";

const MOST_SHOTS = 1000;
const MOST_POINTS = 4000;
const MOST_CELLS_A_SIDE = 300;

/** What is drawn, and the sentence that owns up to what is not. */
export interface Thinned<Data> {
  readonly data: Data;
  readonly note?: string;
}

/** A cloud keeps evenly spaced shots. A curve keeps its extremes, so no narrow line is lost. */
export function thinSeries(series: Series): Thinned<Series> {
  const { name, style, x, y, total = x.length } = series;
  const isCloud = style === "cloud";
  const fits = x.length <= (isCloud ? MOST_SHOTS : MOST_POINTS);
  const data = fits ? series : picked(series, isCloud ? evenlySpaced(x.length) : extremes(y));
  if (data.x.length === total || style === "fit") return { data };
  const what = isCloud ? "shots" : "points, the lowest and highest of each stretch";
  return { data, note: `${name}: showing ${data.x.length} of ${total} ${what}.` };
}

function picked(series: Series, kept: readonly number[]): Series {
  const pick = (values: Numbers): number[] => kept.map((index) => values[index]!);
  const { x, y, error } = series;
  return { ...series, x: pick(x), y: pick(y), error: error && pick(error) };
}

function evenlySpaced(count: number): number[] {
  return Array.from({ length: MOST_SHOTS }, (_, index) => Math.floor((index * count) / MOST_SHOTS));
}

function extremes(values: Numbers): number[] {
  const stretch = Math.ceil((2 * values.length) / MOST_POINTS);
  const kept: number[] = [];
  for (let start = 0; start < values.length; start += stretch) {
    let [low, high] = [start, start];
    for (let index = start; index < Math.min(start + stretch, values.length); index++) {
      if (values[index]! < values[low]! || Number.isNaN(values[low])) low = index;
      if (values[index]! > values[high]! || Number.isNaN(values[high])) high = index;
    }
    kept.push(...new Set([Math.min(low, high), Math.max(low, high)]));
  }
  return kept;
}

/** A large map becomes the means of its blocks. */
export function thinHeatmap(map: Heatmap): Thinned<Heatmap> {
  const across = Math.ceil(map.xs.length / MOST_CELLS_A_SIDE);
  const down = Math.ceil(map.ys.length / MOST_CELLS_A_SIDE);
  if (across <= 1 && down <= 1) return { data: map };
  const data = {
    ...map,
    xs: blockMeans(map.xs, map.xs.length, across, 1),
    ys: blockMeans(map.ys, map.ys.length, down, 1),
    values: blockMeans(map.values, map.xs.length, across, down),
  };
  return { data, note: `Each cell is the mean of ${across} × ${down} measured points.` };
}

function blockMeans(values: Numbers, width: number, across: number, down: number): Float64Array {
  const columns = Math.ceil(width / across);
  const sums = new Float64Array(columns * Math.ceil(values.length / width / down));
  const counts = new Float64Array(sums.length);
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) continue;
    const block = Math.floor(index / width / down) * columns + Math.floor((index % width) / across);
    sums[block]! += values[index]!;
    counts[block]!++;
  }
  return sums.map((sum, block) => sum / counts[block]!);
}
