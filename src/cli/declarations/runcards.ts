import {
  JSON_OPTION,
  PLUGIN_OPTION,
  RUNCARD_OPTIONS,
  option,
  wholeNumber,
} from "../declaration.js";
import type { Declaration } from "../declaration.js";

/** Commands that help to write a runcard. */
export const RUNCARD_COMMANDS: readonly Declaration[] = [
  {
    name: "init",
    description: "Write a simulated platform and runcards to edit",
    arguments: { "<folder>": "where to write them" },
    options: [option("--qubits <count>", "the chip's size; 1 by default").argParser(wholeNumber)],
    examples: ["qcal init lab --qubits 5"],
    load: () => import("../commands/init.js"),
  },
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
