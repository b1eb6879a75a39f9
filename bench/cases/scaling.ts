// Ten times the qubits, points, shots or actions, from the runcard to the report.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { shippedPath } from "../../src/base/shipped.js";
import { sweepOf } from "../../test/support/protocols.js";
import { scratch, starPlatform, timeQcal } from "../harness.js";
import type { Row } from "../harness.js";

const MOST_RATIO = 11;
const MOST_MEGABYTES = 1000;
const REPEATS = 3;

interface Size {
  points: number;
  shots: number;
  /** Of the four actions. */
  rounds: number;
}

const USUAL: Size = { points: 100, shots: 1000, rounds: 1 };

/** The arguments of a run on one calibrated qubit, with every shot kept. */
function runOf({ points, shots, rounds }: Size): string[] {
  const sweeps = {
    single_shot_classification: { nshots: 5 * shots },
    rabi_amplitude: { min_amp: 0, max_amp: 0.7, step_amp: 0.7 / points },
    ramsey: { ...sweepOf("delay_between_pulses", 16, 40_016, points), detuning: 250e3 },
    t1: sweepOf("delay_before_readout", 16, 160_016, points),
  };
  const round = Object.entries(sweeps).map(([operation, sweep]) => ({
    operation,
    parameters: { nshots: shots, hardware_average: false, ...sweep },
  }));
  const file = join(scratch, `scaling-${points}-${shots}-${rounds}.yml`);
  const actions = Array.from({ length: rounds }, () => round).flat();
  const card = { platform: "dummy", targets: [0], actions };
  writeFileSync(file, stringify(card, { aliasDuplicateObjects: false }));
  return ["run", file];
}

function bringupOf(qubits: number): string[] {
  return ["run", shippedPath("runcards", "bringup.yml"), "--platform", starPlatform(qubits)];
}

async function compare(work: string, smaller: string[], larger: string[]): Promise<Row> {
  const small = await timeQcal([...smaller, "--seed", "1"], REPEATS);
  const large = await timeQcal([...larger, "--seed", "1"], REPEATS);
  const [time, memory] = [large.seconds / small.seconds, large.megabytes / small.megabytes];
  const isGood = small.status === "good" && large.status === "good";
  return {
    work,
    measured:
      `${time.toFixed(1)}x the time (${large.seconds.toFixed(1)} s), ` +
      `${memory.toFixed(1)}x the memory (${large.megabytes.toFixed(0)} MB)` +
      (isGood ? "" : ", not all good"),
    target: `within ${MOST_RATIO}x, under 1 GB`,
    met: isGood && Math.max(time, memory) <= MOST_RATIO && large.megabytes < MOST_MEGABYTES,
  };
}

export async function measure(): Promise<Row[]> {
  const rows = [await compare("bring-up of 100 qubits, beside 10", bringupOf(10), bringupOf(100))];
  // Start-up hides much of the usual size's cost, so the next factor of ten is measured too.
  for (const [key, noun] of [
    ["points", "points"],
    ["shots", "shots"],
    ["rounds", "actions"],
  ] as const) {
    const scaled = (factor: number): string[] => runOf({ ...USUAL, [key]: factor * USUAL[key] });
    rows.push(
      await compare(`10x the ${noun}, beside the usual`, scaled(1), scaled(10)),
      await compare(`100x the ${noun}, beside 10x`, scaled(10), scaled(100)),
    );
  }
  return rows;
}
