import { FORCE_OPTION, JSON_OPTION, PLUGIN_OPTION, collected, option } from "../declaration.js";
import type { Declaration } from "../declaration.js";

const PLATFORM = { "<platform>": "a platform's folder or name" };

/** Commands that work on stored runs and on a platform's history. */
export const STORED_COMMANDS: readonly Declaration[] = [
  {
    name: "fit",
    description: "Fit stored data again, or data from Qibocal or a CSV file",
    arguments: { "<source>": "a run directory, one task's folder, or a CSV file" },
    options: [
      option(
        "-o, --folder <dir>",
        "write a new run here; by default qcal's own run is fitted in place",
      ),
      FORCE_OPTION,
      option("--operation <name>", "fit one task, or a CSV file, as this operation"),
      option(
        "--set <name=value>",
        "a parameter or belief that another program's data lack; may be repeated",
      ).argParser(collected),
      option("--x <column>", "CSV: the swept column, by name or number"),
      option("--y <column>", "CSV: the measured column, or two such as I,Q"),
      option("--error <column>", "CSV: the column of standard errors"),
      option("--x-unit <unit>", "CSV: the swept column's unit, such as us or GHz"),
      option("--decimal <mark>", "CSV: the decimal mark, where the file leaves it open").choices([
        "point",
        "comma",
      ]),
      PLUGIN_OPTION,
      JSON_OPTION,
    ],
    examples: [
      "qcal fit runs/monday",
      "qcal fit decay.csv --operation t1",
      "qcal fit fringes.csv --operation ramsey --set detuning=1MHz --set drive_frequency=5.2GHz",
    ],
    load: () => import("../commands/fit.js"),
  },
  {
    name: "export",
    description: "Write a run's results and data as CSV files",
    arguments: { "<folder>": "a run directory or one task's folder" },
    options: [option("-o, --folder <dir>", "where to write; csv/ in the run by default")],
    examples: ["qcal export runs/monday -o monday-csv"],
    load: () => import("../commands/export.js"),
  },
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
