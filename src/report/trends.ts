import { basename } from "node:path";
import { messageOf, QcalError } from "../base/errors.js";
import type { Unit } from "../base/units.js";
import { isFolder, subfolders } from "../store/disk.js";
import { isRunFolder } from "../store/layout.js";
import type { Timeline } from "./charts/chart.js";
import { extent } from "./charts/scale.js";
import { groupBy } from "./lists.js";
import { Page } from "./page/page.js";
import { render } from "./page/render.js";
import type { ReportOptions } from "./run-report.js";
import { isTrusted } from "./run/attempts.js";
import type { Attempt } from "./run/attempts.js";
import { ownerOf } from "./run/changes.js";
import { factsOf, headlineOf } from "./run/headline.js";
import type { Headline } from "./run/headline.js";
import { loadRun } from "./run/run.js";
import type { Run } from "./run/run.js";
import { counted, measured, targetName, unitOf } from "./text.js";

/** More charts than this slow the page's first view, so their places load on demand. */
const MOST_INLINE = 200;
const CHART_PIXELS = 85;

/** A trusted number that a run found. */
interface Reading {
  readonly name: string;
  readonly target: string;
  readonly value: number;
  readonly error: number;
  readonly unit: Unit;
  readonly isParameter: boolean;
}

/** All that is kept of a run, so that a year of them fits in memory. */
interface Summary {
  readonly name: string;
  readonly link: string;
  readonly time: number;
  readonly platform?: string;
  readonly facts: ReadonlyMap<string, string>;
  readonly headline: Headline;
  readonly readings: readonly Reading[];
}

type Point = Reading & { readonly run: Summary };

/** The runs directly inside a folder that is not itself a run. */
export function runsIn(folder: string): string[] {
  return isFolder(folder) && !isRunFolder(folder) ? subfolders(folder).filter(isRunFolder) : [];
}

/** Writes a page of each parameter over time for a folder of runs, and returns its path. */
export function writeTrends(folder: string, options: ReportOptions): string {
  const page = new Page(options.output ?? folder);
  const problems: string[] = [];
  const runs = runsIn(folder).flatMap((run) => {
    try {
      return summaryOf(loadRun(run, options), page);
    } catch (error) {
      if (!(error instanceof QcalError)) throw error;
      problems.push(`${basename(run)} is left out: ${messageOf(error)}`);
      return [];
    }
  });
  const undated = runs.filter(({ time }) => Number.isNaN(time));
  problems.push(...undated.map(({ name }) => `${name} is not plotted: it has no start time.`));
  const dated = runs.filter(({ time }) => !Number.isNaN(time)).sort((a, b) => a.time - b.time);

  const trends = trendsOf(dated);
  const charts = trends.reduce((sum, { figures }) => sum + figures.length, 0);
  const sections = trends.map(({ name, figures }, index) => ({
    name,
    anchor: `a${index}`,
    html: page.part(
      (draw) => `<div class="figures multiples">${draw(figures)}</div>`,
      charts > MOST_INLINE ? figures.length * CHART_PIXELS : undefined,
    ),
  }));
  const title = `Trends over ${counted(runs.length, "run")}`;
  return page.write({
    title,
    menu: [["runs", "Runs"], ...sections.map(({ anchor, name }) => [anchor, name] as const)],
    body: render("trends", { title, problems, sections, runs: [...dated.reverse(), ...undated] }),
  });
}

function summaryOf(run: Run, page: Page): Summary {
  const { folder, meta } = run.stored;
  const latest = new Map(
    run.attempts
      .flatMap(readingsOf)
      .map((reading) => [JSON.stringify([reading.name, reading.target]), reading]),
  );
  return {
    name: basename(folder),
    link: page.linkToRun(folder),
    time: Date.parse(meta.start_time ?? ""),
    platform: meta.platform,
    facts: new Map(factsOf(run)),
    headline: headlineOf(run),
    readings: [...latest.values()],
  };
}

/** The parameters that a task updated or, where it only watches, its results. */
function readingsOf(attempt: Attempt): Reading[] {
  const { task, target, updates, results } = attempt;
  const trusted = Object.entries(results).filter(([name]) => isTrusted(attempt, name));
  if (updates.length === 0) {
    return trusted.map(([name, result]) => ({
      ...result,
      name: `${task.id}: ${name}`,
      target,
      isParameter: false,
    }));
  }
  return updates.flatMap((update) => {
    const { parameter: name, to: value } = update;
    if (typeof value !== "number") return [];
    const error = trusted.find(([, result]) => result.value === value)?.[1].error ?? 0;
    const owner = ownerOf(attempt, update).id;
    return { name, target: owner, value, error, unit: unitOf(name), isParameter: true };
  });
}

/** A chart for each parameter and target. Different platforms never share one. */
function trendsOf(runs: readonly Summary[]): { name: string; figures: Timeline[] }[] {
  const period = extent([runs.map(({ time }) => time)]);
  const several = new Set(runs.map(({ platform }) => platform)).size > 1;
  const titleOf = ({ target, run }: Point): string =>
    targetName(target) + (several ? ` of ${run.platform ?? "an unnamed platform"}` : "");
  const points = runs
    .flatMap((run) => run.readings.map((reading): Point => ({ ...reading, run })))
    .sort((a, b) => Number(b.isParameter) - Number(a.isParameter));
  return [...groupBy(points, ({ name }) => name)].map(([name, ofName]) => ({
    name,
    figures: [...groupBy(ofName, titleOf)].map(([title, own]) => timelineOf(title, own, period)),
  }));
}

function timelineOf(title: string, points: readonly Point[], period: Timeline["period"]): Timeline {
  const last = points.at(-1)!;
  const x = points.map(({ run }) => run.time);
  const y = points.map(({ value }) => value);
  return {
    kind: "plot",
    title: `${title} · latest ${measured(last)}`,
    x: { label: "time", unit: "" },
    y: { label: "Value", unit: last.unit },
    series: [{ name: last.name, style: "points", x, y, error: points.map(({ error }) => error) }],
    period,
    links: points.map(({ run }) => run.link),
  };
}
