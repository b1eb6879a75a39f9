import { CASES, runCase } from "../../test/protocols/readout/cases.js";
import type { Row } from "../harness.js";

/** For each case. */
const TRIALS = { healthy: 30, glitchy: 10, absent: 10 };
/** The tests and the tuning of the criteria use lower numbers. */
const FIRST_TRIAL = 20_000;
const GLITCH_RATE = 0.02;
/** A result this many of its errors from the truth is wrong. */
const WRONG_SIGMAS = 5;

interface Trial {
  readonly isGood: boolean;
  readonly pulls: readonly number[];
}

async function trials(count: number, deviceOf: (name: string) => object): Promise<Trial[]> {
  const all: Trial[] = [];
  for (const name of Object.keys(CASES)) {
    for (let number = FIRST_TRIAL; number < FIRST_TRIAL + count; number++) {
      const { verdict, pulls } = await runCase(name, number, { device: deviceOf(name) });
      all.push({ isGood: verdict === "good", pulls: Object.values(pulls).map(Math.abs) });
    }
  }
  return all;
}

function shareRow(work: string, hits: readonly boolean[], low: number, high: number): Row {
  const count = hits.filter(Boolean).length;
  const share = count / hits.length;
  return {
    work,
    measured: `${count} of ${hits.length}`,
    target: `${100 * low} to ${100 * high}%`,
    met: share >= low && share <= high,
  };
}

export async function measure(): Promise<Row[]> {
  const healthy = await trials(TRIALS.healthy, () => ({}));
  const glitchy = await trials(TRIALS.glitchy, () => ({ outlier_rate: GLITCH_RATE }));
  const absent = await trials(TRIALS.absent, (name) => CASES[name]!.absent);
  const good = (some: Trial[]): boolean[] => some.map(({ isGood }) => isGood);
  const pulls = (some: Trial[]): number[] =>
    some.flatMap((trial) => (trial.isGood ? trial.pulls : []));
  const wrong = (some: Trial[]): boolean[] => pulls(some).map((pull) => !(pull < WRONG_SIGMAS));
  return [
    shareRow("readout: healthy cases that are good", good(healthy), 0.97, 1),
    shareRow(
      "readout: results within two stated errors",
      pulls(healthy).map((pull) => pull < 2),
      0.93,
      1,
    ),
    shareRow("readout: wrong results that are good", wrong(healthy), 0, 0.002),
    shareRow("readout: the same among glitches", wrong(glitchy), 0, 0.01),
    shareRow("readout: good where the effect is absent", good(absent), 0, 0),
  ];
}
