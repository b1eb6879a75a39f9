import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { signalOf } from "../../../src/drivers/zurich/wiring.js";
import { edited, rack } from "./support.js";

const [HDAWG, SHF] = ["zurich-hdawg", "zurich-shf"];

describe("a wiring file", () => {
  it.each([
    [HDAWG, "smearing: 20 ns", "smeering: 20 ns", /Did you mean "smearing"/],
    [HDAWG, "local_oscillator: 6.2 GHz", "local_oscillator: 6.4 us", /Hz|frequency/],
    [HDAWG, "instrument: uhfqa", "instrument: uhfq", /Did you mean "uhfqa"/],
    [HDAWG, "instrument: uhfqa", "instrument: constructor", /no instrument "constructor"/],
    [HDAWG, "instrument: uhfqa", "instrument: hdawg #", /HDAWG has no readout port/],
    [HDAWG, "port: 2,", "port: 3,", /even port/],
    [HDAWG, "port: 5,", "port: 1,", /0\/drive has SIGOUTS\/1/],
    [HDAWG, "port: 6,", "port: 8,", /no port 8/],
    [HDAWG, "range: 1.5", "range: 1.2", /0.15, 1.5 V/],
    [HDAWG, "1/flux", "1/flx", /Did you mean "1\/flux"/],
    [HDAWG, "qubits: [0, 1]", "qubits: [0, 1, 7]", /qubit 7 is not in platform.yml/],
    [HDAWG, "triggered_by: hdawg", "triggered_by: uhfqa", /DIO cable/],
    [HDAWG, "address: dev2001", "address: DEV8001", /two instruments/],
    [HDAWG, "-0.001] }", "-0.001], matrix: [[1, 0], [0, 1]] }", /ignores a matrix/],
    [HDAWG, "2, local_oscillator: 5.5 GHz,", "2,", /needs local_oscillator/],
    [SHF, "5.4 GHz", "5.45 GHz", /multiple of 100 MHz/],
    [SHF, "shfqc, port: 2", "shfqc, port: 1", /shares its synthesiser with 0\/drive/],
    [SHF, "input_range: -20", "input_range: -22", /dBm/],
  ])("of %s is refused at the line where %s becomes %s", (name, from, to, message) => {
    const folder = edited(name, from, to);
    const before = readFileSync(join(edited(name), "wiring.yml"), "utf8").split(from)[0]!;
    expect(() => rack(folder)).toThrow(message);
    expect(() => rack(folder)).toThrow(`wiring.yml:${before.split("\n").length}:`);
  });

  it.each([
    ["qubits: [0, 1]", "qubits: [0]", /qubit 1 is on no feedline/],
    ["  pqsc:", "  #", /need a PQSC/],
  ])("names what is missing when %s becomes %s", (from, to, message) => {
    expect(() => rack(edited(SHF, from, to))).toThrow(message);
  });

  it("needs a clock grid of whole samples in platform.yml", () => {
    const folder = edited(HDAWG, "clock_grid: 1.25", "clock_grid: 1", "platform.yml");
    expect(() => rack(folder)).toThrow(/platform.yml:10:.*whole samples/);
  });

  it("leaves the instruments alone unless emulation is turned off", () => {
    expect(rack(edited(SHF, "emulation: true", "")).driver.wiring.file.emulation).toBe(true);
  });

  it("gives LabOne Q a plain name of its own for any qubit's channel", () => {
    const names = ["a-1", "a_1", "a/1", "a 1", "a_45_1"].map((id) => signalOf(`${id}/drive`));
    expect(new Set(names).size).toBe(5);
    for (const name of names) expect(name).toMatch(/^\w+$/);
  });
});
