import { despiked } from "../../analysis/features.js";
import { extent, median, sum } from "../../analysis/statistics.js";
import { column } from "../dataset.js";
import type { Table } from "../dataset.js";
import { measuredValues } from "../shared/response.js";
import { slicesAlong } from "./slices.js";

/** A lone point this many times further out than the rest of its sweep reaches is a glitch. */
const GLITCH_REACH = 2;

/** One sweep, with each glitch replaced by a neighbour. A line far narrower than the step goes too. */
function withoutGlitches(sweep: Table): Table {
  const names = ["i", "q", "signal"].filter((name) => sweep[name]);
  const smooth = names.map((name) => despiked({ x: sweep.freq!, y: sweep[name]! }).y);
  const reach = Math.hypot(...smooth.map(extent).map(([low, high]) => high - low));
  const isGlitch = (row: number): boolean =>
    Math.hypot(...names.map((name, k) => sweep[name]![row]! - smooth[k]![row]!)) >
    GLITCH_REACH * reach;
  const mended = names.map(
    (name, k) =>
      [name, sweep[name]!.map((value, row) => (isGlitch(row) ? smooth[k]![row]! : value))] as const,
  );
  return { ...sweep, ...Object.fromEntries(mended) };
}

/**
 * The bias moves the resonator too, so a qubit's sweep has a background and a direction in the IQ
 * plane of its own at each bias. This takes both out, and turns every line into a peak.
 */
export function aboveBackground(source: Table, keepSpikes = false): Float64Array {
  const result = column(source, "bias").map(() => NaN);
  for (const { rows, table } of slicesAlong(source, "bias")) {
    const values = measuredValues(keepSpikes ? table : withoutGlitches(table));
    const background = median(values);
    const sign = Math.sign(sum(values.map((value) => (value - background) ** 3))) || 1;
    rows.forEach((row, index) => (result[row] = sign * (values[index]! - background)));
  }
  return result;
}
