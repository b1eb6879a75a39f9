import { inspect } from "../platform/inspect.js";
import type { Target } from "../platform/platform.js";
import type { Dataset } from "../protocols/dataset.js";
import type { Protocol, Remedy } from "../protocols/protocol.js";
import { rehearse } from "../protocols/rehearse.js";
import type { PlannedAction } from "../runcard/plan.js";
import type { Session } from "./session.js";
import type { Parameters, Task, TaskRequest } from "./task.js";

/** Where a remedy goes past the platform's limits, these powers of its factor are tried in turn. */
const MILDER = [1, 1 / 2, 1 / 4];
/** For a remedy that the protocol cannot follow, or the platform does not allow. */
const MORE_SHOTS: Remedy = { action: "shots", factor: 2 };

/** A scan, and then up to `retry` more of the targets that are not good. */
export async function performWithRetries(session: Session, request: TaskRequest): Promise<Task[]> {
  const tasks = [await session.perform(request)];
  while (tasks.length <= request.action.retry) {
    const retry = await retryOf(tasks.at(-1)!, session);
    if (retry.targets.length === 0) break;
    tasks.push(await session.perform(retry));
  }
  return tasks;
}

async function retryOf(task: Task, session: Session): Promise<TaskRequest> {
  const { action, targets } = task.request;
  const parameters = new Map<Target, Parameters>();
  for (const target of targets) {
    const { verdict, remedy } = task.record().targets[target.key]!;
    // A target with no data was skipped or refused, and would be again.
    const dataset = verdict !== "good" && task.datasets().get(target.key);
    if (!dataset) continue;
    const remedied = remedy && (await followRemedy(remedy, dataset, action, session));
    parameters.set(target, remedied ?? dataset.parameters);
  }
  return { action, targets: [...parameters.keys()], parameters, purpose: "retry" };
}

/** The changes go on top of the last attempt's parameters, so attempts build on each other. */
async function followRemedy(
  remedy: Remedy,
  dataset: Dataset,
  { operation, targets }: PlannedAction,
  { platform, capabilities }: Session,
): Promise<Parameters | undefined> {
  const { layout } = platform;
  for (const candidate of [...milder(remedy), MORE_SHOTS]) {
    try {
      const changes = changesFor(candidate, operation.protocol, dataset, layout.limits.max_shots);
      if (!changes) continue;
      const parameters = { ...dataset.parameters, ...changes };
      const options = { platform, target: dataset.target, targets, parameters, seed: "" };
      for (const experiment of await rehearse(operation, options)) {
        inspect(experiment, layout, capabilities);
      }
      return parameters;
    } catch {
      // It cannot be played. A milder one may be.
    }
  }
  return undefined;
}

function milder(remedy: Remedy): Remedy[] {
  if (remedy.action === "recentre") return [remedy];
  return MILDER.map((power) => ({ ...remedy, factor: remedy.factor ** power }));
}

function changesFor(
  remedy: Remedy,
  protocol: Protocol,
  dataset: Dataset,
  maxShots: number,
): Parameters | undefined {
  if (remedy.action !== "shots") return protocol.retry?.(remedy, dataset);
  const shots = Math.ceil(Number(dataset.parameters.nshots) * remedy.factor);
  return { nshots: Math.min(shots, maxShots) };
}
