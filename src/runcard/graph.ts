import { didYouMean } from "../base/suggest.js";
import { shown } from "../files/schema-messages.js";
import type { Spot } from "./spot.js";

interface Vertex {
  readonly id: string;
  readonly spot: Spot;
}

export interface Ordered<Action> {
  readonly action: Action;
  /** Absent where the runcard wrote no `needs`. */
  readonly needs?: readonly Action[];
}

/** The actions in the order of execution: as written, unless one needs a later one. */
export function orderActions<Action extends Vertex>(actions: readonly Action[]): Ordered<Action>[] {
  const needs = resolveNeeds(actions);
  const order = new Schedule(needs);
  actions.forEach((_, index) => order.reach(index));
  actions.forEach((_, index) => {
    while (!order.done.has(index)) breakDeadlock(index, order, needs, actions);
  });
  return [...order.done].map((index) => ({
    action: actions[index]!,
    needs: needs[index]?.filter((need) => need !== index).map((need) => actions[need]!),
  }));
}

type Needs = readonly (readonly number[] | undefined)[];

/** A repeated id means its latest action above, or else its first below. */
function resolveNeeds(actions: readonly Vertex[]): Needs {
  const latest = new Map<string, number>();
  const occurrences = new Map<string, number[]>();
  actions.forEach(({ id }, index) => {
    if (!occurrences.has(id)) occurrences.set(id, []);
    occurrences.get(id)!.push(index);
  });
  return actions.map(({ id, spot }, index) => {
    const written = spot.at("needs");
    const found = written.items().flatMap((item) => {
      if (typeof item.value !== "string" && typeof item.value !== "number") {
        return item.refuse(`needs takes ids, but this is ${shown(item.value)}.`) ?? [];
      }
      const name = String(item.value);
      const need = latest.get(name) ?? occurrences.get(name)?.[0];
      if (need !== undefined) return need;
      const hint = didYouMean(name, occurrences.keys());
      return item.refuse(`"${id}" needs "${name}", which is no action's id.${hint}`) ?? [];
    });
    latest.set(id, index);
    return written.isGiven ? [...new Set(found)] : undefined;
  });
}

/** Kahn's algorithm. An action with no `needs` waits for the one written above it. */
class Schedule {
  /** In order of execution. */
  readonly done = new Set<number>();
  private readonly waiting: number[];
  private readonly dependants: number[][];
  private reached = -1;

  constructor(needs: Needs) {
    const before = needs.map((written, index) => written ?? (index > 0 ? [index - 1] : []));
    this.waiting = before.map((list) => list.length);
    this.dependants = needs.map(() => []);
    before.forEach((list, index) => list.forEach((need) => this.dependants[need]!.push(index)));
  }

  reach(index: number): void {
    this.reached = index;
    if (this.waiting[index] === 0) this.run(index);
  }

  run(first: number): void {
    const ready = [first];
    for (const index of ready) {
      if (this.done.has(index)) continue;
      this.done.add(index);
      for (const next of this.dependants[index]!) {
        if (--this.waiting[next]! === 0 && next <= this.reached) ready.push(next);
      }
    }
  }
}

/** Follows written needs down to an action that waits only by default, or round a cycle. */
function breakDeadlock(
  start: number,
  order: Schedule,
  needs: Needs,
  actions: readonly Vertex[],
): void {
  const trail = new Set<number>();
  let index = start;
  while (!trail.has(index)) {
    trail.add(index);
    const need = needs[index]?.find((each) => !order.done.has(each));
    if (need === undefined) return order.run(index);
    index = need;
  }
  const visited = [...trail];
  const cycle = [...visited.slice(visited.indexOf(index)), index];
  const ids = cycle.map((each) => `"${actions[each]!.id}"`).join(" needs ");
  actions[index]!.spot.at("needs").refuse(`the needs form a cycle: ${ids}. Remove one of them.`);
  order.run(index);
}
