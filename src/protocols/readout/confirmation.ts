import { UnusableData } from "../dataset.js";
import type { Dataset, Table, Tables } from "../dataset.js";
import type { Criterion } from "../protocol.js";
import { doubtful, remedy } from "../shared/criteria.js";
import { tune } from "./knobs.js";
import type { KnobScan, Tuned } from "./knobs.js";

/** Values by column name; the last runs fastest. */
export type Settings = Readonly<Record<string, Float64Array>>;

/** Enough to clear the glitches of a few hundred points. */
const MAX_REPEATS = 12;
/** A repeat may differ by this many errors, or by this share of the merit, which drifts a little. */
const AGREEING_SIGMAS = 5;
const AGREEING_SHARE = 0.1;
/** Of the distance between the clouds. A threshold that is off by this much still works. */
const MAX_CLOUD_MOVE = 0.2;

/**
 * The scan as `main`, and its best point measured once more as `again`. A glitch looks like an
 * excellent setting, so a point that does not repeat is replaced, and the next best is tried.
 */
export async function acquireConfirmed(
  settings: Settings,
  measure: (settings: Settings) => Promise<Table>,
  scanOf: (points: Table) => KnobScan,
): Promise<Tables> {
  let main = await measure(settings);
  for (let repeat = 1; ; repeat++) {
    const best = peakOf(scanOf(main));
    if (!best) return { main };
    const names = Object.keys(settings);
    const chosen = Object.fromEntries(
      names.map((name) => [name, best.points[name]!.slice(best.row, best.row + 1)]),
    );
    const again = await measure(chosen);
    if (repeat === MAX_REPEATS || agrees(best, scanOf(again))) return { main, again };
    const row = main[names[0]!]!.findIndex((_, at) =>
      names.every((name) => main[name]![at] === chosen[name]![0]),
    );
    main = Object.fromEntries(
      Object.entries(main).map(([name, values]) => [name, values.with(row, again[name]![0]!)]),
    );
  }
}

function peakOf(scan: KnobScan): Tuned | undefined {
  try {
    const best = tune(scan);
    return best.isFlat ? undefined : best;
  } catch (error) {
    if (error instanceof UnusableData) return undefined;
    throw error;
  }
}

function agrees({ knobs, points, merit, row }: Tuned, again: KnobScan): boolean {
  const change = (name: string): number => again.points[name]![0]! - points[name]![row]!;
  if (knobs.some(({ columns }) => change(columns[0]) !== 0)) return false;
  const allowed = Math.max(
    AGREEING_SIGMAS * Math.hypot(merit.errors[row]!, again.merit.errors[0]!),
    AGREEING_SHARE * merit.values[row]!,
  );
  if (!(Math.abs(again.merit.values[0]! - merit.values[row]!) <= allowed)) return false;
  const { i0, q0, i1, q1 } = points;
  if (!i0 || !q0 || !i1 || !q1) return true;
  const distance = Math.hypot(i1[row]! - i0[row]!, q1[row]! - q0[row]!);
  return [0, 1].every(
    (state) => Math.hypot(change(`i${state}`), change(`q${state}`)) <= MAX_CLOUD_MOVE * distance,
  );
}

/** Data from other programs have no second measurement, and pass. */
export function bestRepeats(scanOf: (points: Table) => KnobScan): Criterion<Tuned> {
  return (fit, { tables: { again } }: Pick<Dataset, "tables">) =>
    !again || agrees(fit, scanOf(again))
      ? undefined
      : doubtful(
          "the best point gave another answer when measured again: look for glitches or drift, or take more shots",
          remedy("shots", 2),
        );
}
