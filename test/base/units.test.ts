import { expect, it } from "vitest";
import { formatMeasured } from "../../src/base/units.js";

it.each([
  [24_312, 480, "ns", "24.3(5) µs"],
  [5_212_000_310, 420, "Hz", "5.2120003(4) GHz"],
  [0.99912, 0.00013, "", "0.99912(13)"],
  [-304_830, 623, "Hz", "-304.8(6) kHz"],
  [40, 0, "ns", "40 ns"],
])("writes %d with error %d in its last digits", (value, error, unit, text) => {
  expect(formatMeasured(value, error, unit)).toBe(text);
});
