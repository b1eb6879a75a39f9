import { InputError, describeProblem } from "../base/errors.js";
import { graphNode } from "../executor/graph.js";
import { lastAttempts, statusOf } from "../executor/outcome.js";
import { performWithRetries } from "../executor/retry.js";
import type { PlatformParameters } from "../platform/parameters.js";
import type { Catalogue } from "../protocols/catalogue.js";
import { planAction } from "../runcard/action.js";
import { rehearsePlan } from "../runcard/rehearsal.js";
import type { GraphNode, RunMeta } from "../store/records.js";
import { checkedEdits } from "./edits.js";
import type { Run } from "./run.js";
import type {
  ActionOptions,
  ActionResult,
  Executor,
  ParameterEdits,
  RunResult,
  TargetId,
} from "./types.js";

/** A run whose graph grows by one action at each call. */
export class ScriptedRun implements Executor {
  private readonly graph: GraphNode[] = [];
  private readonly edits: NonNullable<RunMeta["edits"]>[number][] = [];
  private readonly warnings = new Set<string>();
  private queue: Promise<unknown> = Promise.resolve();
  private closed?: Promise<RunResult>;
  /** What broke the latest measurement, if anything did. */
  private failure?: Error;

  constructor(
    private readonly base: Run,
    private readonly catalogue: Catalogue,
    private readonly targets?: readonly TargetId[],
  ) {}

  get directory(): string {
    return this.base.writer.folder;
  }

  get parameters(): PlatformParameters {
    return structuredClone(this.base.session.platform.parameters);
  }

  run(operation: string, parameters: object, options: ActionOptions = {}): Promise<ActionResult> {
    // A script may go on to change its objects while this call waits for its turn.
    const written = structuredClone({ ...options, operation, parameters });
    return this.inTurn(() => this.perform(written));
  }

  set(target: TargetId, values: ParameterEdits): Promise<void> {
    const given = structuredClone(values);
    return this.inTurn(() => {
      const { session } = this.base;
      const changes = checkedEdits(target, given, session.platform);
      session.change(changes);
      this.edits.push(...changes.map((change) => ({ ...change, before: session.taskCount })));
    });
  }

  close(): Promise<RunResult> {
    return (this.closed ??= this.inTurn(async () => {
      const { writer } = this.base;
      const { graph, edits } = this;
      writer.meta = { ...writer.meta, graph, edits, warnings: [...this.warnings] };
      const { directory, report, meta, tasks, failure } = await this.base.end(this.failure);
      // The script has had its own failure already. One in closing is news.
      if (report === undefined || (meta.state === "failed" && !this.failure)) throw failure!;
      const status =
        meta.state === "interrupted" || meta.state === "failed" ? meta.state : statusOf(tasks);
      return { status, directory, report };
    }));
  }

  private async perform(written: object): Promise<ActionResult> {
    const { session } = this.base;
    const { platform, capabilities } = session;
    const { catalogue, targets } = this;
    const { action, warnings } = await planAction(written, { catalogue, platform, targets });
    await rehearsePlan({ source: "", platform, actions: [action], warnings }, capabilities);
    for (const warning of warnings) this.warnings.add(describeProblem(warning));

    const index = this.graph.length;
    const linked = { ...action, index, needs: index > 0 ? [index - 1] : [] };
    this.graph.push(graphNode(linked));
    try {
      const tasks = await performWithRetries(session, { action: linked, targets: action.targets });
      session.catchUp();
      this.failure = undefined;
      const records = structuredClone(tasks.map((task) => task.record()));
      const attempts = lastAttempts(records).map(({ target, record }) => [target, record] as const);
      return { verdict: statusOf(records), targets: Object.fromEntries(attempts) };
    } catch (error) {
      this.failure = error as Error;
      throw error;
    }
  }

  /** One device plays one thing at a time, even for a script that does not wait. */
  private inTurn<Value>(work: () => Value | Promise<Value>): Promise<Value> {
    if (this.closed) return Promise.reject(new InputError("the executor is closed."));
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }
}
