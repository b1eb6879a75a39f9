import { InputError } from "../errors.js";
import type { Unit } from "../units.js";
import { conversion, dimensionName, dimensionOf, product, PURE, raised } from "./dimension.js";
import type { Dimension } from "./dimension.js";
import type { MathFunction } from "./functions.js";
import type { Tree } from "./tree.js";

export type Evaluate = (values: ArrayLike<number>) => number;

export interface Variable {
  readonly index: number;
  readonly unit?: Unit;
}

interface Term {
  readonly evaluate: Evaluate;
  /** Absent for a plain number, which is in the unit of whatever stands beside it. */
  readonly dimension?: Dimension;
}

/** Units are worked out once, here, so the closure does plain arithmetic. */
export function closureOf(
  tree: Tree,
  variables: ReadonlyMap<string, Variable>,
  unit: Unit | undefined,
): Evaluate {
  const strict = unit !== undefined;

  function build(node: Tree): Term {
    if (node.kind === "number") return leaf(() => node.value, node.unit);
    if (node.kind === "name") {
      const { index, unit: itsUnit } = variables.get(node.name)!;
      return leaf((values) => values[index]!, itsUnit);
    }
    const parts = node.parts.map(build);
    if (node.kind === "call") return call(node.called, alike(parts, strict));
    if (node.kind === "choose") return choose(parts[0]!, alike(parts.slice(1), strict));
    if (node.kind === "pow") return power(parts[0]!, parts[1]!);
    return multiply(parts[0]!, parts[1]!, node.kind === "divide");
  }

  const term = build(tree);
  if (!strict) return term.evaluate;
  const wanted = dimensionOf(unit);
  const converted = convert(term, wanted);
  if (converted) return converted.evaluate;
  throw new InputError(`it is ${dimensionName(term.dimension!)}, not ${dimensionName(wanted)}`);
}

function leaf(evaluate: Evaluate, unit: Unit | undefined): Term {
  return { evaluate, dimension: unit === undefined ? undefined : dimensionOf(unit) };
}

function scaled(evaluate: Evaluate, factor: number): Evaluate {
  return factor === 1 ? evaluate : (values) => factor * evaluate(values);
}

function convert(term: Term, dimension: Dimension): Term | undefined {
  const factor = term.dimension ? conversion(term.dimension, dimension) : 1;
  return factor === undefined ? undefined : { evaluate: scaled(term.evaluate, factor), dimension };
}

/** The terms in one unit, as a sum or a comparison needs them. */
function alike(terms: readonly Term[], strict: boolean): readonly Term[] {
  const dimension = terms.find((term) => term.dimension)?.dimension;
  if (!dimension) return terms;
  return terms.map((term) => {
    const converted = convert(term, dimension);
    if (converted || !strict) return converted ?? term;
    const mixed = `${dimensionName(dimension)} with ${dimensionName(term.dimension!)}`;
    throw new InputError(`it mixes ${mixed}`);
  });
}

function call({ apply, keepsUnit }: MathFunction, parts: readonly Term[]): Term {
  const given = parts[0]!.dimension;
  const dimension = keepsUnit ? given : undefined;
  const all = parts.map((part) => part.evaluate);
  const [first, second] = all as [Evaluate, Evaluate];
  if (all.length === 1) return { dimension, evaluate: (values) => apply(first(values)) };
  if (all.length === 2) {
    return { dimension, evaluate: (values) => apply(first(values), second(values)) };
  }
  return { dimension, evaluate: (values) => apply(...all.map((part) => part(values))) };
}

function choose({ evaluate: holds }: Term, [yes, no]: readonly Term[]): Term {
  return {
    dimension: yes!.dimension,
    evaluate: (values) => (holds(values) ? yes! : no!).evaluate(values),
  };
}

function multiply(left: Term, right: Term, divides: boolean): Term {
  const [a, b] = [left.evaluate, right.evaluate];
  const evaluate: Evaluate = divides
    ? (values) => a(values) / b(values)
    : (values) => a(values) * b(values);
  if (!left.dimension && !right.dimension) return { evaluate };
  const other = raised(right.dimension ?? PURE, divides ? -1 : 1);
  const [dimension, factor] = product(left.dimension ?? PURE, other);
  return { dimension, evaluate: scaled(evaluate, factor) };
}

function power(base: Term, exponent: Term): Term {
  // With no values, an exponent that uses a name is NaN, and the result's unit is unknown.
  const constant = exponent.evaluate([]);
  const known = base.dimension && Number.isFinite(constant);
  return {
    dimension: known ? raised(base.dimension, constant) : undefined,
    evaluate: (values) => base.evaluate(values) ** exponent.evaluate(values),
  };
}
