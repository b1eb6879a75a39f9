import { describe, expect, it } from "vitest";
import { pulseFigures } from "../../src/protocols/pulse-diagram.js";
import { play, wait } from "../../src/pulses/instructions.js";
import { DEFAULT_LIMITS } from "../../src/pulses/limits.js";
import { resolveTiming } from "../../src/pulses/timing.js";

const gate = play("0/drive", { shape: "drag", duration: 40, amplitude: 0.3, beta: 1 });
const probe = { shape: "square", duration: 2000, amplitude: 0.1 };
const measure = { kind: "measure", channel: "0/readout", pulse: probe, window: 2000 };
const figuresOf = (schedule) => pulseFigures(resolveTiming(schedule), DEFAULT_LIMITS);

describe("pulse diagrams", () => {
  it("draws a square on an offset by its corners", () => {
    const offset = { kind: "offset", channel: "0/flux", i: 0.1, q: 0 };
    const step = play("0/flux", { shape: "square", duration: 20, amplitude: 0.4 });
    const [{ series }] = figuresOf([offset, wait(10), step, wait(10)]);
    expect(series).toMatchObject([
      { x: [0, 0, 10, 10, 30, 30, 40], y: [0, 0.1, 0.1, 0.5, 0.5, 0.1, 0.1] },
    ]);
  });

  it("shows a short pulse on its own time axis before a long wait", () => {
    const [drive] = figuresOf([gate, wait(100_000), measure]);
    expect(drive.series[0].x.at(-1)).toBe(40);
  });

  it("stays small for thousands of gates, and says what it leaves out", () => {
    const figures = figuresOf([new Array(5000).fill(gate), measure]);
    expect(JSON.stringify(figures).length).toBeLessThan(20_000);
    expect(figures.map(({ title }) => title).join()).toMatch(/0\/readout.*4960 later events/);
  });
});
