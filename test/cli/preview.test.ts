import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { run } from "../../src/cli/commands/preview.js";
import { temporaryFolder } from "../support/folders.js";

const CARD = `
platform: sim1
actions:
  - id: mine
    operation: scan
    parameters:
      schedule:
        - { label: x, channel: drive, pulse: { shape: gaussian, duration: 60, amplitude: 0.1 } }
        - { label: z, channel: flux, pulse: { shape: square, duration: 20, amplitude: 0.3 },
            ref_op: x, ref_pt: center, ref_pt_new: center }
        - { label: c, channel: flux, pulse: { shape: dc_compensation, amplitude: 0.5 } }
        - { label: m, gate: measure, ref_op: x }
      sweep:
        - { of: m.delay, values: [0, 8, 16] }
        - { of: z.amplitude, values: [1, -2], relative: factor }
  - id: t1
    operation: t1
    parameters:
      { delay_before_readout_start: 4, delay_before_readout_end: 3 * t1, delay_before_readout_step: t1 / 10 }
`;

async function preview(options, card = CARD) {
  const file = join(temporaryFolder(), "card.yml");
  writeFileSync(file, card);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  try {
    await run(file, options);
    return log.mock.calls.join("\n");
  } finally {
    log.mockRestore();
  }
}

const tasksOf = async (options) => JSON.parse(await preview({ ...options, json: true })).tasks;

describe("qcal preview", () => {
  it("gives the first point's timing for every action", async () => {
    const [mine, t1] = await tasksOf({});
    expect(mine.timing).toMatchObject([
      { label: "x", channel: "0/drive", start: 0, duration: 60 },
      { label: "z", channel: "0/flux", start: 20, duration: 20 },
      { label: "c", channel: "0/flux", start: 40, duration: 12 },
      { label: "m", channel: "0/readout", start: 60 },
    ]);
    expect(t1.timing.map(({ kind }) => kind)).toEqual(["play", "idle", "measure"]);
  });

  it("shows any point, with waveforms whose flux sums to nothing", async () => {
    const [{ timing }] = await tasksOf({ action: "mine", point: "2,1", waveforms: true });
    const [, z, c, m] = timing;
    expect([z.i[0], m.start]).toEqual([-0.6, 76]);
    expect([...z.i, ...c.i].reduce((sum, value) => sum + value)).toBeCloseTo(0, 9);
  });

  it("counts depth in ideal time", async () => {
    const [{ timing }] = await tasksOf({ ideal: true });
    expect(timing.map(({ start }) => start)).toEqual([0, 0, 1, 1]);
  });

  it("names a point or an action that is not there", async () => {
    await expect(preview({ point: "6" })).rejects.toThrow(/3 x 2 points/);
    await expect(preview({ action: "mien" })).rejects.toThrow(/Did you mean "mine"/);
  });

  it("writes a page, and the files of a driver that has some", async () => {
    const folder = temporaryFolder();
    const plugin = () => ({
      drivers: {
        simulator: () => ({
          capabilities: { instructions: ["play", "measure"], acquisitions: ["integration"] },
          disconnect: async () => {},
          disconnect: async () => {},
          previewFiles: async ({ experiments }) => ({ "shape.txt": experiments[0].shape.join() }),
        }),
      },
    });
    const card = CARD.slice(0, CARD.indexOf("  - id: t1"));
    expect(await preview({ folder, plugin: [plugin] }, card)).toMatch(/z +0\/flux +20 +20/);
    expect(readFileSync(join(folder, "index.html"), "utf8")).toContain("mine (scan) on 0");
    expect(readFileSync(join(folder, "mine-0-0", "shape.txt"), "utf8")).toBe("3,2");
  });
});
