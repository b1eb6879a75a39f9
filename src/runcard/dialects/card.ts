import { didYouMean } from "../../base/suggest.js";
import type { Spot } from "../spot.js";

/** `targets`, or `qubits` as Qibocal once called it. */
export function targetsSpot(spot: Spot): Spot {
  const [targets, qubits] = [spot.at("targets"), spot.at("qubits")];
  if (targets.isGiven && qubits.isGiven) {
    qubits.refuse('"qubits" is the old name of "targets". Keep one of the two.', "key");
  }
  return targets.isGiven ? targets : qubits;
}

export function warnOfUnusedCardKeys(card: Spot): void {
  const unused = {
    backend: "the platform's driver plays the pulses",
    max_iterations: 'write "retry" on an action to repeat it',
  };
  for (const [key, instead] of Object.entries(unused)) {
    if (card.at(key).isGiven) card.at(key).warn(`"${key}" is ignored: ${instead}.`);
  }
}

interface Orderable {
  readonly spot: Spot;
  readonly id: string;
  readonly priority?: number;
  readonly main?: string;
}

/** Qibocal's oldest order: by `priority`, each action followed by its `main`. */
export function inLegacyOrder<Action extends Orderable>(actions: readonly Action[]): Action[] {
  const ranked = byPriority(actions);
  const byId = new Map(ranked.toReversed().map((action) => [action.id, action]));
  actions.forEach((action) => warnOfLinks(action, byId));

  const followers = new Set(ranked.map(({ main }) => main));
  const heads = ranked.filter(({ id }) => !followers.has(id));
  const ordered = new Set<Action>();
  for (const head of [...heads, ...ranked]) {
    let action: Action | undefined = head;
    while (action && !ordered.has(action)) {
      ordered.add(action);
      action = action.main === undefined ? undefined : byId.get(action.main);
    }
  }
  return [...ordered];
}

function byPriority<Action extends Orderable>(actions: readonly Action[]): readonly Action[] {
  const ranked = actions.filter(({ priority }) => priority !== undefined);
  if (ranked.length === actions.length) return ranked.sort((a, b) => a.priority! - b.priority!);
  for (const { spot } of ranked) {
    spot.at("priority").warn('"priority" is ignored, since not every action has one.');
  }
  return actions;
}

function warnOfLinks({ spot }: Orderable, byId: ReadonlyMap<string, unknown>): void {
  for (const key of ["main", "next"]) {
    for (const link of spot.at(key).items()) {
      if (typeof link.value !== "string" && typeof link.value !== "number") continue;
      const id = String(link.value);
      if (byId.has(id)) continue;
      const hint = didYouMean(id, byId.keys());
      link.warn(`"${key}" names "${id}", which is no action's id, so it is ignored.${hint}`);
    }
  }
  if (spot.at("next").isGiven) {
    spot.at("next").warn('"next" is ignored: write "needs" on the later action.');
  }
}
