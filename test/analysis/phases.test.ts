import { expect, it } from "vitest";
import { commonPolynomial } from "../../src/analysis/consensus.js";
import { unwrapAlong, unwrapTurning } from "../../src/analysis/phases.js";
import { wrapAngle } from "../../src/analysis/statistics.js";

const x = Float64Array.from({ length: 40 }, (_, index) => index);

it("counts the turns of a chirp whose steps grow past a turn, and skips a stray point", () => {
  const y = x.map((at) => wrapAngle(0.2 * at ** 2 + (at === 20 ? 2.5 : 0)));
  const phases = unwrapAlong({ x, y }, 2);
  expect(phases.x).toHaveLength(39);
  expect(phases.y.at(-1)).toBeCloseTo(0.2 * 39 ** 2, 6);
});

it("takes the alias that is nearest to the expected rate", () => {
  const phases = unwrapTurning({ x, y: x.map((at) => wrapAngle(-8 * at)) }, -7, 1);
  expect(phases.y.at(-1)).toBeCloseTo(-8 * 39, 6);
});

it("finds the parabola that most points lie on", () => {
  const y = x.map((at) => (at % 5 < 2 ? 500 * Math.sin(at) : 100 - (at - 12) ** 2));
  expect(commonPolynomial({ x, y }, 2, 1)(12)).toBeCloseTo(100, 6);
});
