import { formatMeasured } from "../base/units.js";
import type { TargetRecord } from "../store/records.js";

/** A line is for a glance. The report and the JSON have every result. */
const RESULTS_IN_LINE = 3;

/** `t1 24.3(5) µs, ...`: the leading results that the data determine. */
export function describeResults({ results, withheld, verdict }: TargetRecord): string {
  if (verdict === "bad") return "";
  return Object.entries(results)
    .filter(([name]) => !withheld?.includes(name))
    .slice(0, RESULTS_IN_LINE)
    .map(([name, { value, error, unit }]) => `${name} ${formatMeasured(value, error, unit)}`)
    .join(", ");
}

/** `9 good, 1 bad` */
export function tally(records: readonly TargetRecord[]): string {
  const counts = { good: 0, doubtful: 0, bad: 0, skipped: 0 };
  for (const { verdict } of records) counts[verdict]++;
  return Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([verdict, count]) => `${count} ${verdict}`)
    .join(", ");
}
