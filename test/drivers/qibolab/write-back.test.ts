import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sourceWarnings } from "../../../src/drivers/create.js";
import { stagesOf, tapsOf } from "../../../src/drivers/qibolab/filters.js";
import { rewriteJson } from "../../../src/files/rewrite-json.js";
import { prepareWriteBack } from "../../../src/drivers/qibolab/write-back.js";
import { hasRealData } from "../../support/folders.js";
import { imported, platinum, writeLab } from "./lab.js";

function labEdit(lab: string, from: string, to: string) {
  const file = join(lab, "parameters.json");
  writeFileSync(file, readFileSync(file, "utf8").replace(from, to));
}

const MANY = {
  ...{ drive_frequency: 4.9e9, drive_amplitude: 0.11, drive_duration: 48, drag_beta: -0.3 },
  ...{ readout_frequency: 7.1e9, readout_amplitude: 0.07, iq_angle: 1, threshold: 0.002 },
  ...{ t1: 30_000, t2: 9000, sweetspot: 0.05, mean_gnd_states: [1, 2] },
  flux_feedforward: [0.9, 0.1],
  flux_feedback: [1],
};

describe("writing back", () => {
  it("puts every value where a new import finds it, and a rollback restores every byte", () => {
    const lab = writeLab();
    const { apply, text } = imported(lab);
    const before = [text("parameters"), text("calibration")];
    const kernel = Array.from({ length: 2000 }, (_, k) => (k % 2 ? -0.8 : 0.6));
    const qubit = { ...MANY, kernel, crosstalk_A1: 0.02 };
    const pair = { cz_amplitude: 0.35, cz_duration: 34, cz_phase_A1: 2, coupler_bias: 0.3 };
    const steps = [apply("B4", qubit), apply("B4-A1", pair), apply("B4", { t1: 31_000 })];
    expect(steps.flatMap(({ notes }) => notes)).toEqual([]);
    const { parameters } = imported(lab).platform();
    expect(parameters.qubits.B4).toMatchObject({ ...qubit, t1: 31_000 });
    expect(parameters.pairs["B4-A1"]).toMatchObject(pair);
    for (const { undo } of steps.toReversed()) undo();
    expect([text("parameters"), text("calibration")]).toEqual(before);
  });

  it("lengthens the delays and the coupler pulse with the gate", () => {
    const { apply, data } = imported(writeLab());
    apply("B4-A1", { cz_duration: 34 });
    const { CZ } = data("parameters").native_gates.two_qubit["B4-A1"];
    expect(CZ.map(([, part]) => part.duration)).toEqual([34, 34, 34, undefined]);
  });

  it("writes a pulse as a whole, so that no amplitude lands beside another length", () => {
    const { folder, apply, data } = imported(writeLab());
    labEdit(folder, '"drive_duration": 40', '"drive_duration": 60');
    apply("B4", { drive_amplitude: 0.13 });
    const [[, rx]] = data("parameters").native_gates.single_qubit.B4.RX;
    expect(rx).toMatchObject({ amplitude: 0.13, duration: 60 });
  });

  it.skipIf(!hasRealData)("changes only the lines of a real chip's changed values", () => {
    const { apply, text } = imported(platinum());
    const before = text("parameters");
    apply("0", { drive_amplitude: 0.2, drive_frequency: 4789e6 });
    apply("3-2", { cz_phase_3: 0.5 });
    expect(text("parameters")).toBe(
      before
        .replace("0.19224299825371843", "0.2")
        .replace("4788992256.0", "4789000000.0")
        .replace("0.3819924027138286", "0.5"),
    );
  });

  it("names a value that the lab changed meanwhile, and keeps the lab's other changes", async () => {
    const lab = writeLab();
    const { apply, platform, data, refresh } = imported(lab);
    expect(await sourceWarnings(platform())).toEqual([]);
    labEdit(lab, '"amplitude": 0.2,', '"amplitude": 0.25,');
    const drift = "the lab has changed drive_amplitude of qubit B4 from 0.2 to 0.25";
    expect(() => apply("B4", { drive_amplitude: 0.21 })).toThrow(drift);
    expect(() => apply("B4", { drag_beta: 0.1 })).toThrow(drift);
    apply("B4", { t1: 25_000, assignment_fidelity: 0.9 });
    expect(data("parameters").native_gates.single_qubit.B4.RX[0][1].amplitude).toBe(0.25);
    expect((await sourceWarnings(platform()))[0]!.message).toContain(drift);

    refresh();
    expect(await sourceWarnings(platform())).toEqual([]);
    const values = { drive_amplitude: 0.25, t1: 25_000, assignment_fidelity: 0.9 };
    expect(platform().parameters.qubits.B4).toMatchObject(values);
  });

  it("accepts a repeat after a kill that came between the files", () => {
    const { platform } = imported(writeLab());
    const owner = { kind: "qubits", id: "B4" } as const;
    const changes = [{ owner, parameter: "drive_frequency", from: 5e9, to: 5.1e9 }];
    const [first] = prepareWriteBack(platform(), changes).files;
    writeFileSync(first!.path, first!.text);
    const { files } = prepareWriteBack(platform(), changes);
    expect(files.map(({ path }) => path.split("/").at(-1))).toEqual([
      "calibration.json",
      "source.json",
    ]);
  });

  it("refuses to go on without the lab's folder", () => {
    const lab = writeLab();
    const { apply } = imported(lab);
    rmSync(join(lab, "parameters.json"));
    expect(() => apply("B4", { t1: 1 })).toThrow("now has no parameters.json");
  });
});

describe("rewriting JSON", () => {
  it("keeps line ends, floats, NaN and the order of numeric keys", () => {
    const text = '\ufeff{\r\n\t"2": 40.0,\r\n\t"1": [NaN, 1e-05],\r\n\t"n": 7\r\n}\r\n';
    const before = { 2: 40, 1: [NaN, 1e-5], n: 7 };
    expect(rewriteJson(text, before, { ...before, 2: 44, n: 8, added: 3 })).toBe(
      '\ufeff{\r\n\t"2": 44.0,\r\n\t"1": [NaN, 1e-05],\r\n\t"n": 8,\r\n\t"added": 3.0\r\n}\r\n',
    );
  });

  it("turns any document into any other", () => {
    const key = fc.constantFrom("a", "0", '"}', "__proto__");
    const value = fc.dictionary(key, fc.oneof(fc.jsonValue(), fc.dictionary(key, fc.nat(2))));
    const property = fc.property(value, value, fc.nat(4), (first, second, indent) => {
      const text = JSON.stringify(first, null, indent);
      const after = JSON.parse(JSON.stringify(second));
      expect(JSON.parse(rewriteJson(text, JSON.parse(text), after))).toEqual(after);
    });
    fc.assert(property, { seed: 3, numRuns: 200 });
  });
});

describe("flux filters", () => {
  it("finds the exponential and FIR stages behind a filter's taps", () => {
    const stages = [
      { kind: "exp", amplitude: -0.05, tau: 200 },
      { kind: "exp", amplitude: 0.1, tau: 15 },
      { kind: "fir", coefficients: [1.1, -0.15, 0.05] },
    ] as const;
    const near = (value: number) => expect.closeTo(value, 5);
    expect(stagesOf(tapsOf(stages))).toEqual([
      { kind: "exp", amplitude: near(-0.05), tau: near(200) },
      { kind: "exp", amplitude: near(0.1), tau: near(15) },
      { kind: "fir", coefficients: [1.1, -0.15, 0.05].map(near) },
    ]);
  });

  it("finds none for a filter that rings", () => {
    expect(stagesOf({ feedforward: [1, 0.2, 0.1], feedback: [1, -1, 0.8] })).toBeUndefined();
  });
});
