import { formatMeasured } from "../../base/units.js";
import type { Catalogue } from "../../protocols/catalogue.js";
import type { Draw, Page } from "../page/page.js";
import { render } from "../page/render.js";
import { tally, worstOf } from "../states.js";
import { measured, targetName, valueText } from "../text.js";
import type { Attempt } from "./attempts.js";
import { changeText } from "./changes.js";
import { findingOf } from "./grid.js";
import type { Action } from "./run.js";

/** More cards than this slow the page's first view, so their text loads on demand. */
const MOST_INLINE = 120;
const CARD_PIXELS = 500;

const PURPOSES = { check: "Check", retry: "Retry", repair: "Repair" };

/** A section for each action that ran, with a card for each of its targets. */
export function renderActions(
  page: Page,
  actions: readonly Action[],
  catalogue: Catalogue,
): string {
  const total = actions.flatMap(({ outcomes }) => outcomes).length;
  const sections = actions
    .filter(({ outcomes }) => outcomes.length > 0)
    .map((action) => {
      const states = action.outcomes.map(({ last }) => last.state);
      const cards = (draw: Draw): string[] =>
        action.outcomes.map(({ anchor, last, attempts }) =>
          render("run/card", {
            anchor,
            title: targetName(last.target),
            action: action.name,
            attempts: attempts.map((attempt) => attemptView(attempt, draw, catalogue)),
          }),
        );
      const height = deferredHeight(action.outcomes.length, total);
      return render("run/action", {
        action,
        description: catalogue.get(action.operation)?.protocol.description,
        state: worstOf(states),
        tally: tally(states),
        cards: page.part((draw) => cards(draw).join(""), height),
      });
    });
  return sections.join("");
}

/** The room to keep for these cards, on a page whose `total` is too many to hold at once. */
export function deferredHeight(cards: number, total: number): number | undefined {
  return total > MOST_INLINE ? cards * CARD_PIXELS : undefined;
}

function attemptView(attempt: Attempt, draw: Draw, catalogue: Catalogue): object {
  const { task, state, results, withheld = [], updates, check } = attempt;
  const { figures, pulses = [], parameters = {}, problem } = attempt.details();
  const declared = catalogue.get(task.operation)?.protocol.parameters ?? {};
  const names = new Set([...Object.keys(results), ...withheld]);
  return {
    state: check && check !== "in" && state === "good" ? "doubtful" : state,
    purpose: task.purpose ? PURPOSES[task.purpose] : "Scan",
    finding: findingOf(attempt),
    source: `${task.id}-${task.iteration}${attempt.fittedHere ? ", fitted for this page" : ""}`,
    reasons: [...attempt.reasons, ...(problem ? [problem] : [])],
    figures: draw(figures),
    pulses: draw(pulses),
    trusted: state === "good",
    results: [...names].map((name) => ({
      name,
      text: Object.hasOwn(results, name) ? measured(results[name]!) : "",
      withheld: withheld.includes(name),
    })),
    updates: updates.map((update) => ({
      name: update.parameter,
      owner: update.owner?.id,
      ...changeText(update),
    })),
    parameters: Object.entries(parameters).map(([name, value]) => {
      const unit = declared[name]?.schema?.unit ?? "";
      const isExact = typeof value === "number";
      return { name, text: isExact ? formatMeasured(value, null, unit) : valueText(value) };
    }),
  };
}
