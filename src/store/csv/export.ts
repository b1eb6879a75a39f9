import { appendFileSync, existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { stringify } from "csv-stringify/sync";
import { InputError } from "../../base/errors.js";
import { makeFolder } from "../../base/make-folder.js";
import type { Dataset } from "../../protocols/dataset.js";
import { isFolder, onDisk } from "../disk.js";
import type { StoredRun, TaskRecord } from "../records.js";

type Cell = string | number | undefined;

const RESULTS_FILE = "results.csv";
const RESULTS_HEADER =
  "task,iteration,operation,target,verdict,result,value,error,unit,determined,reasons";
/** Without it, Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = "\uFEFF";
const ROWS_A_WRITE = 50_000;
/** What a spreadsheet may run, also after the spaces that some of them trim. */
const FORMULA = /^(?:\s*[-=+@＝＋－＠]|[\t\r])/;

/** Writes results.csv, and data/<task>.csv for each task with data. Gives the files' paths. */
export function exportRun(run: StoredRun, folder: string): string[] {
  refuseForeignFolder(folder);
  return onDisk(folder, () => {
    makeFolder(join(folder, "data"));
    const results = join(folder, RESULTS_FILE);
    const rows = run.tasks.flatMap(({ record }) => resultRows(record));
    writeFileSync(results, BYTE_ORDER_MARK + csv([RESULTS_HEADER.split(","), ...rows]));
    const files = run.tasks
      .filter(({ hasData }) => hasData)
      .map((task) => {
        const file = join(folder, "data", `${basename(resolve(task.folder))}.csv`);
        writeData(file, task.datasets());
        return file;
      });
    return [results, ...files];
  });
}

function refuseForeignFolder(folder: string): void {
  if (!existsSync(folder) || (isFolder(folder) && readdirSync(folder).length === 0)) return;
  const results = join(folder, RESULTS_FILE);
  if (existsSync(results) && readFileSync(results, "utf8").includes(RESULTS_HEADER)) return;
  throw new InputError(
    `${folder} is neither empty nor an earlier export. Choose another folder with -o.`,
  );
}

function csv(rows: readonly (readonly Cell[])[]): string {
  const string = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);
  // A spreadsheet set to split at semicolons or tabs must not find a new cell inside a text.
  return stringify(rows as Cell[][], { cast: { string }, quoted_match: /[;\t\r]/ });
}

function resultRows({ id, iteration, operation, targets }: TaskRecord): Cell[][] {
  return Object.entries(targets).flatMap(([target, { verdict, results, withheld, reasons }]) => {
    const cells = Object.entries(results).map(([name, { value, error, unit }]): Cell[] => {
      const isDetermined = verdict === "good" && !withheld?.includes(name);
      return [name, value, error, unit, String(isDetermined)];
    });
    const shown = cells.length > 0 ? cells : [["", "", "", "", "false"]];
    return shown.map((each) => [
      id,
      iteration,
      operation,
      target,
      verdict,
      ...each,
      reasons.join(" | "),
    ]);
  });
}

function writeData(file: string, datasets: readonly Dataset[]): void {
  const parts = datasets.flatMap(({ target, tables }) =>
    Object.entries(tables).map(([name, table]) => ({
      labels: [target.key, name],
      columns: new Map(Object.entries(table)),
    })),
  );
  const names = [...new Set(parts.flatMap(({ columns }) => [...columns.keys()]))];
  writeFileSync(file, BYTE_ORDER_MARK + csv([["target", "table", ...names]]));
  for (const { labels, columns } of parts) {
    const start = csv([labels]).slice(0, -1);
    const ordered = names.map((name) => columns.get(name));
    const length = ordered.find(Boolean)?.length ?? 0;
    const line = (row: number): string => {
      const cells = ordered.map((values) => (Number.isFinite(values?.[row]) ? values![row] : ""));
      return `${start},${cells.join(",")}\n`;
    };
    for (let first = 0; first < length; first += ROWS_A_WRITE) {
      const count = Math.min(ROWS_A_WRITE, length - first);
      appendFileSync(file, Array.from({ length: count }, (_, row) => line(first + row)).join(""));
    }
  }
}
