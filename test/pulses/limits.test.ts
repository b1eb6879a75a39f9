import { describe, expect, it } from "vitest";
import { configure, play, wait } from "../../src/pulses/instructions.js";
import { checkTimeline, DEFAULT_LIMITS } from "../../src/pulses/limits.js";
import { together } from "../../src/pulses/schedule.js";
import { resolveTiming } from "../../src/pulses/timing.js";

const LIMITS = { ...DEFAULT_LIMITS, clock_grid: 4, min_pulse_duration: 16 };
const pulse = (fields = {}, channel = "0/drive") =>
  play(channel, { shape: "square", duration: 16, amplitude: 0.5, ...fields });
const offset = (i) => ({ kind: "offset", channel: "0/drive", i, q: 0 });
const check = (schedule) => () => checkTimeline(resolveTiming(schedule), LIMITS);

describe("instrument limits", () => {
  it.each([
    ["a length off the grid", [pulse({ duration: 18 })], /duration, 18 ns, is off.*4 ns/],
    ["a start off the grid", [wait(2), pulse()], /start, 2 ns, is off/],
    ["a short pulse", [pulse({ duration: 8 })], /below the shortest pulse/],
    ["a negative wait", [pulse(), wait(-4), pulse()], /-4 ns, is negative/],
    ["a wait that is no number", [wait(NaN)], /not a finite number/],
    ["an amplitude that is no number", [pulse({ amplitude: NaN })], /finite/],
    ["a large amplitude", [pulse({ amplitude: -1.2 })], /-1.2 is past full scale/],
    ["a ramp that ends too high", [pulse({ shape: "ramp", offset: 0.7 })], /past full scale/],
    ["a large DRAG quadrature", [pulse({ shape: "drag", beta: 40 })], /past full scale/],
    ["a pulse on top of an offset", [offset(0.6), pulse()], /1.1 with the channel's offset/],
    ["an offset during a pulse", together(pulse(), [wait(4), offset(0.6)]), /past full scale/],
    ["an overlap", together(pulse(), [wait(8), pulse()]), /overlaps/],
    ["a large bias", [configure("0/flux", "bias", -3)], /bias -3 V/],
    ["a phase on a flux line", [pulse({ phase: 1 }, "0/flux")], /no carrier/],
    ["a Gaussian of no width", [pulse({ shape: "gaussian", sigma: 0 })], /sigma/],
    ["a shape too long for memory", [pulse({ shape: "ramp", duration: 4e12 })], /limit/],
  ])("refuses %s", (_, schedule, message) => {
    expect(check(schedule)).toThrow(message);
  });

  it("allows empty pulses, full scale, and pulses side by side or on other channels", () => {
    const empty = pulse({ shape: "drag", duration: 0, sigma: 0 });
    const full = pulse({ shape: "drag", amplitude: 1, beta: 1, subtract_offset: "none" });
    const schedule = [empty, wait(0), full, together(pulse(), pulse({}, "1/drive"), empty)];
    expect(check(schedule)).not.toThrow();
  });
});
