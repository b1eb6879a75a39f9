// A driver whose instruments are behind a child process.
import { delimiter } from "node:path";
import { InstrumentError } from "../../base/errors.js";
import { shippedPath } from "../../base/shipped.js";
import { isMapping } from "../../files/document.js";
import type { Capabilities, Driver, Job, JobResult } from "../../platform/driver.js";
import type { Platform } from "../../platform/platform.js";
import { Child } from "./child.js";
import type { BridgeOptions } from "./options.js";
import { playJob } from "./play.js";
import { PROTOCOL_VERSION } from "./program.js";
import type { Abilities, Program, ProgramResult } from "./program.js";

/** What lowering turns into plain steps and settings, so that every bridged driver has it. */
export const LOWERED_INSTRUCTIONS = [
  "play",
  "measure",
  "idle",
  "window",
  "shift_phase",
  "offset",
  "configure",
] as const;

export interface BridgeSetup {
  readonly platform: Platform;
  readonly options: BridgeOptions;
  readonly command: readonly string[];
  readonly capabilities: Capabilities;
  readonly canSweep: Abilities["canSweep"];
  /** The `options` of the first request. It may throw, to say what is missing before a start. */
  readonly greeting: () => object;
  /** Seconds that the first request may take on top of the timeout. */
  readonly loadingSeconds?: number;
  /** The program in the form that this child reads, if that is not the plain one. */
  readonly translate?: (program: Program) => object;
}

/** An SDK on a network disk takes this long to import, however short the timeout is. */
export const SDK_LOADING_SECONDS = 60;

const SECONDS_PER_NS = 1e-9;

export class Bridge implements Driver {
  readonly capabilities: Capabilities;
  readonly abilities: Abilities;
  /** Of the child and its SDK, once it has answered. */
  versions: Readonly<Record<string, unknown>> = {};
  private child?: Child;
  private stopping?: Promise<void>;

  constructor(readonly setup: BridgeSetup) {
    const { memory, simultaneous } = setup.options;
    this.capabilities = setup.capabilities;
    this.abilities = { canSweep: setup.canSweep, memory, simultaneous };
  }

  /** Starts the child, which loads its SDK and its files. No instrument is touched. */
  async start(): Promise<void> {
    if (this.child) return;
    const { platform, command, greeting } = this.setup;
    const { driver, qubits, limits } = platform.layout;
    const options = greeting();
    const paths = [shippedPath("bridges"), process.env.PYTHONPATH].filter(Boolean);
    const env = { PYTHONPATH: paths.join(delimiter), PYTHONDONTWRITEBYTECODE: "1" };
    this.child = new Child({ name: driver, command, env, cwd: platform.folder });
    const hello = { protocol: PROTOCOL_VERSION, folder: platform.folder, qubits, limits, options };
    const answer = await this.request("hello", hello, this.setup.loadingSeconds);
    const { protocol, versions } = isMapping(answer) ? answer : ({} as Record<string, unknown>);
    if (isMapping(versions)) this.versions = versions;
    if (protocol === PROTOCOL_VERSION) return;
    await this.disconnect();
    throw new InstrumentError(
      `the ${driver} driver speaks protocol ${JSON.stringify(protocol)}, and this qcal speaks ` +
        `${PROTOCOL_VERSION}. Update the older of the two.`,
    );
  }

  async connect(): Promise<void> {
    await this.start();
    await this.request("connect", {});
  }

  execute(job: Job, signal?: AbortSignal): Promise<JobResult> {
    const { platform, translate } = this.setup;
    const rate = platform.layout.limits.sampling_rate;
    return playJob(job, this.abilities, rate, async ({ program, deviceTime }) => {
      const params = translate?.(program) ?? program;
      const playing = 2 * deviceTime * SECONDS_PER_NS;
      return (await this.request("execute", params, playing, signal)) as ProgramResult;
    });
  }

  async disconnect(): Promise<void> {
    this.stopping = this.child?.stop() ?? this.stopping;
    this.child = undefined;
    await this.stopping;
  }

  /** For the further methods of one driver, such as compiling with no instrument. */
  async request(
    method: string,
    params: object,
    extraSeconds = 0,
    signal?: AbortSignal,
  ): Promise<unknown> {
    const { platform, options } = this.setup;
    if (!this.child)
      throw new InstrumentError(`the ${platform.layout.driver} driver is not connected.`);
    return this.child.request(method, params, options.timeout + extraSeconds, signal);
  }
}
