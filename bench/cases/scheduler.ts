import { play } from "../../src/pulses/instructions.js";
import { checkTimeline, DEFAULT_LIMITS } from "../../src/pulses/limits.js";
import type { Schedule } from "../../src/pulses/schedule.js";
import { resolveTiming } from "../../src/pulses/timing.js";
import { medianSeconds } from "../harness.js";
import type { Row } from "../harness.js";

const GATE = play("0/drive", { shape: "drag", duration: 40, amplitude: 0.2 });

/** "About ten times", with room for the caches that the larger schedule outgrows. */
const MOST_RATIO = 15;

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
    // Both sizes do the same total work, so that both meet their share of garbage collections.
    const secondsEach = async (count: number): Promise<number> => {
      const [schedule, repeats] = [build(count), 500_000 / count];
      const seconds = await medianSeconds(() => {
        for (let repeat = 0; repeat < repeats; repeat++) {
          checkTimeline(resolveTiming(schedule), DEFAULT_LIMITS);
        }
      });
      return seconds / repeats;
    };
    const [small, large] = [await secondsEach(10_000), await secondsEach(100_000)];
    rows.push({
      work: `Schedule and check 100,000 operations against 10,000, ${name}`,
      measured: `${(large / small).toFixed(1)}x (${(1000 * large).toFixed(1)} ms)`,
      target: `about 10x, at most ${MOST_RATIO}x`,
      met: large / small <= MOST_RATIO,
    });
  }
  return rows;
}
