import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { shippedPath } from "../../../src/base/shipped.js";
import { createDriver } from "../../../src/drivers/create.js";
import { channelSettings } from "../../../src/platform/channel-settings.js";
import { createCatalogue } from "../../../src/protocols/catalogue.js";
import { loadPlan } from "../../../src/runcard/load.js";
import { rehearsePlan } from "../../../src/runcard/rehearsal.js";
import { temporaryFolder } from "../../support/folders.js";
import { calibrate } from "../../support/protocols.js";

const catalogue = createCatalogue();

async function validated(file) {
  const plan = await loadPlan(file, { catalogue });
  const driver = await createDriver(plan.platform);
  await rehearsePlan(plan, driver.capabilities);
  return { ...plan, driver };
}

async function judged(...path) {
  const { platform, actions, driver } = await validated(shippedPath("runcards", ...path));
  const job = { channels: channelSettings(platform), elapsed: 0 };
  const play = async (experiment) =>
    (await driver.execute({ ...job, experiments: [experiment] })).readings[0];
  return Promise.all(
    actions.map(({ parameters, targets }) =>
      calibrate({ platform, play }, "scan", parameters(targets[0], platform)),
    ),
  );
}

describe("the shipped scans", () => {
  it.each(readdirSync(shippedPath("runcards", "scans")))("%s is good and drawn", async (name) => {
    const [{ verdict, figures }] = await judged("scans", name);
    expect(verdict).toBe("good");
    expect(figures.length).toBeGreaterThan(0);
  });

  it("find the noisy qubit's pi amplitude: an area of pi under a Gaussian 7.5 ns wide", async () => {
    const [rabi, clouds] = await judged("quanlse-rabi.yml");
    expect(rabi.written.drive_amplitude).toBeCloseTo(Math.PI / (7.5 * Math.sqrt(2 * Math.PI)), 2);
    expect(rabi.dataset.tables.main.count_1).toHaveLength(40);
    expect(clouds.figures.at(-1).series.map(({ x }) => x.length)).toEqual([512, 512]);
  });
});

const LINES = {
  5: "- { label: x, channel: drive, pulse: { shape: square, duration: 40, amplitude: 0.1 } }",
  6: "- { label: w, wait: 20 }",
  7: "- { gate: measure }",
  8: "sweep:",
  9: "- { of: w.wait, start: 0, stop: 100, points: 11 }",
  10: "model: exponential",
};
const flux = (pulse) => `- { label: x, channel: flux, pulse: { ${pulse} } }`;

describe("a scan that cannot be played", () => {
  it.each([
    [6, "- { label: w, wait: 20, ref_op: xx }", /ref_op "xx".*Did you mean "x"/],
    [6, "- { label: w, wait: 20, constraints: [{ ref_op: x }, { ref_op: w }] }", /cycle/],
    [7, "- { label: x, gate: measure }", /used twice/],
    [5, flux("shape: square, duration: -4, amplitude: 0.1"), /at least 0/],
    [5, flux("shape: square, duration: 4, amplitude: 1.5"), /past full scale/],
    [7, "- { gate: measure, duration: 101, ref_pt_new: center, rel_time: 60 }", /clock grid/],
    [5, flux("shape: square, duration: 0.2, amplitude: 0.5"), /shortest pulse/],
    [5, flux("shape: square, duration: 4"), /needs "amplitude"/],
    [5, flux("shape: ramp, duration: 4, amplitude: 0.1, sigma: 2"), /sigma means nothing/],
    [5, flux("shape: expression, duration: 4, expression: 1 / t"), /not finite/],
    [5, flux("shape: expression, duration: 4, expression: tt"), /"tt" is not a known name/],
    [5, flux("shape: dc_compensation"), /either duration or amplitude/],
    [5, "- { gate: x, repeat: 1e9 }", /past the limit/],
    [5, "- { gate: cz }", /needs a pair/],
    [9, "- { of: w.wait, start: -8, stop: 100, points: 11 }", /negative/],
    [9, "- { of: x.amplitude, start: 0, stop: 2, points: 11 }", /past full scale/],
    [9, "- { of: flux.bias, values: [0, 9 V] }", /bias 9 V/],
    [9, "- { of: w.wait, start: 0, stop: 100, points: 1e9 }", /limit/],
    [9, "- { of: w.wait, start: 0, stop: 1 MHz, points: 9 }", /frequency, not a time/],
    [9, "- { of: x.amplitud, values: [0] }", /Did you mean "amplitude"/],
    [9, "- { of: x.rel_time, values: [0] }", /comes first/],
    [10, "model: exponentail", /Did you mean "exponential"/],
    [10, "update: { t1: decay_time }", /needs a model/],
  ])("is refused at line %i: %s", async (line, text, message) => {
    const file = join(temporaryFolder(), "scan.yml");
    const written = Object.values({ ...LINES, [line]: text }).map((each) => `    ${each}`);
    const head = ["- id: mine", "  operation: scan", "  parameters:", "    schedule:"];
    writeFileSync(file, [...head, ...written].join("\n"));
    await expect(validated(file)).rejects.toThrow(
      new RegExp(`scan.yml:${line}:.*${message.source}`),
    );
  });
});
