import { Random } from "../base/random.js";
import type { Experiment } from "../platform/driver.js";
import type { Platform, Target } from "../platform/platform.js";
import { pointCount } from "../pulses/sweep.js";

/** Instructions looked at in one sweep. The executor goes through all before it plays any. */
const FIRST_TARGET_BUDGET = 1000;
const OTHER_TARGET_BUDGET = 100;

/** Chooses the points of one action's sweeps that a rehearsal looks at. */
export class PointSampler {
  /** The action has long sequences, as benchmarking does. */
  private isLong = false;
  private readonly kinds = new Set<string>();

  /** Long sequences are slow to draw, so one qubit stands for all that have the same parameters set. */
  canSkip({ qubits }: Target, { parameters }: Platform): boolean {
    if (qubits.length > 1) return false;
    const kind = Object.keys(parameters.qubits[qubits[0]!] ?? {})
      .sort()
      .join();
    const isKnown = this.kinds.has(kind);
    this.kinds.add(kind);
    return isKnown && this.isLong;
  }

  /** The sweep's corners and some points between them; undefined where all are affordable. */
  choose({ shape, timeline }: Experiment, isFirstTarget: boolean): number[] | undefined {
    const points = pointCount(shape);
    const events = Math.max(1, timeline(points - 1).events.length);
    this.isLong ||= events > OTHER_TARGET_BUDGET;
    const affordable = (isFirstTarget ? FIRST_TARGET_BUDGET : OTHER_TARGET_BUDGET) / events;
    if (points <= affordable) return undefined;
    const ends = this.isLong ? [0, points - 1] : cornersOf(shape);
    return [...new Set([...ends, ...spread(points, Math.ceil(affordable))])];
  }
}

function cornersOf(shape: readonly number[]): number[] {
  return shape.reduce(
    (starts, length) => starts.flatMap((start) => [start * length, (start + 1) * length - 1]),
    [0],
  );
}

/** One from each equal share of the sweep, so that their mean length is fair. */
function spread(points: number, shares: number): number[] {
  const random = new Random("rehearsal");
  return Array.from({ length: shares }, (_, share) =>
    Math.floor(((share + random.uniform()) * points) / shares),
  );
}
