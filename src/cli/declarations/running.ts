import { InvalidArgumentError } from "commander";
import { FORCE_OPTION, JSON_OPTION, RUNCARD_OPTIONS, option, wholeNumber } from "../declaration.js";
import type { Declaration } from "../declaration.js";

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a number of seconds above 0.");
}

const RUNCARD = { "[runcard]": "the YAML file that lists the actions; not needed with --resume" };

const MEASURING_OPTIONS = [
  option("-o, --folder <dir>", "write the run here (default: runs/<time>)"),
  FORCE_OPTION,
  ...RUNCARD_OPTIONS,
  option("--seed <n>", "seed of every random number (default: picked, and recorded)").argParser(
    wholeNumber,
  ),
  option("--resume <dir>", "go on with this run, measuring no finished task again").conflicts([
    "force",
    "dryRun",
  ]),
  option("--dry-run", "print the plan and its device time, and measure nothing"),
  option("--timeout <seconds>", "how long a driver may take beyond a job's device time").argParser(
    seconds,
  ),
  option("--live", "keep the report fresh in a browser as tasks finish"),
  JSON_OPTION,
];

/** Commands that measure. */
export const RUNNING_COMMANDS: readonly Declaration[] = [
  {
    name: "run",
    description: "Measure, fit, judge and report the actions of a runcard",
    arguments: RUNCARD,
    options: [
      ...MEASURING_OPTIONS,
      option("--update", "let later tasks use the good results of earlier ones (the default)"),
      option("--no-update", "change no parameter"),
      option("--apply", "at the end, write the accepted updates to the platform's folder"),
      option("--junit <file>", "write the verdicts as JUnit XML"),
      option("--summary <file>", "write a summary in Markdown"),
    ],
    examples: [
      "qcal run bringup.yml --platform sim5 --targets 0,1 -o runs/first",
      "qcal run nightly.yml --apply --junit results.xml",
      "qcal run --resume runs/first",
    ],
    load: () => import("../commands/run.js"),
  },
  {
    name: "acquire",
    description: "Measure the actions of a runcard, and store the data without fitting them",
    arguments: RUNCARD,
    options: MEASURING_OPTIONS,
    examples: ["qcal acquire t1.yml -o runs/t1 && qcal fit runs/t1"],
    load: () => import("../commands/acquire.js"),
  },
];
