// SIGKILL at random moments of a bring-up with --apply, each followed by a resume.
import { join } from "node:path";
import { Random } from "../../src/base/random.js";
import { shippedPath } from "../../src/base/shipped.js";
import { Victim } from "../../test/support/kills.js";
import { scratch } from "../harness.js";
import type { Row } from "../harness.js";

const KILLS = 100;
/** The apply takes a few milliseconds of a run, so this share of the kills is aimed at it. */
const SHARE_AT_APPLY = 0.4;
const APPLY_WINDOW_MS = 30;

export async function measure(): Promise<Row[]> {
  const victimAt = (name: string): Victim =>
    new Victim(join(scratch, `kill-${name}`), shippedPath("runcards", "bringup.yml"), "sim1");
  const start = performance.now();
  const unbroken = victimAt("none").finish();
  let runTime = performance.now() - start;

  const random = new Random("kills");
  let [killed, faulty] = [0, 0];
  for (let trial = 0; killed < KILLS; trial++) {
    const victim = victimAt(String(trial));
    const atApply = killed < SHARE_AT_APPLY * KILLS;
    const delay = random.uniform(0, atApply ? APPLY_WINDOW_MS : runTime);
    let origin = atApply ? undefined : performance.now();
    const ending = await victim.signalWhen("SIGKILL", () => {
      if (origin === undefined && victim.hasFinishedMeasuring()) origin = performance.now();
      return origin !== undefined && performance.now() - origin >= delay;
    });
    // A run that ended first does not count, and shows how long a run takes now.
    if (ending !== "SIGKILL") {
      if (!atApply) runTime = delay;
      continue;
    }
    killed++;
    const faults = victim.faults(unbroken);
    if (faults.length > 0) faulty++;
    for (const fault of faults) console.error(`kill ${trial}: ${fault}`);
  }
  const work = `${KILLS} kills in runs and in --apply, each resumed`;
  return [{ work, measured: `${faulty} with a fault`, target: "none", met: faulty === 0 }];
}
