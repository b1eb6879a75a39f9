import { JSON_OPTION, option } from "../declaration.js";
import type { Declaration } from "../declaration.js";

const PLATFORM = { "<platform>": "a platform's folder or name" };

/** Commands that work on stored runs and on a platform's history. */
export const STORED_COMMANDS: readonly Declaration[] = [
  {
    name: "update",
    description: "Apply a run's accepted updates to its platform",
    arguments: { "<folder>": "a run directory" },
    options: [
      option("--skip-qubits <ids...>", "leave these qubits, and their pairs, as they are"),
      option("--platform <name|dir>", "where the run's platform is, if it has moved"),
    ],
    examples: ["qcal update runs/monday --skip-qubits 3,4"],
    load: () => import("../commands/update.js"),
  },
  {
    name: "history",
    description: "List what changed on a platform, when, and by which run",
    arguments: PLATFORM,
    options: [JSON_OPTION],
    examples: ["qcal history lab/platform"],
    load: () => import("../commands/history.js"),
  },
  {
    name: "rollback",
    description: "Undo the last run that was applied to a platform",
    arguments: PLATFORM,
    options: [option("--to <run>", "undo every run after this one, by its folder or its name")],
    examples: ["qcal rollback lab/platform", "qcal rollback lab/platform --to runs/monday"],
    load: () => import("../commands/rollback.js"),
  },
];
