import { spawn } from "node:child_process";
import { cpSync, existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { shippedPath } from "../../src/base/shipped.js";
import { readHistory } from "../../src/store/history.js";
import { QCAL, qcal } from "./cli.js";

const parametersOf = (platform) => readFileSync(join(platform, "parameters.json"), "utf8");

/** A run with --apply on a fresh copy of a shipped platform, to be killed and resumed. */
export class Victim {
  readonly platform: string;
  readonly folder: string;
  readonly args: string[];

  constructor(root: string, runcard: string, platform: string) {
    this.platform = join(root, "platform");
    this.folder = join(root, "run");
    cpSync(shippedPath("platforms", platform), this.platform, { recursive: true });
    const places = ["--platform", this.platform, "-o", this.folder];
    this.args = ["run", runcard, ...places, "--seed", "7", "--apply", "--json"];
  }

  /** Signals the run once `isDue` says so. Gives its exit code, or the signal that ended it. */
  signalWhen(signal: NodeJS.Signals, isDue: () => boolean): Promise<number | string> {
    const child = spawn(process.execPath, [QCAL, ...this.args], { stdio: "ignore" });
    const watch = setInterval(() => {
      if (!isDue()) return;
      clearInterval(watch);
      child.kill(signal);
    }, 1);
    return new Promise((resolve) =>
      child.on("exit", (code, cause) => (clearInterval(watch), resolve(code ?? cause))),
    );
  }

  /** The apply comes next. */
  hasFinishedMeasuring(): boolean {
    const meta = join(this.folder, "meta.json");
    return existsSync(meta) && JSON.parse(readFileSync(meta, "utf8")).state === "finished";
  }

  /** When each finished acquisition was written. */
  rawData(): Record<string, number> {
    const data = join(this.folder, "data");
    const tasks = existsSync(data) ? readdirSync(data) : [];
    const whole = tasks.filter((task) => existsSync(join(data, task, "data.json")));
    return Object.fromEntries(
      whole.map((task) => [task, statSync(join(data, task, "data.npz")).mtimeMs]),
    );
  }

  /** Runs to the end: a resume, or a new start if the run died before it had a folder. */
  finish() {
    const started = existsSync(join(this.folder, "meta.json"));
    const before = parametersOf(this.platform);
    const { status, stdout } = qcal(
      started ? ["run", "--resume", this.folder, "--json"] : this.args,
    );
    return { status, tasks: JSON.parse(stdout).tasks, before, after: parametersOf(this.platform) };
  }

  /** Resumes, and lists each way in which the outcome differs from the unbroken run's. */
  faults(unbroken): string[] {
    const stored = this.rawData();
    const { status, tasks, before, after } = this.finish();
    const history = readHistory(this.platform).entries;
    const checks = {
      "the platform was neither old nor new": [unbroken.before, unbroken.after].includes(before),
      [`the resume exited ${status}`]: status === unbroken.status,
      "the results differ": isDeepStrictEqual(tasks, unbroken.tasks),
      "the platform ends differently": after === unbroken.after,
      "the history does not hold the run once": history.length === 1,
      "a task was measured again": isDeepStrictEqual(
        { ...this.rawData(), ...stored },
        this.rawData(),
      ),
    };
    return Object.keys(checks).filter((fault) => !checks[fault]);
  }
}
