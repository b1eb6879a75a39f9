import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { loadPlatform } from "../../src/platform/load.js";
import { locatePlatform } from "../../src/platform/locate.js";
import { lab } from "../runcard/lab.js";

const BASE = "driver: simulator\nqubits: [0, 1]\n";

function load(layout, parameters = '{"qubits": {}}') {
  const folder = lab({ "chip/platform.yml": layout, "chip/parameters.json": parameters });
  return loadPlatform(join(folder, "chip"));
}

afterEach(() => vi.unstubAllEnvs());

describe("a platform", () => {
  it("has its defaults filled in and its units converted", () => {
    const { layout } = load(`${BASE}pairs: [[0, 1]]\nbounds: { 0.t1: { max_change: 5 us } }`);
    expect(layout).toMatchObject({
      name: "chip",
      pairs: [{ qubits: ["0", "1"], coupler: false }],
      limits: { clock_grid: 1 },
      bounds: { "0.t1": { max_change: 5000 } },
    });
  });

  it("keeps entries that qcal does not know, and takes null and NaN as not measured", () => {
    const text = '{"lab": 1, "qubits": {"0": {"t1": null, "t2": NaN, "note": [null]}}}';
    const { parameters } = load(BASE, text);
    expect(parameters).toMatchObject({ lab: 1 });
    expect(parameters.qubits).toEqual({ 0: { note: [null] } });
  });

  it.each([
    [`${BASE}pair: []`, undefined, /platform.yml:3:1: .*Did you mean "pairs"/],
    [`${BASE}pairs: [[0, 2]]`, undefined, /:3:9: qubit 2 is not in "qubits"/],
    [`${BASE}pairs: [[0, 1], [1, 0]]`, undefined, /listed twice/],
    [`${BASE}bounds: { drive_frequncy: { min: 1 } }`, undefined, /Did you mean "drive_frequency"/],
    [`${BASE}bounds: { t1: { min: 1 GHz } }`, undefined, /must be a time/],
    [`${BASE}bounds: { 5.t1: { min: 1 } }`, undefined, /no qubit or pair "5"/],
    [BASE, '{"format": 2}', /parameters.json:1:12: format 2 is newer/],
    [BASE, '{"qubits": {"0": {\n"t1": "long"}}}', /parameters.json:2:7: t1 must be a time/],
    [`${BASE}pairs: [[0, 1]]`, '{"qubits": {}, "pairs": {"1-0": {}}}', /lists this pair as "0-1"/],
  ])("is refused with a mistake %#", (layout, parameters, message) => {
    expect(() => load(layout, parameters)).toThrow(message);
  });

  it("is found beside the runcard or under QCAL_PLATFORMS", () => {
    const folder = lab();
    expect(locatePlatform("chip", folder)).toBe(join(folder, "chip"));
    expect(() => locatePlatform(folder)).toThrow("has no platform.yml");
    vi.stubEnv("QCAL_PLATFORMS", folder);
    expect(locatePlatform("chip")).toBe(join(folder, "chip"));
    expect(() => locatePlatform("chap")).toThrow('Did you mean "chip"?');
  });
});
