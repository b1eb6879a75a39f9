export interface MathFunction {
  readonly apply: (...values: number[]) => number;
  /** Fewest and most arguments. */
  readonly arity: readonly [number, number];
  /** The result is in the unit of the arguments. */
  readonly keepsUnit?: boolean;
}

const pure = (apply: (x: number) => number): MathFunction => ({ apply, arity: [1, 1] });
const inUnit = (apply: MathFunction["apply"], fewest = 1, most = fewest): MathFunction => ({
  apply,
  arity: [fewest, most],
  keepsUnit: true,
});
const test = (holds: (a: number, b: number) => boolean): MathFunction => ({
  apply: (a, b) => Number(holds(a, b)),
  arity: [2, 2],
});

const modulo = inUnit((a, b) => a - b * Math.floor(a / b), 2);

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);

/** All that an expression can call, beside `sqrt` and `pow`, which are powers. */
export const FUNCTIONS: ReadonlyMap<string, MathFunction> = new Map(
  Object.entries({
    abs: inUnit(Math.abs),
    round: inUnit(Math.round),
    floor: inUnit(Math.floor),
    ceil: inUnit(Math.ceil),
    min: inUnit(Math.min, 1, Infinity),
    max: inUnit(Math.max, 1, Infinity),
    hypot: inUnit(Math.hypot, 1, Infinity),
    mod: modulo,
    sign: pure(Math.sign),
    exp: pure(Math.exp),
    log: pure(Math.log),
    log2: pure(Math.log2),
    log10: pure(Math.log10),
    sin: pure(Math.sin),
    cos: pure(Math.cos),
    tan: pure(Math.tan),
    asin: pure(Math.asin),
    acos: pure(Math.acos),
    atan: pure(Math.atan),
    atan2: { apply: Math.atan2, arity: [2, 2] },
    sinh: pure(Math.sinh),
    cosh: pure(Math.cosh),
    tanh: pure(Math.tanh),
    sech: pure((x) => 1 / Math.cosh(x)),
    sinc: pure((x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x))),
  }),
);

/** By the names that mathjs gives them. Products and powers change the unit, and are not here. */
export const OPERATORS: ReadonlyMap<string, MathFunction> = new Map(
  Object.entries({
    add: inUnit((a, b) => a + b, 2),
    subtract: inUnit((a, b) => a - b, 2),
    unaryMinus: inUnit((a) => -a),
    unaryPlus: inUnit((a) => a),
    mod: modulo,
    smaller: test((a, b) => a < b),
    smallerEq: test((a, b) => a <= b),
    larger: test((a, b) => a > b),
    largerEq: test((a, b) => a >= b),
    equal: test((a, b) => a === b),
    unequal: test((a, b) => a !== b),
    and: test((a, b) => a !== 0 && b !== 0),
    or: test((a, b) => a !== 0 || b !== 0),
  }),
);
