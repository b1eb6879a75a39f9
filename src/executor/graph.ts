import type { Target } from "../platform/platform.js";
import type { Verdict } from "../protocols/protocol.js";
import type { PlannedAction } from "../runcard/plan.js";
import type { GraphNode } from "../store/records.js";
import type { Task } from "./task.js";

/** A target that an action left not good. */
interface Fault {
  readonly action: PlannedAction;
  readonly target: Target;
  readonly verdict: Verdict;
}

/** A pair rests on its qubits, and they on it. Two pairs that share a qubit are separate. */
export function concerns(one: Target, other: Target): boolean {
  const within = (part: Target, whole: Target): boolean =>
    part.qubits.every((qubit) => whole.qubits.includes(qubit));
  return within(one, other) || within(other, one);
}

/** The task graph, with each target's latest verdict in each action. */
export class Graph {
  /** Verdicts are asked for only when a `needs` depends on them, so their fits can wait. */
  private readonly verdicts: Map<Target, () => Verdict>[];
  private readonly faultsBelow = new Map<PlannedAction, readonly Fault[]>();

  constructor(readonly actions: readonly PlannedAction[]) {
    this.verdicts = actions.map(() => new Map<Target, () => Verdict>());
  }

  note({ request: { action, targets }, record }: Task): void {
    for (const target of targets) {
      this.verdicts[action.index]!.set(target, () => record().targets[target.key]!.verdict);
    }
    // Only a repair goes back to an action that others have already asked about.
    if (this.faultsBelow.has(action)) this.faultsBelow.clear();
  }

  isGood(action: PlannedAction, target: Target): boolean {
    return this.verdicts[action.index]!.get(target)?.() === "good";
  }

  /** Why the action's written needs rule this target out, if they do. */
  obstacle(action: PlannedAction, target: Target): string | undefined {
    const fault = this.inherited(action).find((each) => concerns(each.target, target));
    if (!fault) return undefined;
    const where = fault.target.key === target.key ? "" : ` on ${fault.target.key}`;
    return `it needs "${fault.action.id}", which was ${fault.verdict}${where}`;
  }

  /** All that the action rests on, directly or not. */
  ancestors(action: PlannedAction): Set<PlannedAction> {
    const found = new Set(this.needs(action));
    for (const ancestor of found) for (const need of this.needs(ancestor)) found.add(need);
    return found;
  }

  needs(action: PlannedAction): PlannedAction[] {
    return action.needs.map((index) => this.actions[index]!);
  }

  private inherited(action: PlannedAction): Fault[] {
    return action.gated ? this.needs(action).flatMap((need) => this.faults(need)) : [];
  }

  /** The action's own faults and those that it inherits, the first cause for each target. */
  private faults(action: PlannedAction): readonly Fault[] {
    const known = this.faultsBelow.get(action);
    if (known) return known;
    const own = [...this.verdicts[action.index]!]
      .map(([target, verdict]) => ({ action, target, verdict: verdict() }))
      .filter(({ verdict }) => verdict !== "good");
    const causes = new Map<string, Fault>();
    for (const fault of [...this.inherited(action), ...own]) {
      if (!causes.has(fault.target.key)) causes.set(fault.target.key, fault);
    }
    const faults = [...causes.values()];
    this.faultsBelow.set(action, faults);
    return faults;
  }
}

export function graphNode({ id, operation, needs }: PlannedAction): GraphNode {
  return { id, operation: operation.name, needs };
}
