import type { MathNode } from "mathjs";
import { InputError, messageOf } from "../errors.js";
import { LIMITS } from "../limits.js";
import { plainSigns, UNIT_SYMBOLS } from "../quantity.js";
import { didYouMean } from "../suggest.js";
import type { Unit } from "../units.js";
import { closureOf } from "./closure.js";
import type { Evaluate } from "./closure.js";
import { TreeReader } from "./tree.js";
import type { Tree } from "./tree.js";

export interface ParsedExpression {
  /** Those that are not constants, units or functions, in order of first use. */
  readonly names: readonly string[];
  readonly tree: Tree;
}

export interface CompileOptions {
  /** The units of the variables. With `{ t: "ns" }`, `10 MHz * t` is a number of cycles. */
  readonly units?: Readonly<Record<string, Unit>>;
  /** The unit of the result. With it, a wrong or mixed dimension is refused. */
  readonly unit?: Unit;
}

export interface CompiledExpression {
  /** Takes the variables' values, in their order. */
  readonly evaluate: Evaluate;
}

let parse: ((text: string) => MathNode) | undefined;

/** Loads the parser. Most runcards have no expression, and are spared its cost. */
export async function loadExpressions(): Promise<void> {
  parse ??= (await import("./parser.js")).parse;
}

const MAX_QUOTED_LENGTH = 80;

function explained<Result>(text: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const cause = error instanceof RangeError ? "it is nested too deeply" : messageOf(error);
    const quoted =
      text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text;
    throw new InputError(`cannot work out "${quoted}": ${cause}${cause.endsWith("?") ? "" : "."}`);
  }
}

export function parseExpression(text: string): ParsedExpression {
  const parser = parse;
  if (!parser) throw new Error("loadExpressions() must finish first");
  return explained(text, () => {
    if (text.length > LIMITS.expressionSize) {
      throw new InputError(`it is past the limit of ${LIMITS.expressionSize} characters`);
    }
    // mathjs reads `a + 5%` as 1.05 a, but `a + 5% + b` as a remainder.
    if (text.includes("%"))
      throw new InputError("% is ambiguous here. Write 0.05 * a, or mod(a, b)");
    const reader = new TreeReader();
    const tree = reader.read(parser(inMathjsSpelling(text)));
    return { names: [...reader.names], tree };
  });
}

function inMathjsSpelling(text: string): string {
  return plainSigns(text)
    .replace(/(?<![\w.])[\d.][\d._]*/g, (number) => number.replaceAll("_", ""))
    .replaceAll("**", "^")
    .replace(/[×·]/g, "*")
    .replaceAll("π", " pi ")
    .replaceAll("°", " deg ");
}

/** A closure that can do nothing but arithmetic on the variables. Faults are InputErrors. */
export function compileExpression(
  text: string,
  variables: readonly string[],
  { units = {}, unit }: CompileOptions = {},
): CompiledExpression {
  const { names, tree } = parseExpression(text);
  return explained(text, () => {
    const unknown = names.find((name) => !variables.includes(name));
    if (unknown !== undefined) throw new InputError(unknownName(unknown, variables));
    const unitOf = new Map(Object.entries(units));
    const table = variables.map(
      (name, index) => [name, { index, unit: unitOf.get(name) }] as const,
    );
    return { evaluate: closureOf(tree, new Map(table), unit) };
  });
}

function unknownName(name: string, variables: readonly string[]): string {
  const symbol = UNIT_SYMBOLS.filter((each) => each.toLowerCase() === name.toLowerCase());
  const hint = didYouMean(name, symbol) || didYouMean(name, [...variables, ...UNIT_SYMBOLS]);
  return `"${name}" is not a known name or unit${hint && `.${hint}`}`;
}
