import { describeProblem } from "../../base/errors.js";
import { asWarning } from "../../runcard/spot.js";
import { prepare } from "../running/prepare.js";
import type { RunFlags } from "../running/prepare.js";
import { printable } from "../table.js";

export async function run(runcard: string, flags: RunFlags): Promise<number> {
  const { plan, warnings } = await prepare(runcard, flags, true);
  for (const warning of warnings) console.error(printable(describeProblem(asWarning(warning))));
  const platform = plan.platform.layout.name;
  const actions = plan.actions.length;
  if (flags.json) console.log(JSON.stringify({ status: "valid", platform, actions, warnings }));
  else {
    const count = `${actions} ${actions === 1 ? "action" : "actions"}`;
    console.log(printable(`${runcard} is valid: ${count} on ${platform}.`));
  }
  return 0;
}
