import { expect, it } from "vitest";
import { junitXml } from "../../src/executor/junit.js";
import { markdownSummary } from "../../src/executor/summary.js";

const id = '</a>&"x"|[b](c)\u0000';
const meta = {
  title: "night",
  state: "finished",
  start_time: "2026-01-01T02:00:00Z",
  end_time: "2026-01-01T02:01:00Z",
};
const target = (verdict, ...updates) => ({ verdict, reasons: ["why"], results: {}, updates });
const task = (action, targets) => ({ id, action, status: "completed", targets });
const tasks = [
  task(0, { 0: target("bad"), 1: target("doubtful") }),
  task(0, { 0: target("good", { parameter: "t1", from: 1e4, to: 2e4 }) }),
  task(1, { 0: target("good", { parameter: "t1", from: 2e4, to: 3e4 }), 1: target("skipped") }),
];

it("gives JUnit one test for each last attempt, with users' text as text", () => {
  const xml = junitXml(meta, tasks);
  expect(xml).toContain('tests="4" failures="1" errors="0" time="60" skipped="1"');
  expect(xml).toContain('name="&lt;/a&gt;&amp;&quot;x&quot;|[b](c)  on 0 (2)"');
});

it("gives JUnit an error for a run that broke, though every verdict was good", () => {
  const xml = junitXml({ ...meta, state: "failed", error: "disk full" }, [tasks[1]]);
  expect(xml).toContain('<error message="disk full"/>');
});

it("sums a run up in Markdown, each parameter from its first value to its last", () => {
  const summary = markdownSummary(meta, tasks);
  expect(summary).toContain("## night: bad");
  expect(summary).toContain("| 0 | t1 | 10 µs | 30 µs |");
  expect(summary).toContain('| &#60;/a&#62;&#38;"x"\\|\\[b\\](c)  | 1 | doubtful | why |');
});
