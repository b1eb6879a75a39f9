import { messageOf } from "../base/errors.js";
import type { ParameterValue } from "../platform/parameters.js";
import { UnusableData } from "./dataset.js";
import type { Dataset } from "./dataset.js";
import type { Figure } from "./figures.js";
import type { Finding, ProposedUpdate, Protocol, Results, Verdict } from "./protocol.js";

export type AcceptedUpdate = ProposedUpdate & { readonly to: ParameterValue | null };

export interface Judgement {
  readonly verdict: Exclude<Verdict, "skipped">;
  readonly findings: readonly Finding[];
  readonly results: Results;
  /** Only those that may be written. */
  readonly updates: readonly AcceptedUpdate[];
  readonly figures: readonly Figure[];
}

const NOTHING_MEASURED =
  "the driver ran in emulation, so these data are placeholders: turn it off to measure";

/** Fits one target's data and decides what may reach the platform. It never throws. */
export function judge(protocol: Protocol, dataset: Dataset): Judgement {
  try {
    if (dataset.parameters.placeholder_data) throw new UnusableData(NOTHING_MEASURED);
    const fit = protocol.fit(dataset);
    const allResults = Object.entries(protocol.results(fit, dataset));
    const results = Object.fromEntries(
      allResults.filter(([, { value, error }]) => Number.isFinite(value + error)),
    );
    const findings = applyCriteria(protocol, fit, dataset);
    const judged = {
      verdict: verdictOf(findings),
      findings,
      results,
      updates: [],
      figures: draw(protocol, dataset, fit),
    };
    if (judged.verdict !== "good") return judged;

    const withheld = new Set(findings.flatMap((finding) => finding.only ?? []));
    const undetermined = allResults.find(([name]) => !(name in results) && !withheld.has(name));
    if (undetermined) return withFinding(judged, notANumber(undetermined[0]));
    const updates = protocol
      .updates(results, dataset, fit)
      .filter(
        (update): update is AcceptedUpdate =>
          update.to !== undefined && !withheld.has(update.result),
      );
    const broken = updates.find(({ to }) => [to].flat().some(isNotFinite));
    return broken ? withFinding(judged, notANumber(broken.parameter)) : { ...judged, updates };
  } catch (error) {
    const reason =
      error instanceof UnusableData ? error.message : `the fit failed: ${messageOf(error)}`;
    const remedy = error instanceof UnusableData ? error.remedy : undefined;
    const findings: Finding[] = [{ verdict: "bad", reason, remedy }];
    return { verdict: "bad", findings, results: {}, updates: [], figures: draw(protocol, dataset) };
  }
}

/** The judgement after one more finding against the whole fit. */
export function withFinding(judgement: Judgement, finding: Finding): Judgement {
  const findings = [...judgement.findings, finding];
  return { ...judgement, findings, verdict: verdictOf(findings), updates: [] };
}

/** The protocol's figures; none where the data are too broken to draw. */
export function draw(protocol: Protocol, dataset: Dataset, fit?: unknown): readonly Figure[] {
  try {
    return protocol.figures(dataset, fit);
  } catch {
    return fit === undefined ? [] : draw(protocol, dataset);
  }
}

function applyCriteria(protocol: Protocol, fit: unknown, dataset: Dataset): Finding[] {
  const findings: Finding[] = [];
  for (const criterion of protocol.criteria) {
    const finding = criterion(fit, dataset);
    if (finding) findings.push(finding);
    if (finding?.verdict === "bad" && !finding.only) break;
  }
  return findings;
}

function verdictOf(findings: readonly Finding[]): Judgement["verdict"] {
  const general = findings.filter((finding) => !finding.only);
  if (general.some((finding) => finding.verdict === "bad")) return "bad";
  return general.length > 0 ? "doubtful" : "good";
}

function isNotFinite(value: unknown): boolean {
  return typeof value === "number" && !Number.isFinite(value);
}

function notANumber(name: string): Finding {
  return {
    verdict: "doubtful",
    reason: `the data do not determine ${name}: check the sweep's range`,
  };
}
