/** How a target's task ended, from the worst to the best. Each has a sign, for readers without colour. */
export const STATES = {
  failed: { sign: "✕", word: "failed" },
  bad: { sign: "✕", word: "bad" },
  doubtful: { sign: "?", word: "doubtful" },
  skipped: { sign: "–", word: "skipped" },
  unfitted: { sign: "○", word: "not fitted" },
  pending: { sign: "…", word: "not run" },
  good: { sign: "✓", word: "good" },
} as const;

export type State = keyof typeof STATES;

const WORST_FIRST = Object.keys(STATES) as State[];

export function worstOf(states: readonly State[]): State {
  return WORST_FIRST.find((state) => states.includes(state)) ?? "pending";
}

export function bySeverity(one: State, other: State): number {
  return WORST_FIRST.indexOf(one) - WORST_FIRST.indexOf(other);
}

/** "1 bad, 4 good" */
export function tally(states: readonly State[]): string {
  return WORST_FIRST.flatMap((state) => {
    const count = states.filter((other) => other === state).length;
    return count > 0 ? `${count} ${STATES[state].word}` : [];
  }).join(", ");
}
