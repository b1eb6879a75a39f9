import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { shippedPath } from "../../../src/base/shipped.js";
import { lowerJob } from "../../../src/drivers/bridge/lower.js";
import { createZurichDriver } from "../../../src/drivers/zurich/driver.js";
import { plansOf } from "../../../src/drivers/zurich/plan.js";
import { withPredistortion } from "../../../src/drivers/zurich/predistortion.js";
import { channelSettings } from "../../../src/platform/channel-settings.js";
import type { Experiment } from "../../../src/platform/driver.js";
import { loadPlatform } from "../../../src/platform/load.js";
import { Qubit } from "../../../src/platform/qubit.js";
import type { Schedule } from "../../../src/pulses/schedule.js";
import { indicesOf } from "../../../src/pulses/sweep.js";
import { resolveTiming } from "../../../src/pulses/timing.js";
import { temporaryFolder } from "../../support/folders.js";

export const FAMILIES = ["zurich-hdawg", "zurich-shf"];

/** A copy of a shipped platform, with one piece of text replaced in one file. */
export function edited(name: string, from = "", to = "", file = "wiring.yml") {
  const folder = join(temporaryFolder(), name);
  cpSync(shippedPath("platforms", name), folder, { recursive: true });
  const text = readFileSync(join(folder, file), "utf8");
  if (!text.includes(from)) throw new Error(`${file} has no "${from}"`);
  writeFileSync(join(folder, file), text.replace(from, to));
  return folder;
}

export function experiment(
  shape: number[],
  schedule: (indices: number[]) => Schedule,
  options: Partial<Experiment> = {},
): Experiment {
  return {
    shape,
    timeline: (point) => resolveTiming(schedule(indicesOf(point, shape))),
    shots: 1,
    relaxation: 2000,
    acquisition: "integration",
    averaged: true,
    unrolled: false,
    seed: "test",
    ...options,
  };
}

/** A platform by shipped name or folder; `beliefs` are added to those of qubit 0. */
export function rack(name: string, beliefs: object = {}) {
  const loaded = loadPlatform(name.includes("/") ? name : shippedPath("platforms", name));
  const { qubits } = loaded.parameters;
  const parameters = {
    ...loaded.parameters,
    qubits: { ...qubits, 0: { ...qubits[0], ...beliefs } },
  };
  const platform = { ...loaded, parameters };
  const driver = createZurichDriver(platform);
  const channels = channelSettings(platform);
  const rate = platform.layout.limits.sampling_rate;
  const job = (...experiments: Experiment[]) => ({ experiments, channels, elapsed: 0 });
  const plans = (...experiments: Experiment[]) =>
    [...lowerJob(withPredistortion(job(...experiments), rate), driver.abilities, rate)].flatMap(
      ({ program }) => [...plansOf(program, channels, driver.wiring)],
    );
  const [qubit, other] = [new Qubit("0", platform), new Qubit("1", platform)];
  return { platform, driver, rate, job, plans, qubit, other };
}
