import { tally } from "../../executor/describe.js";
import type { Observer } from "../../executor/session.js";
import type { PlannedAction } from "../../runcard/plan.js";
import type { TaskRecord } from "../../store/records.js";
import { printable } from "../table.js";

export interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

const REDRAW_MS = 500;
const BAR_WIDTH = 20;
const CLEAR_LINE = "\r\x1b[K";

/** A line for each finished task. A terminal also gets a bar below them, with the time left. */
export class Progress implements Observer {
  /** Estimates of device time, in ns. */
  private readonly total: number;
  private later: number;
  private current = 0;
  private done = 0;

  private playing = "";
  private readonly start = performance.now();
  private readonly timer?: NodeJS.Timeout;

  /** `estimates` are by action, and 0 for those that may not run. */
  constructor(
    private readonly estimates: readonly number[],
    private readonly output: Terminal = process.stderr,
  ) {
    this.total = this.later = estimates.reduce((sum, estimate) => sum + estimate, 0);
    if (output.isTTY && !process.env.CI && process.env.TERM !== "dumb") {
      this.timer = setInterval(() => this.draw(), REDRAW_MS).unref();
    }
  }

  reach({ index }: PlannedAction): void {
    this.current = this.estimates[index]!;
    this.later -= this.current;
  }

  started(task: TaskRecord): void {
    this.playing = labelOf(task);
    this.draw();
  }

  played(deviceTime: number): void {
    this.done += deviceTime;
    this.current = Math.max(0, this.current - deviceTime);
    this.draw();
  }

  finished(task: TaskRecord, resumed: boolean): void {
    const place = `[${task.action! + 1}/${this.estimates.length}]`;
    this.say(`${place} ${labelOf(task)}: ${summaryOf(task)}${resumed ? " (stored)" : ""}`);
  }

  say(line: string): void {
    this.output.write(`${this.timer && this.playing ? CLEAR_LINE : ""}${printable(line)}\n`);
    this.draw();
  }

  stop(): void {
    clearInterval(this.timer);
    if (this.timer) this.output.write(CLEAR_LINE);
    this.playing = "";
  }

  private draw(): void {
    if (!this.timer || !this.playing) return;
    const left = this.later + this.current;
    const filled = Math.round(BAR_WIDTH * (1 - left / (this.total || 1)));
    const bar = "#".repeat(filled).padEnd(BAR_WIDTH, "-");
    // Until a job has played, the device time is the best guess.
    const seconds = (performance.now() - this.start) / 1000;
    const secondsLeft = this.done > 0 ? (left * seconds) / this.done : left / 1e9;
    const line = `[${bar}] ${formatSeconds(secondsLeft)} left  ${printable(this.playing)}`;
    this.output.write(CLEAR_LINE + line.slice(0, (this.output.columns || 80) - 1));
  }
}

function labelOf({ id, purpose }: TaskRecord): string {
  return purpose ? `${id} (${purpose})` : id;
}

function summaryOf(task: TaskRecord): string {
  const records = Object.values(task.targets);
  if (task.purpose !== "check") return tally(records) || "measured";
  const holding = records.filter(({ check }) => check === "in").length;
  return `${holding} of ${records.length} within tolerance`;
}

function formatSeconds(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
