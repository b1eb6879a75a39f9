import type { Platform, Target } from "../platform/platform.js";
import type { Dataset } from "../protocols/dataset.js";
import { judge } from "../protocols/judge.js";
import type { Judgement } from "../protocols/judge.js";
import { pulseFigures } from "../protocols/pulse-diagram.js";
import type { FitTerms, TargetFigures, TargetRecord, TaskRecord } from "../store/records.js";
import { accept, unfitted } from "./accept.js";
import { lazy } from "./backlog.js";
import { withCheck } from "./checks.js";
import type { Measured } from "./measure.js";
import { stepOf } from "./task.js";
import type { TaskRequest } from "./task.js";

/** A task's data, once they are on disk. */
export interface Acquired extends Measured {
  /** Its record, with no target yet. */
  readonly raw: TaskRecord;
}

export interface ConcludeOptions {
  /** The one that the data were taken with. */
  readonly platform: Platform;
  readonly fit: boolean;
  readonly update: boolean;
}

export interface Conclusion {
  readonly record: () => TaskRecord;
  readonly figures: () => Map<string, TargetFigures>;
}

/** Fits and judges every target of a task, when the record or the figures are first asked for. */
export function conclude(
  request: TaskRequest,
  acquired: Acquired,
  { platform, fit, update }: ConcludeOptions,
): Conclusion {
  const { protocol } = stepOf(request).operation;
  const judgements = lazy(() => {
    const datasets = fit ? [...acquired.datasets] : [];
    return new Map(datasets.map(([key, dataset]) => [key, judge(protocol, dataset)]));
  });
  const recordOf = (target: Target, judgement: Judgement): TargetRecord => {
    if (request.purpose === "check") {
      const { tolerance } = acquired.datasets.get(target.key)!.parameters;
      return withCheck(accept(judgement, { target, update }).record, tolerance);
    }
    const expect = request.action.expect(target, platform);
    return accept(judgement, { target, platform, expect, update }).record;
  };
  const record = lazy((): TaskRecord => {
    const entries = request.targets.flatMap((target): [string, TargetRecord][] => {
      const judgement = judgements().get(target.key);
      if (judgement) return [[target.key, recordOf(target, judgement)]];
      if (acquired.datasets.has(target.key)) return [];
      return [[target.key, unmeasured(request, target, acquired)]];
    });
    return { ...acquired.raw, targets: Object.fromEntries(entries) };
  });
  const figures = (): Map<string, TargetFigures> => {
    const entries = [...judgements()].map(([key, judgement]) => {
      const shot = acquired.shots.get(key);
      const pulses = shot && pulseFigures(shot, platform.layout.limits);
      return [key, { figures: judgement.figures, pulses }] as const;
    });
    return new Map(entries);
  };
  return { record, figures };
}

function unmeasured(request: TaskRequest, target: Target, { refusals }: Measured): TargetRecord {
  const obstacle = request.skipped?.get(target);
  if (obstacle) return unfitted("skipped", obstacle);
  const record = unfitted("bad", refusals.get(target.key) ?? "it could not be measured");
  return request.purpose === "check" ? { ...record, check: "nonsense" } : record;
}

export function rawRecord(head: TaskRecord, measured: Measured): TaskRecord {
  const timed = { ...head, device_time: measured.deviceTime };
  if (measured.datasets.size > 0) return timed;
  const [error] = measured.refusals.values();
  return { ...timed, status: error === undefined ? "skipped" : "failed", error };
}

/** What a later `qcal fit` needs in order to give this run's own answer. */
export function fitTerms(
  { action, purpose }: TaskRequest,
  datasets: readonly Dataset[],
  platform: Platform,
  update: boolean,
): FitTerms {
  const expectations = (purpose === "check" ? [] : datasets)
    .map(({ target }) => [target.key, action.expect(target, platform)] as const)
    .filter(([, expect]) => Object.keys(expect).length > 0);
  const needs = action.gated ? action.needs : undefined;
  return { update, expect: Object.fromEntries(expectations), needs };
}
