import type { Declaration } from "../declaration.js";
import { INSTRUMENT_COMMANDS } from "./instruments.js";
import { REPORT_COMMANDS } from "./reports.js";
import { RUNCARD_COMMANDS } from "./runcards.js";
import { RUNNING_COMMANDS } from "./running.js";
import { SCHEDULE_COMMANDS } from "./schedules.js";
import { STORED_COMMANDS } from "./stored.js";

/** Every command, in the order of the help. */
export const DECLARATIONS: readonly Declaration[] = [
  ...RUNNING_COMMANDS,
  ...RUNCARD_COMMANDS,
  ...SCHEDULE_COMMANDS,
  ...STORED_COMMANDS,
  ...REPORT_COMMANDS,
  ...INSTRUMENT_COMMANDS,
  {
    name: "completion",
    description: "Print the script that completes qcal's commands and flags in a shell",
    arguments: { "<shell>": "bash, zsh or fish" },
    examples: ['eval "$(qcal completion bash)"', "qcal completion fish | source"],
    load: () => import("../commands/completion.js"),
  },
];
