import { basename, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../base/errors.js";
import { parameterValue } from "../platform/parameters.js";
import type { Owner, PlatformParameters } from "../platform/parameters.js";
import type { Result } from "../protocols/protocol.js";
import { isRunFolder, isTaskFolder } from "../store/layout.js";
import { groupBy } from "./lists.js";
import { overlay } from "./overlay.js";
import { Page } from "./page/page.js";
import type { Draw } from "./page/page.js";
import { render } from "./page/render.js";
import { isTrusted } from "./run/attempts.js";
import type { Attempt, ReadOptions } from "./run/attempts.js";
import { deferredHeight } from "./run/cards.js";
import { renderChanges } from "./run/changes.js";
import type { Change } from "./run/changes.js";
import { findingOf } from "./run/grid.js";
import { factsOf, headlineOf, noticesOf } from "./run/headline.js";
import { finalPlatform, loadRun } from "./run/run.js";
import type { Action, Run } from "./run/run.js";
import { counted, differenceText, measured, NOTHING, targetName } from "./text.js";

/** Chance alone parts two measurements by this many combined errors once in 370 times. */
const SIGNIFICANT_SIGMAS = 3;
const MOST_LISTED = 30;
const SHOWN_FACTS = ["Platform", "Started", "Device time"];

type Sides<Item> = readonly [Item | undefined, Item | undefined];

interface ResultRow {
  readonly name: string;
  readonly sides: readonly { text: string; trusted: boolean }[];
  readonly difference: string;
  /** Only where both results can be trusted and have errors. */
  readonly sigmas?: number;
  readonly significant: boolean;
}

interface Pairing {
  readonly anchor: string;
  readonly title: string;
  readonly action: string;
  readonly attempts: Sides<Attempt>;
  readonly rows: readonly ResultRow[];
}

/** Writes a page that sets run `b` against run `a`, and returns its path. */
export function writeComparison(
  a: string,
  b: string,
  options: ReadOptions & { readonly output: string },
): string {
  const runs = [loadRun(a, options), loadRun(b, options)] as const;
  if (isRunFolder(options.output) || isTaskFolder(options.output)) {
    throw new InputError(`${options.output} holds a run and its report: give -o another folder.`);
  }
  const page = new Page(options.output);
  const sections = pairActions(runs[0].actions, runs[1].actions).map(sectionOf);
  const pairings = sections.flatMap((section) => section.pairings);
  const changes = platformDifferences(...runs);
  const title = runs.map(nameOf).join(" and ");
  return page.write({
    title,
    menu: [["differences", "Differences"], ...sections.map((s) => [s.anchor, s.name] as const)],
    body: render("compare/page", {
      title,
      runs: runs.map((run) => summaryOf(run, page)),
      ...differencesOf(pairings),
      changes: changes.length > 0 ? renderChanges(page, changes) : "",
      sections: sections.map((section) => ({
        ...section,
        cards: page.part(
          (draw) => section.pairings.map((pairing) => renderCard(pairing, draw)).join(""),
          deferredHeight(section.pairings.length, pairings.length),
        ),
      })),
    }),
  });
}

function nameOf({ stored }: Run): string {
  return basename(resolve(stored.folder));
}

function summaryOf(run: Run, page: Page): object {
  return {
    title: nameOf(run),
    link: page.linkToRun(run.stored.folder),
    headline: headlineOf(run),
    facts: factsOf(run).filter(([name]) => SHOWN_FACTS.includes(name)),
    notices: noticesOf(run),
  };
}

/** By name and operation; what is left, by operation in order. */
function pairActions(allOfA: readonly Action[], allOfB: readonly Action[]): Sides<Action>[] {
  const ran = ({ outcomes }: Action): boolean => outcomes.length > 0;
  const [ofA, left] = [allOfA.filter(ran), new Set(allOfB.filter(ran))];
  const partners = new Map<Action, Action>();
  const byName = ({ name, operation }: Action): string => JSON.stringify([name, operation]);
  for (const keyOf of [byName, (action: Action) => action.operation]) {
    const waiting = groupBy(left, keyOf);
    for (const action of ofA.filter((each) => !partners.has(each))) {
      const partner = waiting.get(keyOf(action))?.shift();
      if (partner && left.delete(partner)) partners.set(action, partner);
    }
  }
  return [
    ...ofA.map((action): Sides<Action> => [action, partners.get(action)]),
    ...[...left].map((action): Sides<Action> => [undefined, action]),
  ];
}

function sectionOf(
  actions: Sides<Action>,
  index: number,
): { anchor: string; name: string; pairings: Pairing[] } {
  const name = [...new Set(actions.flatMap((action) => action?.name ?? []))].join(" and ");
  const [ofA, ofB] = actions.map(
    (action) => new Map(action?.outcomes.map(({ last }) => [last.target, last])),
  );
  const pairings = [...new Set([...ofA!.keys(), ...ofB!.keys()])].map((target, place) => {
    const attempts = [ofA!.get(target), ofB!.get(target)] as const;
    const names = new Set(attempts.flatMap((attempt) => Object.keys(attempt?.results ?? {})));
    const rows = [...names].map((result) => rowOf(result, attempts));
    return {
      anchor: `a${index}-${place}`,
      title: targetName(target),
      action: name,
      attempts,
      rows,
    };
  });
  return { anchor: `a${index}`, name, pairings };
}

function rowOf(name: string, attempts: Sides<Attempt>): ResultRow {
  const results = attempts.map((attempt): Result | undefined => attempt?.results[name]);
  const sides = results.map((result, side) => ({
    text: result ? measured(result) : NOTHING,
    trusted: result !== undefined && isTrusted(attempts[side]!, name),
  }));
  const [a, b] = results;
  if (!a || !b) return { name, sides, difference: "", significant: false };
  const error = Math.hypot(a.error, b.error);
  const isComparable = error > 0 && sides.every(({ trusted }) => trusted);
  const sigmas = isComparable ? Math.abs(b.value - a.value) / error : undefined;
  const difference = differenceText(a.value, b.value, b.unit);
  return { name, sides, difference, sigmas, significant: (sigmas ?? 0) > SIGNIFICANT_SIGMAS };
}

/**
 * A task's first result, or one that is written to the platform. The others, such as a fringe's
 * frequency, often tell only where each run started from.
 */
function isKey(name: string, { rows, attempts }: Pairing): boolean {
  const isWritten = (attempt?: Attempt): boolean =>
    attempt?.updates.some(({ to }) => to === attempt.results[name]?.value) ?? false;
  return name === rows[0]!.name || attempts.some(isWritten);
}

function differencesOf(pairings: readonly Pairing[]): object {
  const compared = pairings.flatMap((pairing) =>
    pairing.rows
      .filter((row) => row.sigmas !== undefined && isKey(row.name, pairing))
      .map((row) => ({ ...row, pairing })),
  );
  const moved = compared.filter((row) => row.significant).sort((x, y) => y.sigmas! - x.sigmas!);
  const verdicts = pairings.filter(({ attempts: [a, b] }) => a && b && a.state !== b.state);
  const summary =
    compared.length === 0
      ? "The runs share no trusted result"
      : `${moved.length} of ${counted(compared.length, "key result")} moved by over ${SIGNIFICANT_SIGMAS} σ`;
  return {
    summary,
    moved: moved.slice(0, MOST_LISTED),
    verdicts: verdicts.slice(0, MOST_LISTED),
    unlisted: moved.slice(MOST_LISTED).length + verdicts.slice(MOST_LISTED).length,
  };
}

function renderCard(pairing: Pairing, draw: Draw): string {
  const [a = [], b = []] = pairing.attempts.map((attempt) => attempt?.details().figures);
  const sides = pairing.attempts.map((attempt, side) => ({
    name: "AB"[side],
    state: attempt?.state ?? "pending",
    finding: attempt ? findingOf(attempt) : "not run",
    reasons: attempt?.reasons ?? [],
  }));
  return render("compare/card", { ...pairing, sides, figures: draw(overlay(a, b)) });
}

/** From the platform as run `a` left it to the platform as run `b` left it. */
function platformDifferences(a: Run, b: Run): Change[] {
  const [before, after] = [finalPlatform(a)?.parameters, finalPlatform(b)?.parameters];
  if (!before || !after) return [];
  return ownersOf(after).flatMap((owner) =>
    Object.keys({ ...before[owner.kind][owner.id], ...after[owner.kind][owner.id] })
      .map((parameter) => ({
        owner,
        parameter,
        from: parameterValue(before, owner, parameter),
        to: parameterValue(after, owner, parameter),
      }))
      .filter(({ from, to }) => !isDeepStrictEqual(from, to)),
  );
}

function ownersOf(parameters: PlatformParameters): Owner[] {
  return (["qubits", "pairs"] as const).flatMap((kind) =>
    Object.keys(parameters[kind]).map((id) => ({ kind, id })),
  );
}
