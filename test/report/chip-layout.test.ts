import { expect, it } from "vitest";
import { layOutChip } from "../../src/report/run/chip-layout.js";

const range = (count) => Array.from({ length: count }, (_, index) => index);
const chain = (count) => range(count - 1).map((qubit) => [qubit, qubit + 1]);

function lattice(width, height, keepsRung = () => true) {
  return range(width * height).flatMap((qubit) => {
    const [x, y] = [qubit % width, Math.floor(qubit / width)];
    const right = x < width - 1 ? [[qubit, qubit + 1]] : [];
    return y < height - 1 && keepsRung(x, y) ? [...right, [qubit, qubit + width]] : right;
  });
}

const CHIPS = {
  "uncoupled qubits": [30, []],
  "a star": [5, [0, 1, 3, 4].map((qubit) => [qubit, 2])],
  "a triangle": [3, [...chain(3), [2, 0]]],
  "a ring": [8, [...chain(8), [7, 0]]],
  "a long chain": [100, chain(100)],
  "a square lattice": [100, lattice(10, 10)],
  "a ladder": [24, lattice(12, 2)],
  "a sparse lattice": [105, lattice(15, 7, (x, y) => x % 4 === (y % 2) * 2)],
  islands: [12, [...lattice(2, 2), [5, 6], [8, 9], [9, 10]]],
};

it.each(Object.entries(CHIPS))("lays out %s with partners close and no overlap", (_, chip) => {
  const places = layOutChip(...chip);
  const apart = (a, b) => Math.hypot(places[a].x - places[b].x, places[a].y - places[b].y);
  const gaps = places.flatMap((_, a) => range(a).map((b) => apart(a, b)));
  // A qubit's disc is half a unit wide.
  expect(Math.min(...gaps)).toBeGreaterThan(0.55);
  expect(Math.max(0, ...chip[1].map(([a, b]) => apart(a, b)))).toBeLessThan(1.4);
});

it("gives a square lattice its own rows and columns", () => {
  const expected = range(20).map((qubit) => ({ x: qubit % 5, y: Math.floor(qubit / 5) }));
  expect(layOutChip(20, lattice(5, 4))).toEqual(expected);
});
