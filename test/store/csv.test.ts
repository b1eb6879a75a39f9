import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { exportRun } from "../../src/store/csv/export.js";
import { readCsv } from "../../src/store/csv/read-csv.js";
import { readRun } from "../../src/store/read-run.js";
import { temporaryFolder } from "../support/folders.js";
import { dataset, floats, lab, task } from "./support.js";

const WAIT = { column: "wait", unit: "ns" };
const CLEAN = { wait: floats(0, 1500, 3000), prob: floats(0.9, 0.55, 0.25) };

function reader() {
  const file = join(temporaryFolder(), "data.csv");
  return (content, options = {}, axis = WAIT) => {
    writeFileSync(file, content);
    return readCsv(file, axis, options).targets.get("").main;
  };
}

describe("a CSV file", () => {
  it.each([
    ["units in brackets", "Delay (µs),Probability\n0,0.9\n1.5,0.55\n3,0.25"],
    ["units after an underscore", "TIME_S,P1\n0,0.9\n1.5e-6,0.55\n3E-06,0.25\n"],
    ["a row of units", "t,population\nms,%\n0,90\n0.0015,55\n0.003,25\n"],
    ["units in the cells", "delay,prob\n0 ns,90%\n1.5 us,55%\n3us,25 %\n"],
    [
      "a title and blank rows",
      "T1 of Q3, Monday\nshots,1000\n\nwait,prob\n0,0.9\n,\n1_500,0.55\n3000,0.25\n\n",
    ],
    ["semicolons and decimal commas", "sep=;\nZeit [us];prob\n0;0,9\n1,5;0,55\n3;0,25\n"],
    ["grouped thousands", "wait;prob\n0;0,9\n1.500;0,55\n3.000;0,25\n"],
    ["quoted thousands", 'wait,prob\n0,0.9\n"1,500",0.55\n"3,000",0.25\n'],
    ["NumPy's comment header", "# run 4\n# delay (us)   prob\n0 0.9\n1.5  0.55\n3 0.25\n"],
    ["an index and swapped columns", ",prob,note,tau/us\n0,0.9,ok,0\n1,0.55,,1.5\n2,0.25,x,3\n"],
    ["gaps and a footer", "wait,prob\n0,0.9\n700,NaN\n1500,0.55\n2000,\n3000,0.25\nTotal,1.7\n"],
  ])("with %s gives the clean table", (_, text) => {
    expect(reader()(text)).toEqual(CLEAN);
  });

  it.each([
    ["a bare axis that may be in µs", "delay,prob\n0,1\n50,0.5\n100,0.2", /no unit.*--x-unit/],
    ["a wrong dimension", "x (MHz),prob\n0,1\n50,0.5\n100,0.2", /is a frequency/],
    ["an unknown unit", "delay (ticks),prob\n0,1\n5000,0.5\n9000,0.2", /unit "ticks"/],
    ["a doubtful comma", "wait;signal\n1,500;9\n3,000;5\n4,500;2", /:2: "1,500" is ambiguous/],
    [
      "unquoted decimal commas",
      "wait,prob\n0,0,9\n1500,0,55\n3000,0,25",
      /:2: this row has 3 cells/,
    ],
    ["mixed marks", "wait;prob\n0;0,9\n1500;0.55\n3000;0,25", /:3: "0.55" .* decimal comma/],
    ["a typo", "wait,prob\n0,0.9\n15OO,0.55\n3000,0.25\n4000,0.1", /:3: "15OO"/],
    ["two candidates", "wait,a,b\n0,1,2\n1500,1,2\n3000,1,2", /"a" and "b".*--y/],
    ["no numbers", "wait,prob\n", /no row holds two numbers/],
  ])("with %s is refused, with the cause", (_, text, message) => {
    expect(() => reader()(text)).toThrow(message);
  });

  it("takes columns, unit and mark from flags", () => {
    const options = { x: "3", y: "b,A", error: "noise", xUnit: "us", decimal: "comma" };
    expect(reader()("a;B;c;noise\n1;2;1,500;4\n5;6;3,000;8", options)).toEqual({
      wait: floats(1500, 3000),
      i: floats(2, 6),
      q: floats(1, 5),
      error: floats(4, 8),
    });
  });

  it("turns an analyser's decibels and degrees into magnitude and radians", () => {
    const text = "Freq (GHz),S21 (dB),Phase (deg)\n7,-20,180\n7.1,0,0";
    expect(reader()(text, {}, { column: "freq", unit: "Hz" })).toEqual({
      freq: floats(7e9, 7.1e9),
      signal: floats(0.1, 1),
      phase: floats(Math.PI, 0),
    });
  });

  it("gives the same numbers however it was saved", () => {
    const read = reader();
    const style = fc.record({
      marks: fc.constantFrom([",", "."], [";", ","], ["\t", "."], ["\t", ","], [" ", "."]),
      end: fc.constantFrom("\n", "\r\n", "\r", "\n\n"),
      title: fc.constantFrom([], ["Decay"], ["# fridge 2", ""]),
      encode: fc.constantFrom(
        ["utf8", ""],
        ["utf8", "\ufeff"],
        ["utf16le", "\ufeff"],
        ["latin1", ""],
      ),
    });
    const signal = fc.array(fc.double({ min: -1e6, max: 1e6, noNaN: true }), { maxLength: 12 });
    const property = fc.property(style, signal, ({ marks, end, title, encode }, drawn) => {
      const values = [0.25, ...drawn.map((value) => value + 0)];
      const rows = values.map((value, row) => [row, `${value}`.replace(".", marks[1])]);
      const lines = [
        ...title,
        ...[["Delay (µs)", "SIGNAL"], ...rows].map((row) => row.join(marks[0])),
      ];
      expect(read(Buffer.from(encode[1] + lines.join(end), encode[0]))).toEqual({
        wait: floats(...values.map((_, row) => 1000 * row)),
        signal: floats(...values),
      });
    });
    fc.assert(property, { seed: 8, numRuns: 150 });
  });

  it("is read or refused, whatever it holds", () => {
    const read = reader();
    const pieces = [
      "1",
      "2000",
      ".",
      ",",
      ",",
      ";",
      "\n",
      "\n",
      '"',
      " ",
      "wait",
      "(us)",
      "#",
      "i",
      "error",
    ];
    const property = fc.property(
      fc.array(fc.constantFrom(...pieces), { size: "large", maxLength: 60 }),
      (parts) => {
        try {
          read(parts.join(""));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      },
    );
    fc.assert(property, { seed: 8, numRuns: 300 });
  });
});

describe("an export", () => {
  it("keeps formulas as text and negative numbers as numbers, and can be fitted again", () => {
    const { root, start } = lab();
    const writer = start("run");
    const results = { beta: { value: -0.4, error: 0.01, unit: "ns" } };
    const targets = { "@q": { verdict: "good", reasons: [" +1"], results, updates: [] } };
    writer.writeRaw(task("=1+1"), [dataset(["0"], { main: CLEAN }), dataset(["1"])]);
    writer.writeResults(task("=1+1", 0, { targets }));

    const [resultsFile, dataFile] = exportRun(readRun(writer.folder), join(root, "csv"));
    expect(parse(readFileSync(resultsFile), { bom: true, columns: true })).toMatchObject([
      { task: "'=1+1", target: "'@q", value: "-0.4", reasons: "' +1" },
    ]);
    const read = readCsv(dataFile, WAIT).targets;
    expect([read.get("0"), read.get("1")]).toEqual([{ main: CLEAN }, dataset().tables]);
    expect(() => exportRun(readRun(writer.folder), root)).toThrow(/neither empty/);
  });
});
