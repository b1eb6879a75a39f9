import fs from "node:fs";
import { hostname } from "node:os";
import { basename, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { StorageError } from "../base/errors.js";
import { shippedPath } from "../base/shipped.js";
import type { Platform } from "../platform/platform.js";
import {
  PRIVATE_PREFIX,
  codeOf,
  isWithin,
  isWritable,
  onDisk,
  privateName,
  succeeds,
} from "./disk.js";
import { peek } from "./layout.js";
import { writeStored } from "./stored-json.js";

export interface PlatformLock {
  readonly folder: string;
  /** Safe to call twice. */
  release(): void;
}

interface Holder {
  readonly host: string;
  readonly pid: number;
  /** Where the pid has its meaning: containers can share a host's name and not its processes. */
  readonly pid_space: string;
  /** Tells the process from a later one with the same pid. */
  readonly started?: string;
  readonly since: string;
}

const UNKNOWN_HOLDER = { host: "?", pid: "?", since: "?" };
const HEARTBEAT_MS = 10_000;
/** Long enough for a holder that is busy computing, and for clocks that disagree. */
const SILENT_FOR_DEAD_MS = 10 * 60_000;
/** Two claimants that see each other both step back, and try again after a random wait. */
const ATTEMPTS = 6;
const MAX_BACK_OFF_MS = 60;
/** Index of the start time among the fields of /proc/<pid>/stat that follow the command's name. */
const START_FIELD = 19;

/** A simulator that the run will not change is nobody's fridge, so runs may share a shipped one. */
export async function lockForRun(
  { folder, layout }: Platform,
  { apply }: { apply?: boolean },
): Promise<PlatformLock | undefined> {
  const isShared = isWithin(folder, shippedPath("platforms")) || !isWritable(folder);
  return layout.driver === "simulator" && isShared && !apply ? undefined : lockPlatform(folder);
}

/**
 * Each claimant writes a file of its own and then looks for others, so of two at least one sees the
 * other. No name is used twice, so removing a dead holder's file can never remove a living one's.
 */
export async function lockPlatform(folder: string): Promise<PlatformLock> {
  for (let attempt = 1; ; attempt++) {
    const file = resolve(folder, privateName("lock"));
    writeStored(file, thisProcess());
    const rival = onDisk(folder, () => livingRival(folder, file));
    if (!rival) return held(folder, file);
    succeeds(() => fs.rmSync(file));
    if (attempt === ATTEMPTS) {
      const { pid, host, since } = rival;
      throw new StorageError(
        `The platform ${folder} is locked by process ${pid} on ${host}, since ${since}. ` +
          "Wait for it or stop it: a dead process's lock clears itself.",
      );
    }
    await sleep(Math.random() * MAX_BACK_OFF_MS);
  }
}

function held(folder: string, file: string): PlatformLock {
  const beat = (): boolean => succeeds(() => fs.utimesSync(file, new Date(), new Date()));
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  const release = (): void => {
    clearInterval(heartbeat);
    process.off("exit", release);
    succeeds(() => fs.rmSync(file));
  };
  process.once("exit", release);
  return { folder, release };
}

/** Also removes the locks of dead holders, and the half-written files that they left. */
function livingRival(folder: string, ownFile: string): Holder | typeof UNKNOWN_HOLDER | undefined {
  const names = fs.readdirSync(folder).filter((name) => name.startsWith(PRIVATE_PREFIX));
  const locks = names.filter((name) => name.startsWith(`${PRIVATE_PREFIX}lock`));
  const remove = (name: string): boolean => succeeds(() => fs.rmSync(join(folder, name)));
  let foundDead = false;
  for (const name of locks.filter((each) => each !== basename(ownFile))) {
    const holder = peek(join(folder, name)) as Holder | undefined;
    if (holder && isAlive(holder, join(folder, name))) return holder;
    // A lock that cannot be read may be another user's.
    if (!holder && !isSilent(join(folder, name))) return UNKNOWN_HOLDER;
    if (remove(name)) foundDead = true;
  }
  if (foundDead) names.filter((name) => !locks.includes(name)).forEach(remove);
  return undefined;
}

function isAlive(holder: Holder, file: string): boolean {
  if (holder.host !== hostname() || holder.pid_space !== pidSpace()) return !isSilent(file);
  try {
    process.kill(holder.pid, 0);
  } catch (error) {
    if (codeOf(error) !== "EPERM") return false;
  }
  const status = processStatus(holder.pid);
  // A killed process stays listed, as a zombie, until its parent collects it.
  return !status || (status[0] !== "Z" && status[START_FIELD] === holder.started);
}

function isSilent(file: string): boolean {
  const lastBeat = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - lastBeat > SILENT_FOR_DEAD_MS;
}

function thisProcess(): Holder {
  const { pid } = process;
  const started = processStatus(pid)?.[START_FIELD];
  return { host: hostname(), pid, pid_space: pidSpace(), started, since: new Date().toISOString() };
}

function pidSpace(): string {
  return fromProc(() => fs.readlinkSync("/proc/self/ns/pid")) ?? "";
}

function processStatus(pid: number): string[] | undefined {
  const line = fromProc(() => fs.readFileSync(join("/proc", String(pid), "stat"), "utf8"));
  return line?.slice(line.lastIndexOf(")") + 2).split(" ");
}

/** Only Linux has /proc. */
function fromProc(read: () => string): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
