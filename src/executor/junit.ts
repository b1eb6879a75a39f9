import type { RunMeta, TaskRecord } from "../store/records.js";
import { describeResults } from "./describe.js";
import { lastAttempts } from "./outcome.js";
import type { Attempt } from "./outcome.js";

interface TestCase {
  readonly classname: string;
  readonly name: string;
  readonly problem?: { readonly kind: "failure" | "skipped" | "error"; readonly message: string };
  readonly output?: string;
}

/** JUnit XML with one test for each target's last attempt in each action. */
export function junitXml(meta: RunMeta, tasks: readonly TaskRecord[]): string {
  const cases = testCases(lastAttempts(tasks));
  if (meta.state !== "finished") {
    const problem = { kind: "error", message: meta.error ?? meta.state } as const;
    cases.push({ classname: meta.title, name: "the run finishes", problem });
  }
  const count = (kind: string): number =>
    cases.filter((each) => each.problem?.kind === kind).length;
  const milliseconds = Date.parse(meta.end_time!) - Date.parse(meta.start_time!);
  const totals = {
    name: meta.title,
    tests: cases.length,
    failures: count("failure"),
    errors: count("error"),
    time: milliseconds / 1000,
  };
  const suite = { ...totals, skipped: count("skipped"), timestamp: meta.start_time!.slice(0, 19) };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes(totals)}>`,
    `  <testsuite${attributes(suite)}>`,
    ...cases.map((each) => `    ${caseXml(each)}`),
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
}

/** CI servers merge tests of one name, so a repeated id is numbered. */
function testCases(attempts: readonly Attempt[]): TestCase[] {
  const seen = new Map<string, number>();
  return attempts.map(({ task, target, record }) => {
    const name = `${task.id} on ${target}`;
    const repeat = (seen.get(name) ?? 0) + 1;
    seen.set(name, repeat);
    const { verdict, reasons } = record;
    const kind = verdict === "skipped" ? "skipped" : "failure";
    return {
      classname: task.id,
      name: repeat > 1 ? `${name} (${repeat})` : name,
      problem:
        verdict === "good" ? undefined : { kind, message: `${verdict}: ${reasons.join("; ")}` },
      output: describeResults(record),
    };
  });
}

function caseXml({ classname, name, problem, output }: TestCase): string {
  const parts = [
    problem && `<${problem.kind}${attributes({ message: problem.message })}/>`,
    output && `<system-out>${escaped(output)}</system-out>`,
  ];
  return `<testcase${attributes({ classname, name })}>${parts.join("")}</testcase>`;
}

function attributes(values: Readonly<Record<string, string | number>>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join("");
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** XML cannot hold control characters or lone surrogates, even as references. */
function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .replace(/[&<>"]/g, (character) => ENTITIES[character]!);
}
