import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError, InstrumentError, Interrupted, messageOf } from "../base/errors.js";
import type { Capabilities, Driver, Job, JobResult } from "../platform/driver.js";
import { pointCount } from "../pulses/sweep.js";

/** Seconds to connect, or to set up a job, before a driver counts as hung. */
const DEFAULT_PATIENCE = 120;
/** Instruments with no hardware sweep compile and upload each point. */
const UPLOAD_SECONDS_PER_POINT = 0.5;
/** Instruments add their own dead time to each shot. */
const DEVICE_TIME_MARGIN = 3;
const DISCONNECT_SECONDS = 10;
/** A longer delay makes setTimeout fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

export interface DeviceOptions {
  /** Aborting it stops the current job with an `Interrupted`. */
  readonly signal?: AbortSignal;
  /** Seconds that a driver may take beyond a job's device time. */
  readonly timeout?: number;
}

/** A driver that connects at its first job, and whose every call ends: in time, or in an error. */
export class Device {
  private connected = false;

  constructor(
    private readonly driver: Driver,
    private readonly options: DeviceOptions = {},
  ) {}

  get capabilities(): Capabilities {
    return this.driver.capabilities;
  }

  /** Lets signals in, which a synchronous simulator or fit would keep out. */
  async stopIfInterrupted(): Promise<void> {
    await nextTurn();
    if (this.options.signal?.aborted) throw interrupted();
  }

  /** `meanwhile` runs once the job is on its way. `deviceTime` is an estimate, in ns. */
  async execute(job: Job, deviceTime: number, meanwhile: () => void): Promise<JobResult> {
    const { signal, timeout } = this.options;
    await this.stopIfInterrupted();
    if (!this.connected) {
      this.connected = true;
      const connecting = attempt(() => this.driver.connect());
      await within(connecting, timeout ?? DEFAULT_PATIENCE, "connect", signal);
    }
    const points = job.experiments.reduce((sum, { shape }) => sum + pointCount(shape), 0);
    const patience = timeout ?? DEFAULT_PATIENCE + UPLOAD_SECONDS_PER_POINT * points;
    const abandon = new AbortController();
    const playing = attempt(() => this.driver.execute(job, abandon.signal));
    try {
      await nextTurn();
      meanwhile();
      const seconds = patience + (DEVICE_TIME_MARGIN * deviceTime) / 1e9;
      return await within(playing, seconds, "finish a job", signal);
    } catch (error) {
      abandon.abort();
      throw error;
    }
  }

  async disconnect(): Promise<void> {
    this.connected = false;
    const leaving = attempt(() => this.driver.disconnect());
    await within(leaving, DISCONNECT_SECONDS, "disconnect");
  }
}

/** Whatever a driver throws is an instrument's failure, unless it refuses the input. */
function attempt<Value>(call: () => Promise<Value>): Promise<Value> {
  const result = (async () => call())().catch((error: unknown) => {
    if (error instanceof InputError || error instanceof InstrumentError) throw error;
    throw new InstrumentError(`the driver failed: ${messageOf(error)}`, { cause: error });
  });
  // It may fail before anyone waits for it, or after they have given up.
  result.catch(() => undefined);
  return result;
}

async function within<Value>(
  work: Promise<Value>,
  seconds: number,
  what: string,
  signal?: AbortSignal,
): Promise<Value> {
  let giveUp: (error: Error) => void;
  const givenUp = new Promise<never>((_, reject) => (giveUp = reject));
  const onAbort = (): void => giveUp(interrupted());
  const onTimeout = (): void => giveUp(hung(what, seconds));
  const timer = setTimeout(onTimeout, Math.min(1000 * seconds, MAX_TIMER_MS));
  signal?.addEventListener("abort", onAbort);
  if (signal?.aborted) onAbort();
  try {
    return await Promise.race([work, givenUp]);
  } catch (error) {
    // Ctrl-C reaches a driver's child process too, and its death may arrive first.
    await nextTurn();
    throw signal?.aborted ? interrupted() : error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  }
}

function interrupted(): Interrupted {
  return new Interrupted("interrupted");
}

function hung(what: string, seconds: number): InstrumentError {
  return new InstrumentError(
    `the driver did not ${what} within ${Math.ceil(seconds)} s. ` +
      "Check the instruments, or allow more time with --timeout.",
  );
}
