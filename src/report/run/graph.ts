import { render } from "../page/render.js";
import { tally, worstOf } from "../states.js";
import type { Action } from "./run.js";

/** Pixels. */
const ROW = 30;
const RADIUS = 10;
const WIDEST_ARC = 90;
const LONGEST_NAME = 30;

/**
 * The actions from top to bottom in the order of the run, with an arrow from each prerequisite. An
 * arrow that passes other actions bows out to the left, so none ever crosses a label.
 */
export function renderGraph(actions: readonly Action[]): string {
  const needs = actions.flatMap((action, to) => action.needs.map((from) => ({ from, to })));
  const left = needs.reduce((most, { from, to }) => Math.max(most, bowOf(to - from)), 0);
  const x = 0.75 * left + RADIUS + 4;
  const nodes = actions.map(({ anchor, name, needs, outcomes }, index) => {
    const states = outcomes.map(({ last }) => last.state);
    return {
      anchor: outcomes.length > 0 ? anchor : "graph",
      name: name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name,
      title: [name, ...needs.map((from) => `needs ${actions[from]?.name}`)].join(", "),
      y: heightOf(index),
      state: worstOf(states),
      tally: tally(states) || "not run",
    };
  });
  const arrows = needs.map(({ from, to }) => arrowOf(x, from, to));
  return render("run/graph", { nodes, arrows, x, radius: RADIUS, height: actions.length * ROW });
}

const heightOf = (index: number): number => (index + 0.5) * ROW;

function bowOf(span: number): number {
  return span > 1 ? Math.round((WIDEST_ARC * span) / (span + 5)) : 0;
}

function arrowOf(x: number, from: number, to: number): string {
  const [top, bottom] = [heightOf(from), heightOf(to)];
  if (to - from === 1) return `M${x} ${top + RADIUS}V${bottom - RADIUS}`;
  const [edge, bow] = [x - RADIUS, x - RADIUS - bowOf(to - from)];
  return `M${edge} ${top}C${bow} ${top} ${bow} ${bottom} ${edge} ${bottom}`;
}
