import { resolve } from "node:path";
import { locatePlatform } from "../../platform/locate.js";
import { readHistory } from "../../store/history.js";
import type { HistoryEntry } from "../../store/history.js";
import { changeLines } from "../apply.js";
import { printable } from "../table.js";

export function run(name: string, { json }: { json?: boolean }): number {
  const platform = resolve(locatePlatform(name));
  const entries = readHistory(platform).entries.map(
    ({ action, time, run, undone = false, changes }) => ({ action, time, run, undone, changes }),
  );
  const text = entries.map(describeEntry).join("\n\n") || `No run has been applied to ${platform}.`;
  process.stdout.write(`${json ? JSON.stringify({ platform, entries }) : text}\n`);
  return 0;
}

function describeEntry({ action, time, run, undone, changes }: HistoryEntry): string {
  const verb = action === "apply" ? "applied" : "rolled back to before";
  const heading = `${time}  ${verb} ${run}${undone ? " (since rolled back)" : ""}`;
  return [printable(heading), ...changeLines(changes)].join("\n");
}
