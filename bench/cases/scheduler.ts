import { play } from "../../src/pulses/instructions.js";
import { checkTimeline, DEFAULT_LIMITS } from "../../src/pulses/limits.js";
import type { Schedule } from "../../src/pulses/schedule.js";
import { resolveTiming } from "../../src/pulses/timing.js";
import { medianSeconds } from "../harness.js";
import type { Row } from "../harness.js";

const GATE = play("0/drive", { shape: "drag", duration: 40, amplitude: 0.2 });

/** About ten times. */
const MOST_RATIO = 12;

const REPEATS = 51;

const SCHEDULES: Record<string, (count: number) => Schedule> = {
  "in sequence": (count) => new Array(count).fill(GATE),
  "each placed by a label": (count) =>
    Array.from({ length: count }, (_, index) => ({
      kind: "placed",
      step: GATE,
      label: `gate ${index}`,
      constraints: index ? [{ ref_op: `gate ${index - 1}`, rel_time: 4 }] : [],
    })),
};

export async function measure(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, build] of Object.entries(SCHEDULES)) {
    const secondsEach = async (count: number, together: number): Promise<number> => {
      const schedules = Array.from({ length: together }, () => build(count));
      const work = (): void => {
        const timelines = schedules.map((schedule) => resolveTiming(schedule));
        for (const timeline of timelines) checkTimeline(timeline, DEFAULT_LIMITS);
      };
      return (await medianSeconds(work, REPEATS)) / together;
    };
    // The first figure also lets V8 compile, which would otherwise flatter the ratios.
    const large = await secondsEach(100_000, 1);
    // One small schedule fits in the cache and is never collected. Ten show what that is worth.
    const [alone, amongTen] = [await secondsEach(10_000, 1), await secondsEach(10_000, 10)];
    rows.push({
      work: `timing and checking 100,000 operations, beside 10,000, ${name}`,
      measured:
        `${(large / alone).toFixed(1)}x (${(1000 * large).toFixed(1)} ms); ` +
        `${(large / amongTen).toFixed(1)}x beside one of ten that are kept together`,
      target: `about 10x, at most ${MOST_RATIO}x`,
      met: large / alone <= MOST_RATIO,
    });
  }
  return rows;
}
