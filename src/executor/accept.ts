import { didYouMean } from "../base/suggest.js";
import { formatMeasured, formatValue } from "../base/units.js";
import type { Unit } from "../base/units.js";
import { parameterInfo, parameterValue } from "../platform/parameters.js";
import type { Owner, ParameterChange } from "../platform/parameters.js";
import { findPair, pairKey } from "../platform/platform.js";
import type { Platform, PlatformLayout, Target } from "../platform/platform.js";
import { withFinding } from "../protocols/judge.js";
import type { AcceptedUpdate, Judgement } from "../protocols/judge.js";
import type { Finding } from "../protocols/protocol.js";
import type { Expectations } from "../runcard/plan.js";
import type { TargetRecord, UpdateRecord } from "../store/records.js";

export interface AcceptOptions {
  readonly target: Target;
  /** As it is before these updates. With none, every `from` is null and no bound applies. */
  readonly platform?: Platform;
  readonly expect?: Expectations;
  /** If false, the record lists no update. */
  readonly update?: boolean;
}

export interface Accepted {
  readonly record: TargetRecord;
  /** The record's updates, each with its owner. */
  readonly changes: readonly ParameterChange[];
}

/** Holds a judged fit against the runcard's expectations and the platform's bounds. */
export function accept(judgement: Judgement, options: AcceptOptions): Accepted {
  const { target, platform, expect = {}, update = true } = options;
  const proposed = update ? judgement.updates.map((each) => changeOf(each, options)) : [];
  const objections = [
    ...(judgement.verdict === "good" ? unmetExpectations(judgement, expect) : []),
    ...(platform ? proposed.flatMap((change) => brokenBound(change, platform.layout) ?? []) : []),
  ];
  const { verdict, findings, results } = objections.reduce(withFinding, judgement);
  const changes = verdict === "good" ? proposed : [];
  const withheld = withheldResults(judgement);
  const record: TargetRecord = {
    verdict,
    reasons: findings.map((finding) => finding.reason),
    results,
    updates: changes.map((change) => updateRecord(change, target)),
    withheld: withheld.length > 0 ? withheld : undefined,
    remedy: findings.find((finding) => finding.remedy && !finding.only)?.remedy,
  };
  return { record, changes };
}

/** The record of a target that was not fitted. */
export function unfitted(verdict: "bad" | "skipped", reason: string): TargetRecord {
  return { verdict, reasons: [reason], results: {}, updates: [] };
}

function changeOf(update: AcceptedUpdate, { target, platform }: AcceptOptions): ParameterChange {
  const owner: Owner =
    update.qubit === undefined
      ? ownerOfTarget(target, platform?.layout)
      : { kind: "qubits", id: update.qubit };
  const from = platform ? parameterValue(platform.parameters, owner, update.parameter) : null;
  return { owner, parameter: update.parameter, from, to: update.to };
}

/** A pair goes by the platform's key, in whichever order the runcard names its qubits. */
export function ownerOfTarget(target: Target, layout?: PlatformLayout): Owner {
  if (target.qubits.length === 1) return { kind: "qubits", id: target.key };
  const pair = layout && findPair(layout, target.qubits);
  return { kind: "pairs", id: pair ? pairKey(pair) : target.key };
}

function updateRecord({ owner, ...update }: ParameterChange, target: Target): UpdateRecord {
  return owner.id === target.key ? update : { ...update, owner };
}

function withheldResults({ findings }: Judgement): string[] {
  return [...new Set(findings.flatMap((finding) => finding.only ?? []))];
}

function unmetExpectations(judgement: Judgement, expect: Expectations): Finding[] {
  const { results } = judgement;
  return Object.entries(expect).flatMap(([name, bounds]): Finding | [] => {
    const result = Object.hasOwn(results, name) ? results[name] : undefined;
    if (!result) {
      const hint = didYouMean(name, Object.keys(results));
      return doubtful(`the runcard expects "${name}", and the fit gave no such result.${hint}`);
    }
    if (withheldResults(judgement).includes(name)) {
      return doubtful(`the runcard expects ${name}, and the data do not determine it`);
    }
    const breach = breachOf(result.value, bounds, result.unit);
    if (!breach) return [];
    const measured = formatMeasured(result.value, result.error, result.unit);
    return { verdict: "bad", reason: `${name} is ${measured}, and the runcard expects ${breach}` };
  });
}

/** Why the platform's bounds refuse this change, if they do. */
export function brokenBound(change: ParameterChange, layout: PlatformLayout): Finding | undefined {
  const { owner, parameter, from, to } = change;
  if (typeof to !== "number") return undefined;
  const unit = parameterInfo(parameter)?.unit ?? "";
  const ownKeys = [owner.id];
  const pair = layout.pairs.find((each) => owner.kind === "pairs" && pairKey(each) === owner.id);
  if (pair) ownKeys.push(pair.qubits.toReversed().join("-"));
  const own = ownKeys.map((key) => layout.bounds[`${key}.${parameter}`]).find(Boolean);
  const bounds = { ...layout.bounds[parameter], ...own };
  const advice = "check the result, or change `bounds` in platform.yml";

  const breach = breachOf(to, bounds, unit);
  if (breach) {
    const value = formatMeasured(to, null, unit);
    return doubtful(
      `${parameter} would become ${value}, and the platform allows ${breach}: ${advice}`,
    );
  }
  const step = typeof from === "number" ? Math.abs(to - from) : 0;
  if (bounds.max_change === undefined || step <= bounds.max_change) return undefined;
  return doubtful(
    `${parameter} would change by ${formatValue(step, unit)}, and the platform's max_change is ` +
      `${formatValue(bounds.max_change, unit)}: ${advice}`,
  );
}

function breachOf(value: number, { min, max }: Expectations[string], unit: Unit): string {
  if (min !== undefined && value < min) return `at least ${formatMeasured(min, null, unit)}`;
  if (max !== undefined && value > max) return `at most ${formatMeasured(max, null, unit)}`;
  return "";
}

function doubtful(reason: string): Finding {
  return { verdict: "doubtful", reason };
}
