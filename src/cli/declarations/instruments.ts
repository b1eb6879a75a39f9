import { option, PLUGIN_OPTION } from "../declaration.js";
import type { Declaration } from "../declaration.js";

/** Commands for real instruments. */
export const INSTRUMENT_COMMANDS: readonly Declaration[] = [
  {
    name: "import",
    description: "Make a qcal platform from a Qibolab platform folder",
    arguments: { "<source>": "the folder with Qibolab's parameters.json, or its name" },
    options: [
      option("-o, --folder <dir>", "where to write the platform").makeOptionMandatory(),
      option("-f, --force", "bring an earlier import up to date with the lab's files"),
    ],
    examples: ["qcal import ~/qibolab_platforms/qw5q -o platforms/qw5q"],
    load: () => import("../commands/import.js"),
  },
  {
    name: "driver",
    description: "Make a driver's Python environment, or say what a platform's driver lacks",
    arguments: {
      "<setup|check>": "what to do",
      "<name>": "the driver to set up, or the platform to check",
    },
    options: [
      option("--python <program>", "setup: the Python to build on").default("python3"),
      option("--play", "check: connect, and play the conformance suite on the first two qubits"),
      option("--calibrated", "check: with --play, also test what a calibrated qubit must show"),
      PLUGIN_OPTION,
    ],
    examples: ["qcal driver setup qibolab", "qcal driver check platforms/qw5q"],
    load: () => import("../commands/driver.js"),
  },
];
