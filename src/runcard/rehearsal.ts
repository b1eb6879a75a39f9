import { InputError } from "../base/errors.js";
import type { Problem } from "../base/errors.js";
import type { Capabilities } from "../platform/driver.js";
import { inspect } from "../platform/inspect.js";
import { MissingParameter } from "../platform/parameters.js";
import type { Platform, Target } from "../platform/platform.js";
import { rehearse, resultNames } from "../protocols/rehearse.js";
import { Assumptions } from "./assumptions.js";
import { blame } from "./blame.js";
import { refuseMisspeltResults } from "./expect.js";
import type { Plan, PlannedAction, PlannedCheck } from "./plan.js";
import { PointSampler } from "./sampling.js";
import { inReadingOrder, InvalidRuncard } from "./spot.js";
import { PendingValue } from "./values.js";
import type { MayGain } from "./values.js";

/** A refusal that is the same with assumed values this much larger does not rest on them. */
const OTHER_ASSUMPTION = 1.37;

interface Stage {
  readonly action: PlannedAction;
  /** The action itself, or its check. */
  readonly part: PlannedAction | PlannedCheck;
  readonly capabilities?: Capabilities;
  readonly sampler: PointSampler;
}

/**
 * Builds each action's pulses without playing them, and throws an InputError for all that cannot
 * be played. Gives each action's device time in ns: an estimate of one attempt, with no check, and
 * with its targets played at once.
 */
export async function rehearsePlan(plan: Plan, capabilities: Capabilities): Promise<number[]> {
  const problems: Problem[] = [];
  const updated = new Set<string>();
  const mayGain: MayGain = ({ qubits }) => qubits.some((id) => updated.has(id));
  const times: number[] = [];
  for (const action of plan.actions) {
    const rehearsed = await rehearseAction(action, plan.platform, mayGain, capabilities);
    problems.push(...rehearsed.problems);
    times.push(rehearsed.time);
    if (!action.update) continue;
    for (const id of action.targets.flatMap(({ qubits }) => qubits)) updated.add(id);
  }
  if (problems.length > 0) throw new InvalidRuncard(inReadingOrder(problems), plan.warnings);
  return times;
}

/** With no capabilities, it holds the action against the platform's limits alone. */
export async function rehearseAction(
  action: PlannedAction,
  platform: Platform,
  mayGain: MayGain,
  capabilities?: Capabilities,
): Promise<{ time: number; problems: Problem[] }> {
  const problems: Problem[] = [];
  const timeOf = async (part: Stage["part"]): Promise<number> => {
    try {
      const stage = { action, part, capabilities, sampler: new PointSampler() };
      return await rehearseTargets(stage, platform, mayGain);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
      return 0;
    }
  };
  if (action.check) await timeOf(action.check);
  return { time: await timeOf(action), problems };
}

/** Targets that share a qubit take turns, so the busiest qubit sets the time. */
async function rehearseTargets(
  stage: Stage,
  platform: Platform,
  mayGain: MayGain,
): Promise<number> {
  const busy = new Map<string, number>();
  for (const target of stage.action.targets) {
    if (stage.sampler.canSkip(target, platform)) continue;
    const time = await (mayGain(target) ? rehearseAhead : rehearseTarget)(stage, target, platform);
    for (const id of target.qubits) busy.set(id, (busy.get(id) ?? 0) + time);
  }
  return Math.max(0, ...busy.values());
}

/** Typical values stand in for those that earlier actions will measure. */
async function rehearseAhead(stage: Stage, target: Target, platform: Platform): Promise<number> {
  const first = await assuming(1, stage, target, platform);
  if (!first.refusal) return first.time;
  if (!first.assumed) throw first.refusal;
  const second = await assuming(OTHER_ASSUMPTION, stage, target, platform);
  if (second.refusal?.message === first.refusal.message) throw first.refusal;
  return second.time;
}

async function assuming(
  scale: number,
  stage: Stage,
  target: Target,
  believed: Platform,
): Promise<{ time: number; refusal?: InputError; assumed?: boolean }> {
  const assumptions = new Assumptions(believed, scale);
  try {
    return {
      time: (await assumptions.attempt((platform) => rehearseTarget(stage, target, platform))) ?? 0,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { time: 0, refusal: error, assumed: assumptions.assumed.length > 0 };
  }
}

async function rehearseTarget(stage: Stage, target: Target, platform: Platform): Promise<number> {
  const { action, part, capabilities } = stage;
  const { targets } = action;
  const parameters = part.parameters(target, platform);
  try {
    const options = { platform, target, targets, parameters, seed: "rehearsal" };
    let time = 0;
    for (const experiment of await rehearse(part.operation, options)) {
      const sample = stage.sampler.choose(experiment, target === targets[0]);
      time += inspect(experiment, platform.layout, capabilities, sample).deviceTime;
    }
    if (part === action && target === targets[0] && action.expected?.size) {
      refuseMisspeltResults(action, (await resultNames(action.operation, options)) ?? []);
    }
    return time;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const problems = blame(error, parameters, part, action);
    if (error instanceof MissingParameter) throw new PendingValue(error, problems[0]!);
    throw new InputError(problems);
  }
}
