import fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { decodeNpz, encodeNpz } from "../../src/store/npz.js";
import { floats, npy } from "./support.js";

const SEEDED = { seed: 8, numRuns: 150 };
const decode = (bytes) => decodeNpz(Buffer.from(bytes), "data.npz");
const single = (bytes) => decode(zipSync({ "a.npy": bytes })).get("a");
const columnsOf = (arrays) =>
  [...arrays].map(([key, { columns }]) => [key, Object.entries(columns)]);

const name = fc.oneof(
  fc.string({ unit: "grapheme" }),
  fc.constantFrom("__proto__", "a'b\\", "../x"),
);
const table = fc
  .nat(20)
  .chain((rows) =>
    fc.uniqueArray(fc.tuple(name, fc.float64Array({ minLength: rows, maxLength: rows })), {
      selector: ([key]) => key,
      minLength: 1,
      maxLength: 4,
    }),
  )
  .map(Object.fromEntries);

describe("the npz codec", () => {
  it("gives back any tables under any names", () => {
    const tables = fc.uniqueArray(fc.tuple(name, table), {
      selector: ([key]) => key,
      maxLength: 4,
    });
    const property = fc.property(tables, (written) => {
      const expected = written.map(([key, columns]) => [key, Object.entries(columns)]);
      expect(columnsOf(decode(encodeNpz(new Map(written))))).toEqual(expected);
    });
    fc.assert(property, SEEDED);
  });

  const intact = encodeNpz(
    new Map([["0", { wait: floats(1, 2, 3), prob: floats(0.9, 0.5, 0.2) }]]),
  );

  it("refuses a file that is cut anywhere in its content", () => {
    for (let length = 0; length < intact.length - 2; length++) {
      expect(() => decode(intact.subarray(0, length))).toThrow(InputError);
    }
  });

  it("never turns a changed byte into a changed number", () => {
    const flip = fc.tuple(fc.nat(intact.length - 1), fc.integer({ min: 1, max: 255 }));
    const property = fc.property(flip, ([at, bits]) => {
      let arrays;
      try {
        arrays = decode(intact.with(at, intact[at] ^ bits));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        return;
      }
      expect(arrays).toEqual(decode(intact));
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
  });

  it("reads big-endian integers in Fortran order", () => {
    const stored = [0, 1, 0, 4, 0, 2, 0, 5, 0, 3, 0, 6];
    expect(single(npy("'>i2'", "(2, 3)", stored, true))).toEqual({
      columns: { value: floats(1, 2, 3, 4, 5, 6) },
      shape: [2, 3],
    });
  });

  it("splits complex numbers, and repeats a number beside a sub-array", () => {
    const bytes = npy("[('n', '<f8'), ('z', '<c16', (2,))]", "(1,)", floats(7, 1, 2, 3, 4));
    expect(single(bytes).columns).toEqual({
      n: floats(7, 7),
      z_real: floats(1, 3),
      z_imag: floats(2, 4),
    });
  });

  it("refuses pickles", () => {
    expect(() => single(npy("'|O'", "(1,)", [0x80, 4]))).toThrow(/pickled/);
    expect(() => decode([0x80, 4, 0x95])).toThrow(/pickle/);
  });

  it("names the limit before it unpacks a huge array", () => {
    const archive = Buffer.from(zipSync({ "a.npy": npy("'<f8'", "(1,)", floats(1)) }));
    archive.writeUInt32LE(2 ** 31, archive.indexOf("PK\x01\x02") + 24);
    expect(() => decode(archive)).toThrow(/limit of 1024 MiB/);
    expect(() => single(npy("'<f8'", "(1000000000000,)", floats(1)))).toThrow(/cut short/);
  });
});
