import { JSON_OPTION, PLUGIN_OPTION, RUNCARD_OPTIONS } from "../declaration.js";
import type { Declaration } from "../declaration.js";

/** Commands that help to write a runcard. */
export const RUNCARD_COMMANDS: readonly Declaration[] = [
  {
    name: "validate",
    description: "Make every check of a runcard that needs no instrument",
    arguments: { "<runcard>": "a runcard's file" },
    options: [...RUNCARD_OPTIONS, JSON_OPTION],
    examples: ["qcal validate lab/bringup.yml"],
    load: () => import("../commands/validate.js"),
  },
  {
    name: "list",
    description: "List the operations, or describe the parameters of one",
    arguments: { "[operation]": "an operation's name" },
    options: [JSON_OPTION, PLUGIN_OPTION],
    examples: ["qcal list", "qcal list ramsey"],
    load: () => import("../commands/list.js"),
  },
];
