import { option, PLUGIN_OPTION } from "../declaration.js";
import type { Declaration } from "../declaration.js";

/** Commands that write HTML. */
export const REPORT_COMMANDS: readonly Declaration[] = [
  {
    name: "report",
    description: "Write the report of a run, or the trends of a folder of runs",
    arguments: { "<folder>": "a run, one task's folder, or a folder of runs; ours or Qibocal's" },
    options: [
      option("-o, --folder <dir>", "write the page in this folder, or as this .html file"),
      PLUGIN_OPTION,
    ],
    examples: ["qcal report runs/2026-12-21T02-00-00", "qcal report runs -o public"],
    load: () => import("../commands/report.js"),
  },
  {
    name: "compare",
    description: "Write a page that overlays two runs",
    arguments: { "<a>": "the earlier run", "<b>": "the later run" },
    options: [
      option("-o, --folder <dir>", "write the page in this folder, or as this .html file"),
      option("-f, --force", "accepted as in Qibocal: an earlier comparison is always replaced"),
      PLUGIN_OPTION,
    ],
    examples: ["qcal compare runs/monday runs/tuesday -o comparison"],
    load: () => import("../commands/compare.js"),
  },
];
