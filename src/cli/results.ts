import { formatValue } from "../base/units.js";
import { describeResults, tally } from "../executor/describe.js";
import { deviceTimeOf, lastAttempts, neverRan, statusOf } from "../executor/outcome.js";
import type { Attempt } from "../executor/outcome.js";
import type { TaskRecord } from "../store/records.js";
import { formatTable } from "./table.js";

/** What a command that measures or fits has to tell. */
export interface Outcome {
  /** Absent where nothing was written. */
  readonly directory?: string;
  readonly tasks: readonly TaskRecord[];
  /** The path of the HTML report. */
  readonly report?: string;
  /** Further fields of the JSON object. They win over the usual ones. */
  readonly extra?: Readonly<Record<string, unknown>>;
}

/** Prints the closing table, or the JSON object, and gives the exit code: 0 or 1. */
export function printOutcome(outcome: Outcome, json = false): number {
  const { directory, tasks, report, extra } = outcome;
  const status = statusOf(tasks);
  const object = { status, directory, report, device_time: deviceTimeOf(tasks), tasks, ...extra };
  const text = json ? JSON.stringify(object) : closingLines(outcome).join("\n").trimStart();
  process.stdout.write(`${text}\n`);
  return status === "good" ? 0 : 1;
}

function closingLines({ directory, tasks, report }: Outcome): string[] {
  const attempts = lastAttempts(tasks);
  const rows = [
    ...attempts.flatMap(attemptRows),
    ...tasks.filter(neverRan).map((task) => [task.id, "", task.status, task.error ?? ""]),
  ];
  const lines =
    rows.length > 0 ? formatTable([["task", "target", "verdict", "results"], ...rows]) : [];
  const deviceTime = deviceTimeOf(tasks);
  const totals = [
    tally(attempts.map(({ record }) => record)),
    deviceTime > 0 && `device time ${formatValue(deviceTime, "ns")}`,
  ];
  lines.push("", totals.filter(Boolean).join("; "));
  if (report) lines.push(`Report: ${report}`);
  else if (directory) lines.push(`Folder: ${directory}`);
  return lines;
}

function attemptRows({ task, target, record }: Attempt): string[][] {
  const [first = "", ...more] = [describeResults(record), ...record.reasons].filter(Boolean);
  return [[task.id, target, record.verdict, first], ...more.map((line) => ["", "", "", line])];
}
