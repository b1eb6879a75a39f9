import { InputError } from "../base/errors.js";
import type { Experiment } from "../platform/driver.js";
import type { Platform, Target } from "../platform/platform.js";
import { rehearse } from "../protocols/rehearse.js";
import type { Timeline } from "../pulses/schedule.js";
import { pointCount } from "../pulses/sweep.js";
import type { TimeUnit } from "../pulses/timing.js";
import { Assumptions } from "./assumptions.js";
import type { PlannedAction } from "./plan.js";

export interface PreviewChoice {
  /** Which of the action's sweeps, from 0. */
  readonly sweep?: number;
  /** A point's number, an index for each axis as "3,5", or "last". */
  readonly point?: string;
  readonly timeUnit?: TimeUnit;
}

/** One shot of an action on one target. */
export interface ShotPreview {
  readonly target: Target;
  /** With the assumed values in it. */
  readonly platform: Platform;
  /** Parameters that an earlier action is to measure, for which typical values stand in. */
  readonly assumed: readonly string[];
  /** How many sweeps the action plays when it finds no signal. */
  readonly sweeps: number;
  readonly experiment: Experiment;
  readonly point: number;
  readonly timeline: Timeline;
}

/** The chosen shot, or the name of a parameter without which nothing can be said of it. */
export async function previewShot(
  action: PlannedAction,
  target: Target,
  believed: Platform,
  { sweep = 0, point: chosen = "0", timeUnit }: PreviewChoice,
): Promise<ShotPreview | { readonly target: Target; readonly lacks: string }> {
  const assumptions = new Assumptions(believed);
  const shot = await assumptions.attempt(async (platform) => {
    const parameters = action.parameters(target, platform);
    const { operation, targets } = action;
    const options = { platform, target, targets, parameters, timeUnit, seed: "preview" };
    const experiments = await rehearse(operation, options);
    const [experiment, sweeps] = [experiments[sweep], experiments.length];
    if (!experiment) throw outOfRange(action, `--sweep ${sweep}`, `${sweeps} sweeps`);
    const point = pointOf(chosen, experiment.shape, action);
    return { target, platform, sweeps, experiment, point, timeline: experiment.timeline(point) };
  });
  return shot ? { ...shot, assumed: assumptions.assumed } : { target, lacks: assumptions.lacking! };
}

function pointOf(chosen: string, shape: readonly number[], action: PlannedAction): number {
  if (chosen === "last") return pointCount(shape) - 1;
  if (!/^\d+(, ?\d+)*$/.test(chosen)) {
    throw new InputError(
      `--point is "${chosen}". Give a number from 0, such as 3 or 3,5, or last.`,
    );
  }
  const indices = chosen.split(",").map(Number);
  const lengths = indices.length === 1 ? [pointCount(shape)] : shape;
  if (indices.length !== lengths.length || indices.some((index, axis) => index >= lengths[axis]!)) {
    throw outOfRange(action, `--point ${chosen}`, `${shape.join(" x ") || 1} points`);
  }
  return indices.reduce((point, index, axis) => point * lengths[axis]! + index, 0);
}

function outOfRange({ id }: PlannedAction, asked: string, available: string): InputError {
  return new InputError(
    `there is no ${asked} in "${id}", which has ${available}, counted from 0. ` +
      "Choose another, or one action with --action.",
  );
}
