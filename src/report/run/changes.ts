import { isDeepStrictEqual } from "node:util";
import type { Owner, ParameterChange } from "../../platform/parameters.js";
import type { UpdateRecord } from "../../store/records.js";
import { blocksOf, groupBy } from "../lists.js";
import type { Page } from "../page/page.js";
import { render } from "../page/render.js";
import { differenceText, targetName, unitOf, valueText } from "../text.js";
import type { Attempt } from "./attempts.js";

const MOST_COLUMNS = 6;
/** More changes than this slow the page's first view, so they load on demand. */
const MOST_INLINE = 200;
const ROW_PIXELS = 47;

export interface Change extends ParameterChange {
  /** Where the page explains it. */
  readonly anchor?: string;
}

export function ownerOf({ target }: Attempt, { owner }: UpdateRecord): Owner {
  return owner ?? { kind: target.includes("-") ? "pairs" : "qubits", id: target };
}

/** Each parameter's value before its first update and after its last. */
export function netChanges(attempts: readonly Attempt[], anchors: Map<Attempt, string>): Change[] {
  const updates = attempts.flatMap((attempt) =>
    attempt.updates.map((update) => ({
      ...update,
      owner: ownerOf(attempt, update),
      anchor: anchors.get(attempt),
    })),
  );
  const groups = groupBy(updates, ({ owner, parameter }) => JSON.stringify([owner.id, parameter]));
  return [...groups.values()]
    .map((steps) => ({ ...steps.at(-1)!, from: steps[0]!.from }))
    .filter(({ from, to }) => !isDeepStrictEqual(from, to));
}

export function changeText({ parameter, from, to }: UpdateRecord): Record<string, string> {
  const unit = unitOf(parameter);
  return {
    from: from === null ? "" : valueText(from, unit),
    to: to === null ? "not set" : valueText(to, unit),
    difference: differenceText(from, to, unit),
  };
}

/** Tables with a row for each parameter and a column for each qubit or pair. */
export function renderChanges(page: Page, changes: readonly Change[]): string {
  const tables = [...groupBy(changes, ({ owner }) => owner.kind).values()].flatMap((ofKind) =>
    blocksOf([...groupBy(ofKind, ({ owner }) => owner.id).values()], MOST_COLUMNS).map(tableOf),
  );
  const rows = tables.reduce((sum, table) => sum + table.rows.length + 1, 0);
  const height = changes.length > MOST_INLINE ? rows * ROW_PIXELS : undefined;
  return page.part(() => render("run/changes", { tables }), height);
}

function tableOf(owners: readonly Change[][]): { columns: string[]; rows: object[] } {
  const ids = owners.map(([first]) => first!.owner.id);
  const rows = [...groupBy(owners.flat(), ({ parameter }) => parameter)].map(([name, changes]) => ({
    name,
    cells: ids.map((id) => {
      const change = changes.find(({ owner }) => owner.id === id);
      return change && { ...changeText(change), anchor: change.anchor };
    }),
  }));
  return { columns: ids.map(targetName), rows };
}
