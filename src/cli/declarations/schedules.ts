import { JSON_OPTION, RUNCARD_OPTIONS, option, wholeNumber } from "../declaration.js";
import type { Declaration } from "../declaration.js";

/** Commands that show what would be played. */
export const SCHEDULE_COMMANDS: readonly Declaration[] = [
  {
    name: "preview",
    description: "Show the timing and the waveforms of a runcard's actions, with no acquisition",
    arguments: { "<runcard>": "a runcard file" },
    options: [
      option("-o, --folder <dir>", "write a page of waveforms, and the driver's own files, here"),
      option("--action <id>", "show only the actions with this id"),
      option("--sweep <n>", "which of an action's sweeps, from 0").argParser(wholeNumber),
      option("--point <index>", "which point: a number from 0, one for each axis as 3,5, or last"),
      option("--ideal", "count each operation as 1, so that a start is a depth"),
      option("--waveforms", "with --json, add each pulse's samples"),
      JSON_OPTION,
      ...RUNCARD_OPTIONS,
    ],
    examples: [
      "qcal preview runcard.yml",
      "qcal preview runcard.yml --action rabi --point last -o preview",
    ],
    load: () => import("../commands/preview.js"),
  },
];
