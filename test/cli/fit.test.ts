import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";
import { loadPlatform } from "../../src/platform/load.js";
import { encodeNpz } from "../../src/store/npz.js";
import { qcal } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";

const sweep = `operation: t1
    parameters: { delay_before_readout_start: 0, delay_before_readout_end: 200 us, delay_before_readout_step: 5 us }`;

const RUNCARD = `
platform: platform
targets: [0]
actions:
  - id: strict
    expect: { t1: { min: 1 s } }
    ${sweep}
  - id: free
    needs: []
    ${sweep}
  - id: watched
    update: false
    ${sweep}
  - id: dependent
    needs: [strict]
    ${sweep}
`;

function workplace() {
  const cwd = temporaryFolder();
  const command = (...args) => qcal(args, { cwd });
  const json = (...args) => JSON.parse(command(...args, "--json").stdout);
  return { cwd, command, json };
}

/** Fringes at 1.25 MHz that decay in 3 us, with a small fixed ripple for noise. */
const WAITS = Float64Array.from({ length: 80 }, (_, point) => 50 * point);
const FRINGES = WAITS.map(
  (wait, point) =>
    0.5 +
    0.4 * Math.exp(-wait / 3000) * Math.cos(2 * Math.PI * 1.25e-3 * wait) +
    0.01 * Math.sin(point ** 2),
);

describe("qcal fit", () => {
  it("gives acquired data a run's verdicts, whatever today's platform says, and update applies them", () => {
    const { cwd, command, json } = workplace();
    const platform = join(cwd, "platform");
    cpSync(shippedPath("test", "fixtures", "format-1", "platform"), platform, { recursive: true });
    writeFileSync(join(cwd, "card.yml"), RUNCARD);
    const run = json("run", "card.yml", "--seed", "3", "-o", "whole");
    command("acquire", "card.yml", "--seed", "3", "-o", "raw");
    expect(command("update", "raw").stderr).toContain("qcal fit");

    const layout = join(platform, "platform.yml");
    writeFileSync(layout, `${readFileSync(layout, "utf8")}  t1: { max: 1 }\n`);
    const data = join(cwd, "raw", "data", "free-0", "data.npz");
    const raw = readFileSync(data);
    const fit = json("fit", "raw");
    const [strict, free, watched, dependent] = fit.tasks.map(({ targets }) => targets[0]);
    expect([strict, free, watched]).toEqual(run.tasks.slice(0, 3).map(({ targets }) => targets[0]));
    expect([strict.verdict, watched.updates, dependent.verdict]).toEqual(["bad", [], "skipped"]);
    expect(readFileSync(data)).toEqual(raw);

    expect(command("update", "raw").status).toBe(0);
    expect(loadPlatform(platform).parameters.qubits[0].t1).toBe(free.results.t1.value);
    expect(json("history", "platform").entries.at(-1).changes).toMatchObject(free.updates);
  });

  it("leaves another program's folder alone, and says where the results are", () => {
    const { cwd, command } = workplace();
    const folder = join(cwd, "ramsey-4");
    mkdirSync(folder);
    writeFileSync(
      join(folder, "data.npz"),
      encodeNpz(new Map([['"B2"', { wait: WAITS, prob: FRINGES }]])),
    );
    writeFileSync(join(folder, "results.json"), "theirs");
    const { status, stdout, stderr } = command(
      "fit",
      "ramsey-4",
      "--set",
      "detuning=1.2 MHz",
      "--json",
    );
    const { directory, tasks } = JSON.parse(stdout);
    expect([status, Object.keys(tasks[0].targets)]).toEqual([0, ["B2"]]);
    expect(stderr).toContain(directory);
    expect(existsSync(join(cwd, directory, "index.html"))).toBe(true);
    expect(readdirSync(folder)).toEqual(["data.npz", "results.json"]);
    expect(readFileSync(join(folder, "results.json"), "utf8")).toBe("theirs");
  });

  it("finds the qubit's frequency from a CSV file and the beliefs given with it", () => {
    const { cwd, json } = workplace();
    const rows = Array.from(WAITS, (wait, point) =>
      `${wait / 1000};${FRINGES[point]}`.replaceAll(".", ","),
    );
    writeFileSync(join(cwd, "fringes.csv"), ["Delay (µs);P1", ...rows].join("\r\n"), "latin1");
    const fit = (...flags) => json("fit", "fringes.csv", "--operation", "ramsey", ...flags);
    const { updates } = fit("--set", "detuning=1.2MHz", "--set", "drive_frequency=5 GHz").tasks[0]
      .targets[0];
    expect(updates[0]).toMatchObject({ parameter: "drive_frequency", from: null });
    expect(Math.abs(updates[0].to - (5e9 - 50e3))).toBeLessThan(3e3);
    expect(fit("--set", "detunig=1").error).toContain('Did you mean "detuning"?');
  });
});
