import { loadPlugins } from "../../api/plugins.js";
import { InputError, describeProblem } from "../../base/errors.js";
import { didYouMean } from "../../base/suggest.js";
import { createDriver } from "../../drivers/create.js";
import { loadPlan } from "../../runcard/load.js";
import type { PlannedAction } from "../../runcard/plan.js";
import { previewShot } from "../../runcard/preview.js";
import { rehearsePlan } from "../../runcard/rehearsal.js";
import { asWarning } from "../../runcard/spot.js";
import { previewJson, previewText } from "../preview-text.js";
import type { TaskPreview } from "../preview-text.js";

interface Options {
  folder?: string;
  action?: string;
  sweep?: number;
  point?: string;
  ideal?: boolean;
  waveforms?: boolean;
  json?: boolean;
  platform?: string;
  targets?: string;
  skipUnsupported?: boolean;
  plugin?: string[];
}

export async function run(runcard: string, options: Options): Promise<number> {
  if (options.ideal && (options.folder !== undefined || options.waveforms)) {
    throw new InputError("ideal time has no waveforms. Use --ideal without -o and --waveforms.");
  }
  const { catalogue, drivers } = await loadPlugins(options.plugin);
  const plan = await loadPlan(runcard, { ...options, catalogue });
  const driver = await createDriver(plan.platform, drivers);
  await rehearsePlan(plan, driver.capabilities);
  for (const warning of plan.warnings) console.error(describeProblem(asWarning(warning)));

  const timeUnit = options.ideal ? "ideal" : "physical";
  const tasks: TaskPreview[] = [];
  for (const action of chosenActions(plan.actions, options.action)) {
    const shots = action.targets.map((target) =>
      previewShot(action, target, plan.platform, { ...options, timeUnit }),
    );
    tasks.push({ action, shots: await Promise.all(shots) });
  }
  let page: string | undefined;
  if (options.folder !== undefined) {
    const { writePreview } = await import("../preview-files.js");
    page = await writePreview(options.folder, runcard, tasks, driver);
  }
  if (options.json) {
    console.log(JSON.stringify({ ...previewJson(tasks, timeUnit, options.waveforms), page }));
  } else {
    console.log(
      [...previewText(tasks, timeUnit), ...(page ? [`Waveforms: ${page}`] : [])].join("\n"),
    );
  }
  return 0;
}

function chosenActions(actions: readonly PlannedAction[], id?: string): readonly PlannedAction[] {
  const chosen = actions.filter((action) => id === undefined || action.id === id);
  if (chosen.length > 0) return chosen;
  const ids = actions.map((action) => action.id);
  const way = didYouMean(id!, ids) || ` It has ${[...new Set(ids)].join(", ")}.`;
  throw new InputError(`the runcard has no action "${id}".${way}`);
}
