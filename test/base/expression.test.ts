import { beforeAll, describe, expect, it } from "vitest";
import {
  compileExpression,
  loadExpressions,
  parseExpression,
} from "../../src/base/expression/index.js";

const units = { t2: "ns", f: "Hz", amplitude: "" } as const;
const value = (text, unit) =>
  compileExpression(text, ["t2", "f", "amplitude"], { units, unit }).evaluate([20_000, 5e9, 0.2]);

beforeAll(loadExpressions);

describe("an expression", () => {
  it.each([
    ["2 * t2", "ns", 40_000],
    ["t2 + 100", "ns", 20_100],
    ["t2 + 1.5 µs", "ns", 21_500],
    ["max(t2 / 100, 1_000)", "ns", 1000],
    ["4 / t2", "Hz", 200_000],
    ["1 / (2 MHz)", "ns", 500],
    ["f + 1e6", "Hz", 5.001e9],
    ["f + 1 / t2", "Hz", 5.00005e9],
    ["2 pi * 1 kHz * t2", "rad", 0.04 * Math.PI],
    ["sqrt(t2 * 5 us)", "ns", 10_000],
    ["2 * 8", "ns", 16],
    ["90° + π/2", "rad", Math.PI],
    ["t2 > 10 us ? 1 h : 2 s", "ns", 3.6e12],
    ["-2 ** 2", "", -4],
  ])("%s in %s is %d", (text, unit, expected) => {
    expect(value(text, unit) / expected).toBeCloseTo(1, 12);
  });

  it.each([
    ["2 * t2", "Hz", "it is a time, not a frequency"],
    ["t2 + f", "ns", "mixes a time with a frequency"],
    ["amplitude * 100", "ns", "a pure number, not a time"],
    ["2 * t3", "ns", 'Did you mean "t2"?'],
    ["2 mhz", "Hz", 'Did you mean "MHz"?'],
    ["t2 + 5% + 1", "ns", "ambiguous"],
    ["2 *", "ns", "Unexpected end"],
    ["sin(1, 2)", "", "cannot take 2"],
  ])("%s in %s is refused: %s", (text, unit, message) => {
    expect(() => value(text, unit)).toThrow(message);
  });

  it.each([
    'import("fs")',
    'evaluate("1")',
    "t2.constructor",
    "constructor",
    "__proto__",
    "g(x) = g(x)",
    "a = 1",
    "1:1e9",
    "zeros(1e9)",
    "1e9!",
    "[1, 2]",
    "1; 2",
  ])("cannot reach %s", (text) => {
    expect(() => value(text, "")).toThrow("cannot work out");
  });

  it("has a bounded cost", () => {
    expect(() => value("1+".repeat(5000) + "1", "")).toThrow("limit of 2000 characters");
  });

  it("leaves single letters free to be a model's parameters", () => {
    expect(parseExpression("h * exp(-x / s) + d + 2 us").names).toEqual(["h", "x", "s", "d"]);
  });

  it("takes plain numbers beside t as nanoseconds in a waveform", () => {
    const text = "sin(2 pi * 10 MHz * t) * exp(-t / 25)";
    const { evaluate } = compileExpression(text, ["t"], { units: { t: "ns" } });
    expect(evaluate([25])).toBeCloseTo(1 / Math.E, 12);
  });
});
