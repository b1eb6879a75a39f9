import { groupBy } from "../lists.js";
import { render } from "../page/render.js";
import { STATES } from "../states.js";
import type { State } from "../states.js";
import { measured, targetName } from "../text.js";
import { isTrusted } from "./attempts.js";
import type { Attempt } from "./attempts.js";
import type { Action, Outcome } from "./run.js";

/** With more targets than this, a task's row is a strip of small tiles. */
const MOST_COLUMNS = 8;

const CHECKED = { in: "in tolerance", out: "out of tolerance", nonsense: "makes no sense" };

interface Cell {
  readonly anchor: string;
  readonly target: string;
  readonly state: State;
  readonly text: string;
  /** The name of the result that `text` gives. */
  readonly result?: string;
  readonly note?: string;
}

/** What an attempt found, in a word or three. */
export function findingOf({ check, state }: Attempt): string {
  return check ? CHECKED[check] : STATES[state].word;
}

/** Tasks by targets. Tasks on qubits and tasks on pairs each get their own table. */
export function renderGrid(actions: readonly Action[]): string {
  const onPairs = ({ outcomes }: Action): boolean =>
    outcomes.some(({ last }) => last.target.includes("-"));
  const tables = [...groupBy(actions, onPairs).values()].map((group) => {
    const rows = group.map(rowOf);
    const targets = new Set(rows.flatMap(({ cells }) => cells.map(({ target }) => target)));
    const columns = [...targets].filter(Boolean);
    return render(columns.length > MOST_COLUMNS ? "run/tiles" : "run/grid", {
      rows,
      columns,
      titles: columns.map(targetName),
    });
  });
  return tables.join("");
}

/** The row names its result once, unless its cells give different ones. */
function rowOf(action: Action): { action: Action; cells: Cell[]; result?: string } {
  const cells = action.outcomes.map(cellOf);
  const names = new Set(cells.flatMap(({ result }) => result ?? []));
  return { action, cells, result: names.size === 1 ? [...names][0] : undefined };
}

/** Only a trusted number is shown here, away from its reasons. */
function cellOf({ anchor, last, attempts }: Outcome): Cell {
  const { target, state, results, check } = last;
  const shown = Object.entries(results).find(([name]) => isTrusted(last, name));

  return {
    anchor,
    target,
    state,
    text: shown ? measured(shown[1]) : findingOf(last),
    result: shown?.[0],
    note: check ? findingOf(last) : attempts.length > 1 ? `${attempts.length} attempts` : undefined,
  };
}
