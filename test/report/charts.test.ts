import { describe, expect, it } from "vitest";
import { chartOf } from "../../src/report/charts/chart.js";
import { scaleOf } from "../../src/report/charts/scale.js";

const range = (count) => Float64Array.from({ length: count }, (_, index) => index);
const axis = { label: "x", unit: "" };
const plotOf = (series) => chartOf({ kind: "plot", x: axis, y: axis, series: [series] });

describe("an axis", () => {
  it("takes the prefix that suits its values", () => {
    const scale = scaleOf({ label: "Wait", unit: "ns" }, [[0, 80_000, NaN]]);
    expect(scale.title).toBe("Wait (µs)");
    expect([24_300, NaN].map(scale.position)).toEqual([24.3, null]);
  });

  it("counts from a round frequency where values differ only in their last digits", () => {
    const scale = scaleOf({ label: "Drive", unit: "Hz" }, [[5_211_960_000, 5_212_030_000]]);
    expect(scale.title).toBe("Drive − 5.212 GHz (kHz)");
    expect(scale.position(5_212_000_310)).toBe(0.31);
    expect(scale.length(420)).toBe(0.42);
  });
});

describe("thinning", () => {
  it("keeps a line one point wide, and says what it left out", () => {
    const y = new Float64Array(100_000);
    y[54_321] = -1;
    const { data, note } = plotOf({ name: "signal", style: "points", x: range(100_000), y });
    const [trace] = data.data;
    expect(trace.x.length).toBeLessThanOrEqual(4000);
    expect(trace.x[trace.y.indexOf(-1)]).toBe(54_321);
    expect(note).toContain("of 100000 points");
  });

  it("keeps the shares of a cloud", () => {
    const x = range(50_000).map((shot) => Number(shot >= 40_000));
    const { data, note } = plotOf({ name: "state 1", style: "cloud", x, y: x });
    expect(data.data[0].x.filter(Boolean)).toHaveLength(200);
    expect(note).toBe("state 1: showing 1000 of 50000 shots.");
  });

  it("averages the blocks of a large map, and leaves gaps out of the mean", () => {
    const values = range(1200);
    values[0] = NaN;
    const map = {
      kind: "heatmap",
      x: axis,
      y: axis,
      z: axis,
      xs: range(600),
      ys: range(2),
      values,
    };
    const { data, note } = chartOf(map);
    expect(data.data[0].z.map((row) => row.slice(0, 2))).toEqual([
      [1, 2.5],
      [600.5, 602.5],
    ]);
    expect(note).toContain("2 × 1");
  });
});

it("keeps the error bar of a lone point", () => {
  const series = [{ name: "", style: "points", x: [0], y: [5_212_000_310], error: [420] }];
  const { data } = chartOf({ kind: "plot", x: axis, y: { label: "f", unit: "Hz" }, series });
  expect(data.layout.yaxis.title.text).toBe("f − 5.212 GHz (Hz)");
  expect(data.data[0]).toMatchObject({ y: [310], error_y: { array: [420] } });
});
