import { JSON_OPTION, PLUGIN_OPTION } from "../declaration.js";
import type { Declaration } from "../declaration.js";

/** Commands that help to write a runcard. */
export const RUNCARD_COMMANDS: readonly Declaration[] = [
  {
    name: "list",
    description: "List the operations, or describe the parameters of one",
    arguments: { "[operation]": "an operation's name" },
    options: [JSON_OPTION, PLUGIN_OPTION],
    examples: ["qcal list", "qcal list ramsey"],
    load: () => import("../commands/list.js"),
  },
];
