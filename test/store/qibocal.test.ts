import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { encodeNpz } from "../../src/store/npz.js";
import { readRun } from "../../src/store/read-run.js";
import { REAL_DATA, hasRealData, temporaryFolder } from "../support/folders.js";
import { floats } from "./support.js";

const TABLE = { wait: floats(1), prob: floats(0.5) };

function taskFolder(folder, keys, files = {}) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "data.npz"), encodeNpz(new Map(keys.map((key) => [key, TABLE]))));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

describe("Qibocal's folders", () => {
  it("give each target its own entries, over those of action.yml", () => {
    const folder = taskFolder(join(temporaryFolder(), "anything-3"), ['"D1"', "2"], {
      "action.yml":
        "id: fine\noperation: ramsey\nparameters: {detuning: 5, nshots: 1_000, amplitude: null}",
      "data.json": String.raw`{"\"detuning\"": 7, "\"resonator_type\"": "3D", "\"offset\"": NaN,
        "\"qubit_freqs\"": {"\"D1\"": 5e9, "2": 6e9}, "\"durations\"": {"\"D1\"": 40}}`,
      "results.json": "never read",
    });
    const [task] = readRun(folder).tasks;
    expect(task.record).toMatchObject({ id: "fine", iteration: 3, operation: "ramsey" });
    const [first, second] = task.datasets();
    expect(first).toEqual({
      target: { key: "D1", qubits: ["D1"] },
      tables: { main: TABLE },
      parameters: { detuning: 7, nshots: 1000, pulse_length: 40, offset: NaN },
      qubits: { D1: { drive_frequency: 5e9 } },
      resonatorType: "3D",
    });
    expect(second.qubits).toEqual({ 2: { drive_frequency: 6e9 } });
    expect(second.parameters.pulse_length).toBeUndefined();
  });

  it.each([
    ["[0, 1]", 1, "0", "1"],
    ["[0, 1]", 2, "0-1", "main"],
    ['[0, 1, "I", 4]', 2, "0-1", "I/4"],
    ['[[0, 1], "X"]', undefined, "0-1", "X"],
  ])("split the key %s for targets of %s", (key, size, target, table) => {
    const folder = taskFolder(join(temporaryFolder(), "x-0"), [key]);
    const [dataset] = readRun(folder, { targetSize: () => size }).tasks[0].datasets();
    expect([dataset.target.key, ...Object.keys(dataset.tables)]).toEqual([target, table]);
  });

  it("follow history.json, and take a missing action from the runcard", () => {
    const run = temporaryFolder();
    for (const name of ["a-0", "b c-0"]) taskFolder(join(run, "data", name), ["0"]);
    writeFileSync(join(run, "history.json"), '["b c-0", "a-0"]');
    writeFileSync(join(run, "runcard.yml"), "actions: [{id: b c, operation: t2}]");
    expect(readRun(run).tasks.map(({ record }) => record.operation)).toEqual(["t2", "a"]);
  });

  it.skipIf(!hasRealData)("read as a lab left them", () => {
    const run = readRun(join(REAL_DATA, "hardware", "cryoscope-run"));
    expect(run.meta).toMatchObject({ platform: "qw11q", start_time: "2025-03-24T14:56:12.944Z" });
    const [{ tables, parameters }] = run.tasks[0].datasets();
    expect(Object.keys(tables)).toEqual(["MX", "MY"]);
    expect(tables.MX.duration.at(-1)).toBe(59);
    expect(parameters.flux_coefficients).toHaveLength(3);
  });
});
