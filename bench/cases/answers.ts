// The same simulated sweeps, healthy and broken, through Qibocal's fits and through ours.
import { clamp } from "../../src/analysis/statistics.js";
import { shippedPath } from "../../src/base/shipped.js";
import { createCatalogue } from "../../src/protocols/catalogue.js";
import { believed } from "../../src/protocols/dataset.js";
import { judge } from "../../src/protocols/judge.js";
import type { Judgement } from "../../src/protocols/judge.js";
import { askPeer } from "../../test/peers/python.js";
import { CONDITIONS, runTrial } from "../campaign/trials.js";
import type { Row } from "../harness.js";

/** Each protocol, with the result that both programs write to the platform. */
const RESULTS = {
  rabi_amplitude: "amplitude",
  ramsey: "frequency",
  t1: "t1",
  resonator_spectroscopy: "frequency",
  flipping: "amplitude",
};
/** For each protocol, and each way of being broken. */
const TRIALS = { healthy: 200, broken: 40 };
/** The tests, the campaign and the tuning of the criteria use lower numbers. */
const FIRST_TRIAL = 20_000;
/** A value this many tolerances off is not merely imprecise. */
const FAR_OFF = 5;

type Trial = Awaited<ReturnType<typeof runTrial>> & { condition: string };
/** What would reach the platform in each trial. */
type Written = readonly (number | null)[];

async function trialsOf(protocol: string): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const condition of Object.keys(CONDITIONS)) {
    const wanted = trials.length + (condition === "healthy" ? TRIALS.healthy : TRIALS.broken);
    for (let number = FIRST_TRIAL; trials.length < wanted; number++) {
      const trial = await runTrial(protocol, condition, number);
      // Qibocal has no such operation.
      if (trial.operation !== "flipping_signal") trials.push({ ...trial, condition });
    }
  }
  return trials;
}

function writtenBy({ updates, results }: Judgement, result: string): number | null {
  return updates.some((update) => update.result === result) ? results[result]!.value : null;
}

/** Without the few further points that our own acquisitions take, and Qibocal's do not. */
function fromMainSweep(trials: readonly Trial[], result: string): Written {
  const catalogue = createCatalogue();
  return trials.map(({ operation, dataset }) => {
    const alone = { ...dataset, tables: { main: dataset.tables.main! } };
    return writtenBy(judge(catalogue.get(operation)!.protocol, alone), result);
  });
}

function fromQibocal(trials: readonly Trial[], result: string): Written {
  const questions = trials.map(({ operation, dataset }) => ({
    operation,
    result,
    parameters: dataset.parameters,
    believed: believed(dataset),
    table: Object.fromEntries(
      Object.entries(dataset.tables.main!).map(([name, values]) => [name, [...values]]),
    ),
  }));
  return askPeer("qibo", shippedPath("bench", "qibocal", "fits.py"), questions);
}

/** One rule for both sides, with no use of error bars: some of Qibocal's fits state none. */
function count(trials: readonly Trial[], written: Written, result: string) {
  const counts = { wrongHealthy: 0, wrongBroken: 0, farOff: 0, refused: 0, rescued: 0 };
  trials.forEach(({ condition, design, truthRange }, index) => {
    const value = written[index]!;
    const isHealthy = condition === "healthy";
    if (value === null) return void (counts.refused += Number(isHealthy));
    const miss = Math.abs(value - clamp(value, ...truthRange(result)));
    const { tolerance } = design.truths[result]!;
    if (miss > tolerance) counts[isHealthy ? "wrongHealthy" : "wrongBroken"]++;
    else if (!isHealthy) counts.rescued++;
    if (miss > FAR_OFF * tolerance) counts.farOff++;
  });
  return counts;
}

export async function measure(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [protocol, result] of Object.entries(RESULTS)) {
    const trials = await trialsOf(protocol);
    const broken = trials.length - TRIALS.healthy;
    const theirs = count(trials, fromQibocal(trials, result), result);
    const sides = {
      Qibocal: theirs,
      qcal: count(
        trials,
        trials.map((trial) => writtenBy(trial, result)),
        result,
      ),
      "qcal on the main sweep alone": count(trials, fromMainSweep(trials, result), result),
    };
    for (const [side, counts] of Object.entries(sides)) {
      const { wrongHealthy, wrongBroken, farOff, refused, rescued } = counts;
      rows.push({
        work: `${protocol}: ${side}`,
        measured:
          `${TRIALS.healthy} healthy: ${wrongHealthy} wrong, ${refused} refused; ` +
          `${broken} broken: ${wrongBroken} wrong, ${rescued} right; ${farOff} far off`,
        ...(counts !== theirs && {
          target: "no more wrong, and no fewer healthy ones right",
          met:
            wrongHealthy + wrongBroken <= theirs.wrongHealthy + theirs.wrongBroken &&
            wrongHealthy + refused <= theirs.wrongHealthy + theirs.refused,
        }),
      });
    }
  }
  return rows;
}
