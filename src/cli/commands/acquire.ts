import { execute } from "../running/execute.js";
import type { RunFlags } from "../running/prepare.js";

export function run(runcard: string | undefined, flags: RunFlags): Promise<number> {
  return execute(runcard, flags, { fit: false });
}
