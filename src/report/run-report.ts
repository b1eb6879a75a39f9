import { Page } from "./page/page.js";
import { render } from "./page/render.js";
import type { ReadOptions } from "./run/attempts.js";
import { renderActions } from "./run/cards.js";
import { netChanges, renderChanges } from "./run/changes.js";
import { renderChip } from "./run/chip.js";
import { renderGraph } from "./run/graph.js";
import { renderGrid } from "./run/grid.js";
import { concernsOf, factsOf, headlineOf, noticesOf } from "./run/headline.js";
import { finalPlatform, loadRun } from "./run/run.js";

export interface ReportOptions extends ReadOptions {
  /** A folder or an .html file; the run's own folder by default. */
  readonly output?: string;
  /** The run is going on, and the page should reload when it is written again. */
  readonly live?: boolean;
}

/** Writes the report of a run or of one task's folder, and returns the page's path. */
export function writeReport(folder: string, options: ReportOptions): string {
  const { output = folder, catalogue, live } = options;
  const run = loadRun(folder, options);
  const { meta } = run.stored;
  const page = new Page(output);
  const anchors = new Map(
    run.actions
      .flatMap(({ outcomes }) => outcomes)
      .flatMap(({ anchor, attempts }) => attempts.map((attempt) => [attempt, anchor] as const)),
  );
  const changes = netChanges(run.attempts, anchors);
  // What a finished run did not run was not needed: a repair, with nothing to mend.
  const due = run.actions.filter(
    ({ outcomes }) => outcomes.length > 0 || meta.state !== "finished",
  );
  const parts = {
    verdicts: anchors.size > 1 || live ? renderGrid(due) : "",
    changes: changes.length > 0 ? renderChanges(page, changes) : "",
    chip: renderChip(run, finalPlatform(run)),
    graph: run.actions.some(({ needs }) => needs.length > 0) ? renderGraph(run.actions) : "",
    details: renderActions(page, run.actions, catalogue),
  };
  const headline = headlineOf(run, live);
  return page.write({
    title: `${meta.title}: ${headline.text}`,
    menu: MENU.filter(([name]) => parts[name] !== ""),
    live,
    body: render("run/report", {
      ...parts,
      meta,
      headline,
      facts: factsOf(run),
      notices: noticesOf(run, live),
      concerns: anchors.size > 1 ? concernsOf(run) : [],
      changeCount: changes.length,
      isOurs: run.stored.origin === "qcal",
    }),
  });
}

const MENU = [
  ["verdicts", "Verdicts"],
  ["changes", "Changes"],
  ["chip", "Chip"],
  ["graph", "Graph"],
  ["details", "Details"],
] as const;
