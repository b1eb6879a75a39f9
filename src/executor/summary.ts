import { formatValue } from "../base/units.js";
import { describeValue } from "../store/conflicts.js";
import type { RunMeta, TaskRecord, UpdateRecord } from "../store/records.js";
import { describeResults, tally } from "./describe.js";
import { deviceTimeOf, lastAttempts, statusOf } from "./outcome.js";

/** A run in Markdown, for a CI job's page or a pull request. What needs attention comes first. */
export function markdownSummary(meta: RunMeta, tasks: readonly TaskRecord[]): string {
  const attempts = lastAttempts(tasks);
  const status = meta.state === "finished" ? statusOf(tasks) : meta.state;
  const facts = [
    tally(attempts.map(({ record }) => record)),
    `platform ${meta.platform}`,
    `device time ${formatValue(deviceTimeOf(tasks), "ns")}`,
    `seed ${meta.seed}`,
    meta.error,
  ];
  const problems = attempts
    .filter(({ record }) => record.verdict !== "good")
    .map(({ task, target, record }) => [
      task.id,
      target,
      record.verdict,
      record.reasons.join("; "),
    ]);
  const results = attempts
    .filter(({ record }) => record.verdict === "good")
    .map(({ task, target, record }) => [task.id, target, describeResults(record)]);
  return [
    `## ${escaped(meta.title)}: ${status}\n\n${escaped(facts.filter(Boolean).join("; "))}\n`,
    section("Needs attention", ["task", "target", "verdict", "why"], problems),
    section("Accepted updates", ["target", "parameter", "from", "to"], updateRows(meta, tasks)),
    section("Results", ["task", "target", "results"], results),
  ].join("");
}

/** Each parameter once, from its first value to its last. A script's own edits count too. */
function updateRows({ edits = [] }: RunMeta, tasks: readonly TaskRecord[]): string[][] {
  const fitted = tasks.flatMap(({ targets }, index) =>
    Object.entries(targets).flatMap(([key, { updates }]) =>
      updates.map((update) => ({ ...update, target: update.owner?.id ?? key, before: index })),
    ),
  );
  const edited = edits.map((edit) => ({ ...edit, target: edit.owner.id }));
  const net = new Map<string, UpdateRecord & { target: string }>();
  for (const update of [...edited, ...fitted].sort((one, other) => one.before - other.before)) {
    const name = `${update.target}.${update.parameter}`;
    net.set(name, { ...update, from: (net.get(name) ?? update).from });
  }
  return [...net.values()].map(({ target, parameter, from, to }) => [
    target,
    parameter,
    describeValue(parameter, from),
    describeValue(parameter, to),
  ]);
}

function section(title: string, header: readonly string[], rows: readonly string[][]): string {
  if (rows.length === 0) return "";
  const lines = [header, header.map(() => "---"), ...rows.map((row) => row.map(escaped))];
  return `\n### ${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |\n`).join("")}`;
}

/** An underscore inside a word is no emphasis, and stays as it is. */
function escaped(text: string): string {
  return text
    .replace(/\p{Cc}+/gu, " ")
    .replace(/[\\`*[\]|~$]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&")
    .replace(/[&<>@]/g, (character) => `&#${character.charCodeAt(0)};`);
}
