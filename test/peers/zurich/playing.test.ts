import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { parse } from "yaml";
import { shippedPath } from "../../../src/base/shipped.js";
import { checkConformance } from "../../../src/drivers/conformance.js";
import { wait } from "../../../src/pulses/instructions.js";
import type { Schedule } from "../../../src/pulses/schedule.js";
import { edited, experiment, FAMILIES, rack } from "../../drivers/zurich/support.js";
import { qcal } from "../../support/cli.js";
import { temporaryFolder } from "../../support/folders.js";
import "./laboneq.js";

const VERIFICATION = shippedPath("runcards", "verification");

function actionsOf(file: string) {
  return parse(readFileSync(file, "utf8")).actions.map((action: object) => ({
    ...action,
    needs: undefined,
    retry: undefined,
  }));
}

/** Runs the actions with no gates between them, and expects that nothing comes of the data. */
function expectPlaceholders(name: string, actions: object[], targets: unknown[]) {
  const [folder, platform] = [temporaryFolder(), edited(name)];
  const [card, run] = [join(folder, "card.yml"), join(folder, "run")];
  writeFileSync(card, JSON.stringify({ targets, actions }));
  const ran = qcal(["run", card, "--platform", platform, "-o", run, "--apply", "--json"]);
  expect(ran.status, ran.stderr).toBe(1);
  const refit = qcal(["fit", run, "-o", join(folder, "refit"), "--json"]);
  for (const { stdout } of [ran, refit]) {
    const { tasks } = JSON.parse(stdout);
    expect(tasks.length).toBeGreaterThanOrEqual(actions.length);
    for (const task of tasks) {
      expect(task.status, JSON.stringify(task)).toBe("completed");
      for (const target of Object.values(task.targets)) {
        expect(target, task.id).toMatchObject({
          verdict: "bad",
          reasons: expect.arrayContaining([expect.stringContaining("emulation")]),
          updates: [],
        });
      }
    }
  }
  const parameters = (root: string) => readFileSync(join(root, "parameters.json"), "utf8");
  expect(parameters(platform)).toBe(parameters(shippedPath("platforms", name)));
  expect(readdirSync(platform)).not.toContain("laboneq_output");
}

describe.each(FAMILIES)("LabOne Q's emulation of %s, with every connection refused", (name) => {
  it("passes the conformance suite", async () => {
    const { driver, platform } = rack(name);
    const findings = await checkConformance(driver, platform, { physics: false });
    expect(findings.filter(({ fault }) => fault)).toEqual([]);
    expect(driver.versions.laboneq).toBe("26.7.0");
  });

  it("never calls its data server, in native code either", async () => {
    let calls = 0;
    const server = createServer((socket) => socket.destroy()).on("connection", () => calls++);
    await once(server.listen(0, "127.0.0.1"), "listening");
    const { port } = server.address() as AddressInfo;
    const { driver, job, qubit } = rack(edited(name, "port: 8004", `port: ${port}`));
    onTestFinished(() => void server.close());
    onTestFinished(() => driver.disconnect());
    await driver.connect();
    await driver.execute(job(experiment([], () => [qubit.rx(), qubit.measure()])));
    await driver.disconnect();
    expect(calls).toBe(0);
  });

  it("plays every action of the bring-up on both qubits, and trusts none", () => {
    expectPlaceholders(name, actionsOf(shippedPath("runcards", "bringup.yml")), [0, 1]);
  });

  it("plays the verification runcards, the checks and a bare scan, and trusts none", () => {
    const cards = readdirSync(VERIFICATION);
    expect(cards).toHaveLength(5);
    const checks = ["check_frequency", "check_amplitude", "check_readout"];
    const bare = { schedule: [{ gate: "x" }, { gate: "measure" }], read: "probability" };
    const actions = [
      ...cards.flatMap((card) => actionsOf(join(VERIFICATION, card))),
      ...checks.map((operation) => ({ id: operation, operation })),
      { id: "bare", operation: "scan", parameters: bare },
    ];
    expectPlaceholders(name, actions, [0]);
  });

  it("plays grids with a frequency on either axis, and the 1-2 transition", async () => {
    const { driver, job, qubit } = rack(name, { flux_feedforward: [1.02, -0.02] });
    onTestFinished(() => driver.disconnect());
    await driver.connect();
    const shots: ((a: number, b: number) => Schedule)[] = [
      (a, b) => [qubit.tune("drive", 6e9 + 1e6 * a), qubit.rx({ amplitude: b / 10 })],
      (a, b) => [qubit.tune("drive", 6e9 + 1e6 * a ** 2), qubit.rx90(), wait(20 * b), qubit.rx90()],
      (a, b) => [qubit.tune("readout", 6.6e9 + 1e6 * a ** 2), qubit.square("flux", b / 10, 50)],
      (a, b) => [qubit.tune("readout", 6.6e9 + 1e6 * a ** 2), wait(20 * b)],
      (a, b) => [qubit.tune("drive", 6e9 + a), qubit.tune("readout", 6.6e9 + b), qubit.rx()],
      (a, b) => [qubit.tune("drive12", 5.8e9 + 1e6 * a), qubit.rx(), qubit.rx12({ phase: b })],
    ];
    for (const shot of shots) {
      for (const axis of [0, 1]) {
        const grid = experiment([3, 3], (at) => [shot(at[axis]!, at[1 - axis]!), qubit.measure()]);
        expect((await driver.execute(job(grid))).readings[0]![0]!.i).toHaveLength(9);
      }
    }
  });

  it("previews the timing table, the waveforms and the SeqC", () => {
    const folder = temporaryFolder();
    const card = join(VERIFICATION, "two-tone-trace.yml");
    expect(qcal(["preview", card, "--platform", name, "-o", folder]).status).toBe(0);
    const task = join(folder, "two-tone trace-0-0");
    const text = (pattern: RegExp) =>
      readdirSync(task)
        .filter((file) => pattern.test(file))
        .map((file) => readFileSync(join(task, file), "utf8"))
        .join("");
    expect(text(/^timing.csv$/)).toMatch(/0\/drive,\w+,0,square,400,200,0.2,0,400000000/);
    expect(text(/\.seqc$/)).toContain("startQA");
    expect(Object.keys(JSON.parse(text(/^waveforms.json$/)).waveforms).length).toBeGreaterThan(1);
  });
});

it("passes the conformance suite on an SHFSG with an SHFQA, and on a UHFQA under a PQSC", async () => {
  const pqsc = "instruments:\n  pqsc: { type: PQSC, address: dev10001 }";
  const separate = edited(
    "zurich-shf",
    "SHFQC, address: dev12001, options: SHFQC/QC6CH }",
    "SHFQA, address: dev12001, options: SHFQA2 }\n  sg: { type: SHFSG, address: dev12002 }",
  );
  const file = join(separate, "wiring.yml");
  writeFileSync(
    file,
    readFileSync(file, "utf8").replaceAll("{ instrument: shfqc", "{ instrument: sg"),
  );
  for (const folder of [separate, edited("zurich-hdawg", "instruments:", pqsc)]) {
    const { driver, platform } = rack(folder);
    const findings = await checkConformance(driver, platform, { physics: false });
    expect(findings.filter(({ fault }) => fault)).toEqual([]);
  }
});

describe("an emulated SHFQC", () => {
  const { driver, qubit, plans, job } = rack("zurich-shf");
  const connected = () => {
    onTestFinished(() => driver.disconnect());
    return driver.connect();
  };

  it("gives values by point and then by shot, whichever axis is in near time", async () => {
    await connected();
    const schedule = ([amplitude, bias]: number[]) => [
      qubit.bias(bias! / 10),
      qubit.rx({ amplitude: amplitude! / 10 }),
      qubit.measure(),
    ];
    const [plan] = plans(experiment([3, 2], schedule, { shots: 2, averaged: false }));
    const answer = await driver.request("execute", plan!.upload);
    // In each run, the emulator's Q counts the acquisitions: shots outermost, then amplitudes.
    expect(answer).toHaveProperty("readings.m0_0.q", [0, 3, 0, 3, 1, 4, 1, 4, 2, 5, 2, 5]);
  });

  it("gives values by point when a frequency on the last axis is played outermost", async () => {
    await connected();
    const schedule = ([amplitude, step]: number[]) => [
      qubit.tune("drive", 6e9 + 1e6 * step!),
      qubit.rx({ amplitude: amplitude! / 10 }),
      qubit.measure(),
    ];
    const answer = await driver.request("execute", plans(experiment([3, 2], schedule))[0]!.upload);
    expect(answer).toHaveProperty("readings.m0_0.q", [0, 3, 1, 4, 2, 5]);
  });

  it("halves a sweep that overflows its memory, and refuses a single shot that does", async () => {
    await connected();
    const sweep = (shape: number[], duration: number) =>
      experiment(shape, ([k = 0]) => [qubit.rx({ duration, phase: k }), qubit.measure()]);
    const crowded = sweep([8], 10_000);
    expect(await driver.request("execute", plans(crowded)[0]!.upload)).toHaveProperty("crowded");
    expect((await driver.execute(job(crowded))).readings[0]![0]!.i).toHaveLength(8);
    await expect(driver.execute(job(sweep([], 60_000)))).rejects.toThrow("does not fit");
  });
});
