import { forecast } from "../../analysis/phases.js";
import { clamp } from "../../analysis/statistics.js";
import type { Qubit } from "../../platform/qubit.js";
import type { Schedule } from "../../pulses/schedule.js";
import type { Context } from "../context.js";
import { believed } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { Numbers } from "../figures.js";
import type { ValuesOf } from "../parameters.js";
import type { Remedy } from "../protocol.js";
import { BIASES } from "../shared/bias-map.js";
import type { MAP_PARAMETERS } from "../shared/bias-map.js";
import { MIN_LINE_POINTS } from "../shared/lines.js";
import { FREQUENCY_RANGE } from "../shared/ranges.js";
import { sight } from "../shared/ridge.js";
import type { Sighting } from "../shared/ridge.js";
import type { Probe, ToneValues } from "./probes.js";

export type MapValues = ValuesOf<typeof MAP_PARAMETERS> & ToneValues;

/** V; where the qubit idles. */
export function parkedBias(qubit: Qubit): number {
  return qubit.parameters.sweetspot ?? 0;
}

export function biasesOf(qubit: Qubit, parameters: MapValues): Float64Array {
  return BIASES.values(parameters, () => parkedBias(qubit));
}

export interface MapSweep {
  readonly biases: Numbers;
  /** The qubit whose line takes the biases; the target by default. */
  readonly source?: Qubit;
  /** Settings that hold throughout. */
  readonly held?: Schedule;
  /** Hz; moves the window here, by whole steps so that all maps share one grid. */
  readonly around?: number;
}

/** The probe's spectroscopy at each of a line's biases. */
export function sweepMap(
  context: Context<MapValues>,
  probe: Probe,
  sweep: MapSweep,
): Promise<Table> {
  const { qubit, parameters } = context;
  const { biases, source = qubit, held = [], around } = sweep;
  const { freq_step: step, freq_width: width } = parameters;
  const window = FREQUENCY_RANGE.values(parameters, () => probe.expected(qubit, parameters));
  const moved = around === undefined ? 0 : Math.round((around - window[0]! - width / 2) / step);
  return context.sweep({
    axes: { bias: biases, freq: window.map((_, index) => window[0]! + (index + moved) * step) },
    schedule: ({ bias, freq }) => [
      ...held,
      source.bias(bias),
      ...probe.schedule(qubit, parameters, freq),
    ],
    read: "signal",
  });
}

/** The next window is foretold from the line at this many nearby biases. */
const NEARBY = 5;

export interface Tracked {
  readonly table: Table;
  /** Hz; where the line should be. Undefined if it was never seen. */
  readonly lineAt: (bias: number) => number | undefined;
}

/**
 * A map whose window follows the line. It looks outwards from the parked bias until it sees the
 * line, then goes outwards from there, one bias at a time.
 */
export async function trackLine(
  context: Context<MapValues>,
  probe: Probe,
  biases: Numbers,
): Promise<Tracked> {
  const seen: { bias: number; frequency: number }[] = [];
  const lineAt = (at: number): number | undefined => {
    const near = nearestFirst(seen, ({ bias }) => bias - at).slice(0, NEARBY);
    if (near.length === 0) return undefined;
    const [x, y] = [near.map(({ bias }) => bias), near.map(({ frequency }) => frequency)];
    return forecast(x, y, at, Math.min(2, near.length - 1));
  };
  const measured = new Map<number, Table>();
  const look = async (bias: number, around?: number): Promise<Sighting | undefined> => {
    const row = await sweepMap(context, probe, { biases: [bias], around });
    measured.set(bias, row);
    if (row.freq!.length < MIN_LINE_POINTS) return undefined;
    const line = sight({ x: row.freq!, y: probe.values(row) }, probe.shape(context.parameters));
    return line?.isClear ? line : undefined;
  };
  for (const bias of nearestFirst([...biases], (each) => each - parkedBias(context.qubit))) {
    // A glitch must not lead every later window astray, so the first sighting is checked.
    const line = await look(bias);
    const again = line && (await look(bias, line.value));
    if (!again || Math.abs(again.value - line.value) > again.width + line.width) continue;
    seen.push({ bias, frequency: again.value });
    break;
  }
  const first = seen[0]?.bias;
  const rest =
    first === undefined ? [] : nearestFirst([...biases], (each) => each - first).slice(1);
  for (const bias of rest) {
    const line = await look(bias, lineAt(bias));
    if (line) seen.push({ bias, frequency: line.value });
  }

  const rows = [...measured.values()];
  const columns = Object.keys(rows[0]!).map(
    (name) => [name, Float64Array.from(rows.flatMap((row) => [...row[name]!]))] as const,
  );
  return { table: Object.fromEntries(columns), lineAt };
}

function nearestFirst<Item>(items: readonly Item[], offset: (item: Item) => number): Item[] {
  return items.toSorted((a, b) => Math.abs(offset(a)) - Math.abs(offset(b)));
}

/** A top that lies outside the sweep is only a guess: the biases move by at most this many widths. */
const MAX_MOVE = 0.75;

/** A sweetspot outside the biases may lie above the frequencies too, so both widen as the biases move. */
export function retryMap(remedy: Remedy, dataset: Dataset<MapValues>): Partial<MapValues> {
  if (remedy.action !== "recentre") {
    return { ...FREQUENCY_RANGE.retry(remedy, dataset), ...BIASES.retry(remedy, dataset) };
  }
  const { bias_center = believed(dataset).sweetspot ?? 0, bias_width } = dataset.parameters;
  const reach = MAX_MOVE * bias_width!;
  return {
    ...retryMap({ action: "widen", factor: 2 }, dataset),
    bias_center: clamp(remedy.centre, bias_center - reach, bias_center + reach),
  };
}
