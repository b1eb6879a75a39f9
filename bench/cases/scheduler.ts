import { play } from "../../src/pulses/instructions.js";
import { checkTimeline, DEFAULT_LIMITS } from "../../src/pulses/limits.js";
import type { Schedule } from "../../src/pulses/schedule.js";
import { resolveTiming } from "../../src/pulses/timing.js";
import { medianSeconds } from "../harness.js";
import type { Row } from "../harness.js";

const GATE = play("0/drive", { shape: "drag", duration: 40, amplitude: 0.2 });

/** "About ten times", with room for the caches that the larger schedule outgrows. */
const MOST_RATIO = 15;

const TOTAL_OPERATIONS = 300_000;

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
    // Both sizes do the same total work and keep their results, as a caller would. One small
    // schedule, timed over and over, would stay in the processor's cache and never be collected.
    const secondsEach = async (count: number): Promise<number> => {
      const schedules = Array.from({ length: TOTAL_OPERATIONS / count }, () => build(count));
      const seconds = await medianSeconds(() => {
        const timelines = schedules.map((schedule) => resolveTiming(schedule));
        for (const timeline of timelines) checkTimeline(timeline, DEFAULT_LIMITS);
      }, 9);
      return seconds / schedules.length;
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
