// `qcal fit` beside `qq fit` on the Qibo team's measurements of real qubits.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { stringify } from "yaml";
import { sum } from "../../src/analysis/statistics.js";
import { peerPython } from "../../test/peers/python.js";
import { REAL_DATA } from "../../test/support/folders.js";
import { medianSeconds, scratch, timeQcal } from "../harness.js";
import type { Row } from "../harness.js";
import { qq, qqResult } from "../qibocal/qq.js";

const LEAST_RATIO = 10;
const REPEATS = 3;

/** By operation: Qibocal's name of the main result, ours, and how far apart they may be. */
const COMPARED: Record<string, [theirs: string, ours: string, within: number]> = {
  drag_simple: ["betas", "beta", 0.1],
  drag_tuning: ["betas", "beta", 0.1],
  jazz: ["zz", "zz", 30e3],
  qubit_flux: ["frequency", "frequency", 1e6],
  rabi_amplitude_signal: ["amplitude", "amplitude", 0.002],
  ramsey_signal: ["frequency", "frequency", 20e3],
  ramsey_zz: ["zz", "zz", 30e3],
  resonator_flux: ["sweetspot", "sweetspot", 0.03],
  resonator_spectroscopy: ["frequency", "frequency", 50e3],
};

/** Qibocal refuses a task with no action.yml, although its fits read none of these values. */
const STAND_INS: Record<string, object> = {
  jazz: { delay_range: [0, 1, 1] },
  rabi_amplitude_signal: { min_amp: 0, max_amp: 1, step_amp: 1 },
  ramsey_signal: { delay: [0, 1, 1] },
  ramsey_zz: { delay_range: [0, 1, 1] },
};
const META = {
  backend: "qibolab",
  platform: "dummy",
  ...Object.fromEntries(
    ["date", "start-time", "end-time", "start_time", "end_time"].map((key) => [key, null]),
  ),
  stats: {},
  versions: { qibocal: "0.2.6" },
};

const operationOf = (task: string): string => basename(task).replace(/-\d+$/, "");

function taskFolders(): string[] {
  const within = (folder: string): string[] =>
    readdirSync(folder).map((name) => join(folder, name));
  return within(join(REAL_DATA, "hardware")).flatMap((folder) =>
    existsSync(join(folder, "data")) ? within(join(folder, "data")) : [folder],
  );
}

/** `qq fit` takes only a whole run. Gives a new one that holds these tasks, unfitted. */
function runOf(tasks: readonly string[]): { run: string; copies: string[] } {
  const run = mkdtempSync(join(scratch, "refit-"));
  const counts = new Map<string, number>();
  const copies = tasks.map((task) => {
    const operation = operationOf(task);
    const iteration = counts.get(operation) ?? 0;
    counts.set(operation, iteration + 1);
    const copy = join(run, "data", `${operation}-${iteration}`);
    mkdirSync(copy, { recursive: true });
    cpSync(task, copy, { recursive: true });
    rmSync(join(copy, "results.json"));
    const action = join(copy, "action.yml");
    const parameters = STAND_INS[operation];
    if (!existsSync(action))
      writeFileSync(action, stringify({ id: operation, operation, parameters }));
    return copy;
  });
  writeFileSync(join(run, "meta.json"), JSON.stringify(META));
  writeFileSync(join(run, "history.json"), JSON.stringify(copies.map((copy) => basename(copy))));
  return { run, copies };
}

interface Refit {
  readonly name: string;
  readonly ours: number;
  readonly theirs: number;
  /** Why Qibocal has no answer. */
  readonly failure?: string;
  readonly agrees?: boolean;
}

async function refit(tasks: readonly string[]): Promise<Refit> {
  const { run, copies } = runOf(tasks);
  const ours = await timeQcal(["fit", run], REPEATS);
  const output = `${run}-qq`;
  let failure: string | undefined;
  const theirs = await medianSeconds(() => {
    failure ??= qq(["fit", run, "-o", output, "-f", "--no-update"]);
  }, REPEATS);
  const timed = { name: basename(tasks[0]!), ours: ours.seconds, theirs, failure };
  const compared = COMPARED[operationOf(tasks[0]!)];
  if (failure || !compared) return timed;
  const [theirName, ourName, within] = compared;
  const their = qqResult(join(output, "data", basename(copies[0]!)), theirName);
  const our = Object.values(ours.tasks[0]!.targets)[0]!.results[ourName]?.value ?? NaN;
  return { ...timed, agrees: Math.abs(our - their) <= within };
}

function row(work: string, refits: readonly Refit[]): Row {
  const ours = sum(refits.map((each) => each.ours));
  const theirs = sum(refits.map((each) => each.theirs));
  return {
    work,
    measured: `${(theirs / ours).toFixed(1)}x (${ours.toFixed(2)} s, Qibocal ${theirs.toFixed(1)} s)`,
    target: `${LEAST_RATIO}x`,
    met: theirs >= LEAST_RATIO * ours && refits.every(({ failure }) => !failure),
  };
}

export async function measure(): Promise<Row[]> {
  // An installation must not count in the time.
  peerPython("qibo");
  // `qq fit` wants a platform, and a folder of its name.
  mkdirSync(join(scratch, META.platform));
  const tasks = taskFolders();
  const refits: Refit[] = [];
  for (const task of tasks) refits.push(await refit([task]));
  const fitted = refits.filter(({ failure }) => !failure);
  const together = await refit(tasks.filter((_, index) => !refits[index]!.failure));
  const compared = fitted.filter(({ agrees }) => agrees !== undefined);
  const apart = compared.filter(({ agrees }) => !agrees).map(({ name }) => name);
  return [
    row(`refit of ${fitted.length} real folders, a command each, beside qq fit`, fitted),
    row("the same folders as one run, in one command", [together]),
    {
      work: "their main results that agree with Qibocal's",
      measured: [`${compared.length - apart.length} of ${compared.length}`, ...apart].join(
        ", not ",
      ),
      target: "all",
      met: apart.length === 0,
    },
    ...refits
      .filter(({ failure }) => failure)
      .map(({ name, failure }) => ({ work: `qq fit cannot refit ${name}`, measured: failure! })),
  ];
}
