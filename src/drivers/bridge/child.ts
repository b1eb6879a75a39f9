// A driver's process: one JSON object a line in each direction.
import { spawn } from "node:child_process";
import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { InstrumentError, Interrupted } from "../../base/errors.js";

/** How long a driver that was asked to disconnect may take before it is killed. */
const GRACE_SECONDS = 8;
/** How long to wait for the end of a dead child's output, which a grandchild may hold open. */
const DRAIN_MS = 200;
const LAST_WORDS_LENGTH = 3000;
const QUOTED_NOISE_LENGTH = 300;
/** A larger answer than any program's, and half of the longest string that Node can hold. */
const MAX_LINE_LENGTH = 2 ** 28;
const MAX_TIMER_MS = 2 ** 31 - 1;

// If qcal itself is killed, nobody is left to clean up. So the child's process group also holds
// a watchdog. Descriptor 3 closes when qcal ends; the watchdog then gives the child ($$, after
// the exec) its time to disconnect, and kills the group.
const WITH_WATCHDOG = `
( ( read -r _ <&3; waited=0
    while [ $waited -lt $0 ] && kill -0 $$; do sleep 1; waited=$((waited + 1)); done
    kill -s KILL 0
  ) </dev/null >/dev/null 2>&1 & )
exec "$@" 3<&-`;

interface Reply {
  readonly id?: unknown;
  readonly result?: unknown;
  readonly error?: unknown;
}

export interface ChildOptions {
  /** What to call it in messages. */
  readonly name: string;
  readonly command: readonly string[];
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** Seconds. */
  readonly grace?: number;
}

export class Child {
  private readonly process: ChildProcessWithoutNullStreams;
  private readonly exited: Promise<unknown>;
  private readonly drained: Promise<unknown>;
  private readonly grace: number;
  private lastId = 0;
  private pending?: { id: number; settle: (outcome: Reply | Error) => void };
  private partialLine = "";
  private lastWords = "";
  /** Why it takes no more requests. */
  private fault?: string;
  private stopping?: Promise<void>;

  constructor(private readonly options: ChildOptions) {
    this.grace = options.grace ?? GRACE_SECONDS;
    // A group of its own keeps the terminal's Ctrl-C for qcal, and lets one signal end them all.
    this.process = spawn(
      "/bin/sh",
      ["-c", WITH_WATCHDOG, String(Math.ceil(this.grace)), ...options.command],
      {
        cwd: options.cwd,
        env: { ...process.env, ...options.env },
        detached: true,
        stdio: ["pipe", "pipe", "pipe", "pipe"],
      },
    );
    const { stdin, stdout, stderr } = this.process;
    // A broken pipe means that the child died, which its exit reports better.
    stdin.on("error", () => undefined);
    stdout.setEncoding("utf8").on("data", (text: string) => this.hear(text));
    stderr.setEncoding("utf8").on("data", (text: string) => {
      this.lastWords = (this.lastWords + text).slice(-LAST_WORDS_LENGTH);
    });
    this.drained = new Promise((resolve) => stderr.on("close", resolve));
    this.exited = new Promise<string>((resolve) => {
      this.process.on("error", ({ message }) => resolve(`could not start (${message})`));
      this.process.on("exit", (code, signal) =>
        resolve(signal ? `was ended by ${signal}` : `exited with code ${code}`),
      );
    }).then((how) => this.fail(how));
  }

  /** One request at a time. Any failure ends the child, since its state is then unknown. */
  async request(
    method: string,
    params: object,
    seconds: number,
    signal?: AbortSignal,
  ): Promise<unknown> {
    const id = ++this.lastId;
    const interrupt = (): void => this.pending?.settle(new Interrupted("interrupted"));
    const timer = setTimeout(
      () =>
        this.fail(
          `did not answer "${method}" within ${Math.ceil(seconds)} s. If it is only slow, ` +
            "raise driver_options.timeout in platform.yml",
        ),
      Math.min(1000 * seconds, MAX_TIMER_MS),
    );
    signal?.addEventListener("abort", interrupt);
    const outcome = await new Promise<Reply | Error>((settle) => {
      this.pending = { id, settle };
      if (signal?.aborted) interrupt();
      else if (this.fault) settle({});
      else this.send({ id, method, params });
    });
    this.pending = undefined;
    clearTimeout(timer);
    signal?.removeEventListener("abort", interrupt);
    if (!(outcome instanceof Error) && "result" in outcome) return outcome.result;
    if ("error" in outcome) this.fault ??= `failed in "${method}": ${String(outcome.error)}`;
    await this.stop();
    throw outcome instanceof Error ? outcome : this.failure();
  }

  /** Asks it to disconnect, then ends it and all that it started. */
  stop(): Promise<void> {
    return (this.stopping ??= this.shutDown());
  }

  private async shutDown(): Promise<void> {
    this.fail("was disconnected");
    this.send({ id: ++this.lastId, method: "disconnect", params: {} });
    this.process.stdin.end();
    await within(1000 * this.grace, this.exited);
    try {
      if (this.process.pid !== undefined) process.kill(-this.process.pid, "SIGKILL");
    } catch {
      // The whole group has gone already.
    }
    await within(DRAIN_MS, Promise.all([this.exited, this.drained]));
    for (const pipe of this.process.stdio) pipe?.destroy();
    this.process.unref();
  }

  private send(message: object): void {
    if (this.process.stdin.writable) this.process.stdin.write(`${JSON.stringify(message)}\n`);
  }

  private hear(text: string): void {
    if (this.fault) return;
    const lines = text.split("\n");
    lines[0] = this.partialLine + lines[0];
    this.partialLine = lines.pop()!;
    if (this.partialLine.length > MAX_LINE_LENGTH) lines.push(this.partialLine);
    for (const line of lines.filter((line) => line.trim())) {
      const reply = parseReply(line);
      if (reply && this.pending && reply.id === this.pending.id) this.pending.settle(reply);
      else this.fail(`wrote something other than an answer to stdout: ${quoted(line)}`);
    }
  }

  private fail(fault: string): void {
    this.fault ??= fault;
    this.pending?.settle({});
  }

  private failure(): InstrumentError {
    const words = [this.lastWords.trim(), this.partialLine.slice(0, QUOTED_NOISE_LENGTH).trim()]
      .filter(Boolean)
      .join("\n");
    const said = words ? `\nIts last words:\n${words.replace(/^/gm, "  ")}` : "";
    return new InstrumentError(`the ${this.options.name} driver ${this.fault}${said}`);
  }
}

function quoted(line: string): string {
  return JSON.stringify(line.slice(0, QUOTED_NOISE_LENGTH));
}

function parseReply(line: string): Reply | undefined {
  try {
    const reply = JSON.parse(line) as Reply;
    return "result" in reply || "error" in reply ? reply : undefined;
  } catch {
    return undefined;
  }
}

async function within(milliseconds: number, promise: Promise<unknown>): Promise<void> {
  const done = new AbortController();
  const timeout = sleep(milliseconds, undefined, { signal: done.signal }).catch(() => undefined);
  await Promise.race([promise, timeout]);
  done.abort();
}
