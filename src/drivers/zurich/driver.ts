// The driver `zurich`: uploads go to bridges/zurich_bridge.py, which plays them through LabOne Q.
import { InputError } from "../../base/errors.js";
import { shippedPath } from "../../base/shipped.js";
import { channelSettings } from "../../platform/channel-settings.js";
import type { Job, JobResult, Reading } from "../../platform/driver.js";
import type { Platform } from "../../platform/platform.js";
import { Bridge, LOWERED_INSTRUCTIONS, SDK_LOADING_SECONDS } from "../bridge/bridge.js";
import { lowerJob } from "../bridge/lower.js";
import { bridgeSchema, driverOptions } from "../bridge/options.js";
import type { BridgeOptions } from "../bridge/options.js";
import { playJob } from "../bridge/play.js";
import type { Abilities, Program, ProgramResult } from "../bridge/program.js";
import { interpreterFor } from "../bridge/python.js";
import { plansOf } from "./plan.js";
import type { Plan } from "./plan.js";
import { withPredistortion } from "./predistortion.js";
import { previewOf } from "./preview.js";
import type { Compiled } from "./preview.js";
import { refusalOf } from "./refusals.js";
import { halves, joined } from "./sweeps.js";
import { seconds } from "./upload.js";
import type { Samples } from "./upload.js";
import { readWiring, setupOf } from "./wiring.js";
import type { Wiring } from "./wiring.js";

/** An SHFQA's results and an SHFSG's waveforms. What LabOne Q still finds too large is halved. */
const MEMORY = { readings: 2 ** 19, sequences: 200, steps: 8000, samples: 98_304 };

/** Guesses of what LabOne Q takes to compile, upload and start one step of a near-time loop. */
const SECONDS_PER_RUN = { usual: 0.3, longest: 5 };

/** In place of an answer: LabOne Q's words for a memory that the upload overflows. */
type Crowded = { readonly crowded: string };

export function createZurichDriver(platform: Platform): ZurichDriver {
  const options = driverOptions<BridgeOptions>(platform, bridgeSchema(MEMORY, {}));
  return new ZurichDriver(platform, options, readWiring(platform));
}

export class ZurichDriver extends Bridge {
  private readonly rate: number;

  constructor(
    platform: Platform,
    options: BridgeOptions,
    readonly wiring: Wiring,
  ) {
    const standing = channelSettings(platform);
    super({
      platform,
      options,
      command: [
        interpreterFor("zurich", platform.folder, options.python),
        shippedPath("bridges", "zurich_bridge.py"),
      ],
      capabilities: {
        instructions: LOWERED_INSTRUCTIONS,
        acquisitions: ["integration", "discrimination", "trace"],
        refuses: (timeline, experiment) => refusalOf(timeline, experiment, standing, wiring),
      },
      // LabOne Q sweeps every field, in real time or near time. A pulse of no length is left out.
      canSweep: ({ field, values }) => field !== "duration" || !values.includes(0),
      loadingSeconds: SDK_LOADING_SECONDS,
      greeting: () => setupOf(wiring),
    });
    this.rate = wiring.family.controlRate;
  }

  override async execute(written: Job, signal?: AbortSignal): Promise<JobResult> {
    const job = withPredistortion(written, this.rate);
    const result = await playJob(job, this.abilitiesFor(job), this.rate, (batch) =>
      this.play(batch.program, job, batch.deviceTime, signal),
    );
    if (!this.wiring.file.emulation) return result;
    return { ...result, readings: result.readings.map((own) => own.map(asPlaceholder)) };
  }

  /** The job's first upload, at the first step of its near-time loops. */
  async previewFiles(written: Job): Promise<Record<string, string>> {
    const job = withPredistortion(written, this.rate);
    await this.start();
    const [batch] = lowerJob(job, this.abilities, this.rate);
    for (let { program } = batch!; ;) {
      const [plan] = plansOf(program, job.channels, this.wiring);
      const answer = (await this.request("preview", plan!.firstRun)) as Compiled | Crowded;
      if (!("crowded" in answer)) return previewOf(plan!, answer);
      [program] = smaller(plan!, answer);
    }
  }

  /**
   * Qubits take turns where only their sum cannot be played, as with loud tones on one feedline,
   * or where that is quicker, because together they would lose a real-time sweep.
   */
  private abilitiesFor(job: Job): Abilities {
    const apart = { ...this.abilities, simultaneous: false };
    if (job.experiments.length === 1 || !this.abilities.simultaneous) return apart;
    return this.secondsFor(job, this.abilities) < this.secondsFor(job, apart)
      ? this.abilities
      : apart;
  }

  private secondsFor(job: Job, abilities: Abilities): number {
    let total = 0;
    try {
      for (const { program, deviceTime } of lowerJob(job, abilities, this.rate)) {
        total += seconds(deviceTime);
        for (const { runs } of plansOf(program, job.channels, this.wiring)) {
          total += runs * SECONDS_PER_RUN.usual;
        }
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return Infinity;
    }
    return total;
  }

  private async play(
    program: Program,
    job: Job,
    deviceTime: number,
    signal?: AbortSignal,
  ): Promise<ProgramResult> {
    const results: ProgramResult[] = [];
    for (const plan of plansOf(program, job.channels, this.wiring)) {
      // A UHFQA may take nearly twice the shots.
      const patience = 4 * seconds(deviceTime) + (plan.runs - 1) * SECONDS_PER_RUN.longest;
      const answer = (await this.request("execute", plan.upload, patience, signal)) as
        { readings: Record<string, Samples> } | Crowded;
      if ("readings" in answer) results.push(plan.recorder.result(answer.readings));
      else {
        for (const half of smaller(plan, answer)) {
          results.push(await this.play(half, job, deviceTime, signal));
        }
      }
    }
    return joined(program, results);
  }
}

function smaller({ program }: Plan, { crowded }: Crowded): [Program, Program] {
  const parts = halves(program);
  if (parts) return parts;
  throw new InputError(`one shot does not fit the instruments. Shorten it. LabOne Q: ${crowded}`);
}

/** Emulation counts upwards, which a fit could take for a signal. */
function asPlaceholder({ channel, i, q }: Reading): Reading {
  return { channel, i: i.fill(0), q: q.fill(0), placeholder: true };
}
