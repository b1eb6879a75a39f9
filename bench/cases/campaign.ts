import { mean } from "../../src/analysis/statistics.js";
import { DESIGNS } from "../campaign/designs.js";
import { CONDITIONS, runTrial } from "../campaign/trials.js";
import type { Row } from "../harness.js";

/** For each protocol. */
const TRIALS = { healthy: 200, broken: 40 };
/** The tests and the tuning of the criteria use lower numbers. */
const FIRST_TRIAL = 10_000;
/** Results whose error bars are counted: protocol and result. */
const COVERED = [
  ["t1", "t1"],
  ["t2", "t2"],
  ["ramsey", "t2"],
  ["ramsey", "frequency"],
];

type Trial = Awaited<ReturnType<typeof runTrial>> & { protocol: string; condition: string };
type Counted = Pick<Trial, "protocol" | "condition" | "verdict" | "checked">;

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const goodShare = (trials: Counted[]): number =>
  mean(trials.map(({ verdict }) => Number(verdict === "good")));

export async function measure(): Promise<Row[]> {
  const trials: Counted[] = [];
  for (const protocol of Object.keys(DESIGNS)) {
    for (const condition of Object.keys(CONDITIONS)) {
      const count = condition === "healthy" ? TRIALS.healthy : TRIALS.broken;
      for (let number = 0; number < count; number++) {
        const { verdict, checked } = await runTrial(protocol, condition, FIRST_TRIAL + number);
        trials.push({ protocol, condition, verdict, checked });
      }
    }
  }
  const healthy = trials.filter(({ condition }) => condition === "healthy");
  const updates = trials.flatMap(({ checked }) => checked);
  const wrong = updates.filter(({ isWrong }) => isWrong).length;
  return [
    {
      work: `wrong updates over ${trials.length} random devices`,
      measured: `${wrong} of ${updates.length}`,
      target: "under 1 in 1000",
      met: wrong < updates.length / 1000,
    },
    {
      work: `healthy cases that are good, of ${healthy.length}`,
      measured: percent(goodShare(healthy)),
      target: "over 98%",
      met: goodShare(healthy) > 0.98,
    },
    ...COVERED.map(([protocol, result]) => coverage(healthy, protocol!, result!)),
  ];
}

function coverage(healthy: Counted[], protocol: string, result: string): Row {
  const results = healthy
    .filter((trial) => trial.protocol === protocol)
    .flatMap(({ checked }) => checked.filter(({ name }) => name === result));
  const share = mean(results.map(({ sigmas }) => Number(sigmas < 1)));
  return {
    work: `${protocol}: ${result} within one stated error, of ${results.length}`,
    measured: percent(share),
    target: "60 to 76%",
    met: share >= 0.6 && share <= 0.76,
  };
}
