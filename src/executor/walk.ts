import type { Target } from "../platform/platform.js";
import type { Plan, PlannedAction, PlannedCheck } from "../runcard/plan.js";
import type { TaskRecord } from "../store/records.js";
import { Graph, concerns } from "./graph.js";
import { performWithRetries } from "./retry.js";
import type { Session } from "./session.js";

export interface WalkOptions {
  /** ns since the parameter that a check watches was calibrated; Infinity if nobody knows. */
  readonly ageOf: (check: PlannedCheck, target: Target) => number;
  readonly onAction?: (action: PlannedAction) => void;
}

/**
 * Decides what to measure next. Each choice follows from earlier verdicts alone, so a resumed run,
 * which is fed its stored tasks, makes the choices of the first.
 */
export class Walk {
  private readonly graph: Graph;
  /** The targets that each action has already scanned for a repair. Once is the bound. */
  private readonly repaired: Set<Target>[];
  /** The targets that each action with a check has had to scan, and with success. */
  private readonly mended = new Map<PlannedAction, readonly Target[]>();

  constructor(
    plan: Plan,
    private readonly session: Session,
    private readonly options: WalkOptions,
  ) {
    this.graph = new Graph(plan.actions);
    this.repaired = plan.actions.map(() => new Set());
  }

  async run(): Promise<void> {
    for (const action of this.graph.actions.filter(({ repairOnly }) => !repairOnly)) {
      this.options.onAction?.(action);
      if (!this.session.fits) await this.session.perform({ action, targets: action.targets });
      else if (action.check) await this.maintain(action, action.targets);
      else await this.calibrate(action, action.targets);
    }
  }

  /** Checks first, and scans only what is out. Where neither makes sense, the cause is further up. */
  private async maintain(action: PlannedAction, targets: readonly Target[]): Promise<void> {
    const { due, nonsense } = await this.check(action, targets);
    await this.repair(action, nonsense);
    await this.calibrate(action, due);
    const failed = this.allowed(action, due).filter((target) => !this.graph.isGood(action, target));
    const repaired = await this.repair(action, failed);
    await this.calibrate(action, repaired, "repair");
    const mended = due.filter((target) => this.graph.isGood(action, target));
    await this.lookBack(action, mended);
    if (mended.length > 0) this.mended.set(action, mended);
  }

  /**
   * What this scan mended may be why an earlier check failed, and may have spoilt that one's scan:
   * a qubit that has moved is excited poorly, so its readout looks worse than it is.
   */
  private async lookBack(action: PlannedAction, mended: readonly Target[]): Promise<void> {
    if (!action.update) return;
    for (const [earlier, targets] of this.mended) {
      await this.revisit(earlier, related(targets, mended));
    }
  }

  /** Once more, with no repair of its own. */
  private async revisit(action: PlannedAction, targets: readonly Target[]): Promise<void> {
    const due = action.check ? (await this.check(action, targets)).due : targets;
    await this.calibrate(action, this.allowed(action, due), "repair");
  }

  /** `due` are the targets that the check does not excuse from the scan. */
  private async check(
    action: PlannedAction,
    targets: readonly Target[],
  ): Promise<{ due: Target[]; nonsense: Target[] }> {
    const check = action.check!;
    const young = this.allowed(action, targets).filter(
      (target) =>
        this.mended.get(action)?.includes(target) ||
        this.options.ageOf(check, target) <= (check.maxAge ?? Infinity),
    );
    if (young.length === 0) return { due: [...targets], nonsense: [] };
    const task = await this.session.perform({ action, targets: young, purpose: "check" });
    this.graph.note(task);
    const found = (target: Target): unknown => task.record().targets[target.key]?.check;
    return {
      due: targets.filter((target) => found(target) !== "in"),
      nonsense: targets.filter((target) => found(target) === "nonsense"),
    };
  }

  /**
   * Scans the action's ancestors, furthest first, and gives the targets for which any was scanned.
   * A scan overwrites finer values, so earlier actions on side branches are visited again as well.
   */
  private async repair(action: PlannedAction, targets: readonly Target[]): Promise<Target[]> {
    if (targets.length === 0) return [];
    const ancestors = this.graph.ancestors(action);
    // The targets that were scanned in each action, or above it.
    const disturbed = new Map<PlannedAction, Set<Target>>();
    const above = (node: PlannedAction): Target[] =>
      this.graph.needs(node).flatMap((need) => [...(disturbed.get(need) ?? [])]);

    for (const earlier of this.graph.actions.slice(0, action.index)) {
      let scanned: Target[] = [];
      if (ancestors.has(earlier)) {
        const done = this.repaired[earlier.index]!;
        scanned = this.allowed(earlier, related(earlier.targets, targets));
        scanned = scanned.filter((target) => !done.has(target));
        for (const target of scanned) done.add(target);
        await this.calibrate(earlier, scanned, "repair");
      } else if (!earlier.repairOnly) {
        await this.revisit(earlier, related(earlier.targets, above(earlier)));
      }
      disturbed.set(earlier, new Set([...above(earlier), ...scanned]));
    }
    return related(targets, above(action));
  }

  /** One scan of the targets, and its retries of those that are not good. */
  private async calibrate(
    action: PlannedAction,
    targets: readonly Target[],
    purpose?: TaskRecord["purpose"],
  ): Promise<void> {
    if (targets.length === 0) return;
    const skipped = new Map<Target, string>();
    for (const target of targets) {
      const obstacle = this.graph.obstacle(action, target);
      if (obstacle) skipped.set(target, obstacle);
    }
    const request = { action, targets, skipped, purpose };
    for (const task of await performWithRetries(this.session, request)) this.graph.note(task);
  }

  private allowed(action: PlannedAction, targets: readonly Target[]): Target[] {
    return targets.filter((target) => !this.graph.obstacle(action, target));
  }
}

function related(candidates: readonly Target[], targets: readonly Target[]): Target[] {
  return candidates.filter((candidate) => targets.some((target) => concerns(candidate, target)));
}
