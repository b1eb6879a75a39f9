import { groupBy } from "../lists.js";
import { tally, worstOf } from "../states.js";
import type { State } from "../states.js";
import { counted, durationText, targetName, timeText } from "../text.js";
import type { Run } from "./run.js";

export interface Headline {
  readonly state: State;
  readonly text: string;
  readonly tally: string;
}

const STOPPED = {
  running: ["pending", "Not finished"],
  interrupted: ["doubtful", "The run was interrupted"],
  failed: ["failed", "The run failed"],
} as const;

export function headlineOf({ stored, actions }: Run, live = false): Headline {
  const states = actions.flatMap(({ outcomes }) => outcomes.map(({ last }) => last.state));
  const summary = { state: worstOf(states), tally: tally(states) };
  if (live) return { ...summary, state: "pending", text: "Running" };
  if (stored.kind === "run" && stored.meta.state !== "finished") {
    const [state, text] = STOPPED[stored.meta.state];
    return { ...summary, state, text };
  }
  return { ...summary, text: sentenceOf(states) };
}

function sentenceOf(states: readonly State[]): string {
  const all = states.length;
  const unfitted = states.filter((state) => state === "unfitted").length;
  const poor = states.filter((state) => state !== "good").length - unfitted;
  if (all === 0) return "Nothing was measured";
  if (unfitted === all) return "Measured, and not fitted";
  if (all === 1) return states[0] === "failed" ? "The task failed" : `The result is ${states[0]}`;
  if (poor > 0) return `${poor} of ${all} results ${poor === 1 ? "needs" : "need"} attention`;
  if (unfitted > 0) return `${unfitted} of ${all} measurements not fitted`;
  return `All ${all} results are good`;
}

/** [name, value], for what the run's record holds. */
export function factsOf({ stored: { meta, tasks } }: Run): [string, string][] {
  const deviceTime = tasks.reduce((sum, { record }) => sum + (record.device_time ?? 0), 0);
  const wallTime = 1e6 * (Date.parse(meta.end_time ?? "") - Date.parse(meta.start_time ?? ""));
  const facts = {
    Platform: meta.platform,
    Driver: meta.driver,
    Started: timeText(meta.start_time),
    Took: wallTime > 0 ? durationText(wallTime) : undefined,
    "Device time": deviceTime > 0 ? durationText(deviceTime) : undefined,
    Seed: meta.seed?.toString(),
  };
  return Object.entries(facts).filter((fact): fact is [string, string] => Boolean(fact[1]));
}

interface Notice {
  readonly state: State;
  readonly text: string;
}

/** What the reader must know before trusting the rest of the page. */
export function noticesOf({ stored, attempts }: Run, live = false): Notice[] {
  const { state, error, warnings = [] } = stored.meta;
  const notices = warnings.map((text): Notice => ({ state: "doubtful", text }));
  const note = (text: string): number => notices.push({ state: "pending", text });
  if (error) notices.unshift({ state: "failed", text: error });
  if (live) note("This page renews itself as tasks finish.");
  else if (state !== "finished" && stored.origin === "qcal") {
    note("What was measured is stored: qcal run --resume goes on from there.");
  }
  if (attempts.some(({ fittedHere }) => fittedHere)) {
    note(
      stored.origin === "qcal"
        ? "Tasks with no stored results were fitted for this page alone, and update nothing. " +
            "qcal fit stores their results."
        : "These are qcal's own fits of the stored data, not Qibocal's results. They update nothing.",
    );
  }
  return notices;
}

export interface Concern {
  readonly anchor: string;
  readonly state: State;
  readonly place: string;
  readonly reason: string;
}

/**
 * What was not good, in the order of the run, as the first fault is the likeliest cause. A target's
 * skipped tasks count as one concern, and come last.
 */
export function concernsOf({ actions }: Run): Concern[] {
  const poor = actions.flatMap(({ name, outcomes }) =>
    outcomes
      .filter(({ last }) => last.state !== "good" && last.state !== "unfitted")
      .map(({ anchor, last }) => ({ name, anchor, last })),
  );
  const groups = groupBy(poor, (item) => {
    const { state, target, task } = item.last;
    return state === "skipped" ? target : state === "failed" ? task : item;
  });
  const concerns = [...groups.values()].map((group): Concern => {
    const { name, anchor, last } = group[0]!;
    const more = group.length - 1;
    const skipped = last.state === "skipped";
    const tasks = skipped && more > 0 ? `${name} and ${counted(more, "later task")}` : name;
    const targets =
      !skipped && more > 0 ? counted(group.length, "target") : targetName(last.target);
    const place = `${targets} · ${tasks}`;
    return { anchor, state: last.state, place, reason: last.reasons[0] ?? last.task.error ?? "" };
  });
  return concerns.sort((a, b) => Number(a.state === "skipped") - Number(b.state === "skipped"));
}
