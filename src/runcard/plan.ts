import type { DataPath, Place, Problem } from "../base/errors.js";
import type { Platform, Target } from "../platform/platform.js";
import type { Operation } from "../protocols/protocol.js";

/**
 * Checked values for one target: defaults filled in, units converted, and expressions worked out
 * from the platform as it is now. Throws an InputError at the runcard's line if they are invalid.
 */
export type Resolver<Values> = (target: Target, platform: Platform) => Values;

/** Bounds on results, by result name. */
export type Expectations = Readonly<
  Record<string, { readonly min?: number; readonly max?: number }>
>;

/** Where a parameter was written, under whichever of its spellings. */
export type Locator = (parameter: DataPath) => Place;

export interface PlannedCheck {
  readonly placeOf?: Locator;
  readonly operation: Operation;
  /** They include `tolerance`. */
  readonly parameters: Resolver<Record<string, unknown>>;
  /** ns of wall-clock time. A calibration older than this is scanned, whatever the check would say. */
  readonly maxAge?: number;
}

/** One node of the task graph. */
export interface PlannedAction {
  /** Its place in `Plan.actions`. Ids may repeat, and this does not. */
  readonly index: number;
  readonly id: string;
  readonly place?: Place;
  readonly placeOf?: Locator;
  readonly operation: Operation;
  readonly targets: readonly Target[];
  /** Indices of the actions that come first, all below `index`. */
  readonly needs: readonly number[];
  /** The runcard wrote `needs`, so a target is skipped where a prerequisite was not good. */
  readonly gated: boolean;
  readonly retry: number;
  readonly update: boolean;
  readonly parameters: Resolver<Record<string, unknown>>;
  readonly expect: Resolver<Expectations>;
  /** Where each expected result is named. */
  readonly expected?: ReadonlyMap<string, Place>;
  readonly check?: PlannedCheck;
  /** It runs only when a check further down the graph makes no sense. */
  readonly repairOnly?: boolean;
}

/** A runcard that has passed every check that needs no instrument. */
export interface Plan {
  /** The runcard as it was written, for the run directory. */
  readonly source: string;
  readonly platform: Platform;
  /** In the order of execution. */
  readonly actions: readonly PlannedAction[];
  readonly warnings: readonly Problem[];
}
