import type { Curve, CurveFit, Named } from "../../analysis/curve-fit.js";
import type { Points } from "../../analysis/points.js";
import { contrastOf } from "../../analysis/significance.js";
import { compileExpression, parseExpression } from "../../base/expression/index.js";
import { table } from "../dataset.js";
import type { Finding } from "../protocol.js";
import { bad, doubtful, followsModel, remedy, standsOut } from "../shared/criteria.js";
import { gridOf } from "../shared/grid.js";
import { atLeast } from "../shared/response.js";
import { at, hint, refuse } from "./faults.js";
import { isUndersampled, searchFit } from "./formula-search.js";
import type { DataAxis, Model, ScanData } from "./model.js";
import type { ScanParameters } from "./parameters.js";

type Values = Named<string>;
type Fit = CurveFit<string>;

/** A search over more unknowns than this finds a minimum, but hardly the right one. */
const MOST_UNKNOWNS = 12;
/** Points beside the unknowns, to judge the fit by. */
const SPARE_POINTS = 5;

/** The user's formula in x, and in y for a second axis. Its other names are fitted. */
export function expressionModel(
  axes: readonly DataAxis[],
  parameters: Partial<ScanParameters>,
): Model {
  const { model: text = "", update = {} } = parameters;
  const guess = new Map(Object.entries(parameters.guess ?? {}));
  const variables = ["x", "y"].slice(0, axes.length);
  const { names } = at(["model"], () => parseExpression(text));
  const unknowns = names.filter((name) => !variables.includes(name));
  if (!names.includes("x") || unknowns.length === 0 || unknowns.length > MOST_UNKNOWNS) {
    refuse(
      ["model"],
      `a model needs x, the swept value, and 1 to ${MOST_UNKNOWNS} names to fit, as in a * x + b.`,
    );
  }
  for (const name of guess.keys()) {
    if (!unknowns.includes(name))
      refuse(["guess", name], `the model has no "${name}".${hint(name, unknowns)}`);
  }
  const written = Object.values(update);
  const loose = unknowns.find((name) => written.includes(name) && !guess.has(name));
  if (loose) {
    refuse(
      ["update"],
      `a formula may fit as well with another sign or alias of "${loose}". Give it a guess.`,
    );
  }
  const units = Object.fromEntries(variables.map((name, index) => [name, axes[index]!.unit]));
  const { evaluate } = at(["model"], () =>
    compileExpression(text, ["x", ...unknowns, ...variables.slice(1)], { units }),
  );
  return {
    units: Object.fromEntries(unknowns.map((name) => [name, undefined])),
    oscillates: axes.length === 1 && /\b(sin|cos)\b/.test(text),
    fit: (data, dataset) => {
      const { points, ys } = axes.length === 2 ? surface(dataset, axes) : { points: data, ys: [0] };
      const model = (values: Values): Curve => {
        const given = Float64Array.of(0, ...unknowns.map((name) => values[name]!), 0);
        return (x, group) => {
          given[0] = x;
          given[given.length - 1] = ys[group] ?? 0;
          return evaluate(given);
        };
      };
      const curve = searchFit(
        atLeast(unknowns.length + SPARE_POINTS, points),
        model,
        unknowns,
        guess,
      );
      const estimates = Object.fromEntries(
        unknowns.map((name) => [name, { value: curve.values[name]!, error: curve.errors[name]! }]),
      );
      const finding =
        noSignal(curve, unknowns.length) ??
        followsModel(curve, dataset) ??
        undersampled(curve) ??
        undetermined(curve, model) ??
        strayed(curve, guess, written);
      return { curve, estimates, finding };
    },
  };
}

/** A two-axis sweep as points, with a group for each y. */
function surface(
  dataset: ScanData,
  [x, y]: readonly DataAxis[],
): { points: Points; ys: Float64Array } {
  const main = table(dataset);
  const { xs, ys, values } = gridOf(main, x!.label, y!.label);
  const points = {
    x: values.map((_, cell) => xs[cell % xs.length]!),
    y: values,
    group: values.map((_, cell) => Math.floor(cell / xs.length)),
    shots: main.prob && dataset.parameters.nshots,
  };
  return { points, ys };
}

/** Each pair of unknowns past the first may search the noise once more. */
function noSignal(fit: Fit, unknowns: number): Finding | undefined {
  const trials = (4 * fit.points.x.length) ** Math.max(1, (unknowns - 1) / 2);
  if (standsOut(fit, trials)) return undefined;
  return bad(
    "the model finds no signal above the noise: check it and its guesses, or take more shots",
    remedy("shots", 4),
  );
}

function undersampled(fit: Fit): Finding | undefined {
  if (!isUndersampled(fit)) return undefined;
  return doubtful("the fitted curve changes faster than the sweep can show: use a smaller step");
}

/** A value is loose with an error past this share of it, and of the signal that it would move. */
const MAX_LOOSENESS = 0.2;

/** A phase or an offset near 0 has a large relative error, but that error hardly moves the curve. */
function undetermined(fit: Fit, model: (values: Values) => Curve): Finding | undefined {
  const { values, errors, points, predict } = fit;
  const limit = MAX_LOOSENESS * contrastOf(fit);
  const name = Object.keys(values).find((each) => {
    const [value, error] = [values[each]!, errors[each]!];
    if (error <= MAX_LOOSENESS * Math.abs(value)) return false;
    const moved = model({ ...values, [each]: value + error });
    const moves = (x: number, row: number): boolean => {
      const group = points.group?.[row] ?? 0;
      return !(Math.abs(moved(x, group) - predict(x, group)) <= limit);
    };
    return !Number.isFinite(error) || points.x.some(moves);
  });
  if (name === undefined) return undefined;
  return doubtful(
    `the data do not determine ${name}: widen the sweep, or take a name out of the model`,
  );
}

/** A value for the platform is within this factor of its guess, or it is another solution. */
const MAX_STRAY = 3;

function strayed(
  fit: Fit,
  guess: ReadonlyMap<string, number>,
  written: readonly string[],
): Finding | undefined {
  const name = written.find((each) => {
    const [value, expected] = [fit.values[each]!, guess.get(each)!];
    if (expected === 0) return false;
    const isNear = value / expected > 1 / MAX_STRAY && value / expected < MAX_STRAY;
    return !isNear || !(fit.errors[each]! <= MAX_LOOSENESS * Math.abs(value));
  });
  if (name === undefined) return undefined;
  return doubtful(
    `${name} is far from its guess, or loosely determined: check the plot and the guess`,
  );
}
