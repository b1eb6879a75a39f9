import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadPlan } from "../../src/runcard/load.js";
import { hasRealData, REAL_DATA } from "../support/folders.js";
import { catalogue, lines, plan, refusal, values } from "./lab.js";

const has = (text) => expect.stringContaining(text);

describe("Qibocal's spellings", () => {
  it("make factors multiples of the qubit's amplitude", async () => {
    const written = "min_amp_factor: 0, max_amp_factor: 1.5, step_amp_factor: 1e-7";
    const expected = { min_amp: 0, max_amp: 0.3, step_amp: 2e-8 };
    expect(await values(written, "rabi_amplitude_signal")).toMatchObject(expected);
  });

  it("end a sweep of factors at full scale", async () => {
    const written = "min_amp_factor: 0, max_amp_factor: 8, step_amp_factor: 0.1";
    expect(await values(written, "rabi_amplitude")).toMatchObject({ max_amp: 1 });
  });

  it.each([
    ["[16, 2 us, 8]", [16, 2000, 8]],
    ["[linspace, 0, 1 us, 11]", [0, 1000, 100]],
    ["[window, 100, 40, 4]", [80, 120, 4]],
    ["[linwindow, 100, 40, 5]", [80, 120, 10]],
  ])("read the range %s", async (range, expected) => {
    const found = await values(`delay: ${range}`, "ramsey");
    const parts = ["start", "end", "step"].map((part) => found[`delay_between_pulses_${part}`]);
    expect(parts).toEqual(expected);
  });

  it.each([
    ["[6e9, 6.1e9, 1e6]", [6.05e9, 1e8, 1e6]],
    ["[center, 10 MHz, 1e5]", [undefined, 1e7, 1e5]],
    ["[linasym, [1e6, 3 MHz], 41]", [7.001e9, 4e6, 1e5]],
  ])("read the frequencies %s", async (range, expected) => {
    const found = await values(`power_level: low, frequency: ${range}`, "resonator_spectroscopy");
    expect([found.freq_center, found.freq_width, found.freq_step]).toEqual(expected);
  });

  it("are refused at the user's own key", async () => {
    const card = `
- operation: ramsey
  parameters:
    delay: [0, 10]
- operation: ramsey
  parameters:
    delay: [0, 10 MHz, 1]
- operation: flipping
  parameters:
    nflips_max: 4
    nflips_step: 1
    delta_amplitude: 0.1
    detuning: 0.1`;
    expect(await refusal(plan(card))).toEqual([
      has("4: delay must be [start, end, step]"),
      has("7: delay_between_pulses_end must be a time"),
      has('13: "detuning" sets delta_amplitude, which is also given'),
    ]);
  });

  it("get a warning where they are not acted on", async () => {
    const { warnings } = await plan(`platform: [chip, other]
backend: qibolab
actions:
  - operation: single_shot_classification
    parameters: { savedir: out }`);
    expect(lines(warnings)).toEqual([
      has("1: only the first platform"),
      has('2: "backend" is ignored'),
      has('5: "savedir" is ignored'),
    ]);
  });

  it.skipIf(!hasRealData).each(["0.1/protocols", "0.1/rb_noise_protocols", "0.2/protocols"])(
    "let Qibocal's own runcard %s load unchanged",
    async (name) => {
      const file = join(REAL_DATA, `runcards/qibocal-${name}.yml`);
      const { actions, source } = await loadPlan(file, { catalogue, skipUnsupported: true });
      const written = Array.from(source.matchAll(/^\s*operation: (\w+)/gm), (match) => match[1]);
      const supported = written.filter((operation) => catalogue.has(operation));
      expect(actions.map(({ operation }) => operation.name)).toEqual(supported);
    },
  );

  it.skipIf(!hasRealData)("name the mistakes of a lab's real runcard", async () => {
    const error = await loadPlan(join(REAL_DATA, "runcards/lab/qw5q.yml"), { catalogue }).catch(
      (thrown) => thrown,
    );
    expect(error.message).toContain('there is no platform "iqm5q"');
    expect(error.message).toMatch(
      /22:7: .*"delay_between_readout_start".*"delay_between_pulses_start"/,
    );
    expect(error.message).toMatch(/20:5: warning: "main" names "single shot classification"/);
  });
});
