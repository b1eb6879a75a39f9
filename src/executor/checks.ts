import { formatMeasured, formatValue } from "../base/units.js";
import type { TargetRecord } from "../store/records.js";

/** The record of a check's fit, with what it says of the calibration. */
export function withCheck(record: TargetRecord, tolerance: unknown): TargetRecord {
  const { deviation } = record.results;
  if (record.verdict !== "good" || !deviation) return { ...record, check: "nonsense" };
  const { value, error, unit } = deviation;
  const limit = Number(tolerance);
  // A check whose own error exceeds the tolerance cannot show that the calibration holds.
  if (Math.abs(value) <= limit && error <= limit) return { ...record, check: "in" };
  const reason =
    `off by ${formatMeasured(value, error, unit)}, and the tolerance is ` +
    `${formatValue(limit, unit)}: calibrating again`;
  return { ...record, check: "out", reasons: [...record.reasons, reason] };
}
