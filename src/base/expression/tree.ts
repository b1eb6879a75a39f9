import type * as math from "mathjs";
import { InputError } from "../errors.js";
import { inStoredUnit, writtenUnit } from "../quantity.js";
import { didYouMean } from "../suggest.js";
import type { Unit } from "../units.js";
import { CONSTANTS, FUNCTIONS, OPERATORS } from "./functions.js";
import type { MathFunction } from "./functions.js";

/** The part of mathjs's language that we accept: arithmetic, and nothing else. */
export type Tree =
  | { readonly kind: "number"; readonly value: number; readonly unit?: Unit }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "multiply" | "divide" | "pow" | "choose"; readonly parts: readonly Tree[] }
  | { readonly kind: "call"; readonly called: MathFunction; readonly parts: readonly Tree[] };

const NOT_ARITHMETIC = "only arithmetic on numbers, units and names is allowed";

/** Turns a mathjs tree into ours, and collects the names that it uses. */
export class TreeReader {
  readonly names = new Set<string>();

  read(node: math.MathNode, followsNumber = false): Tree {
    switch (node.type) {
      case "ParenthesisNode":
        return this.read((node as math.ParenthesisNode).content);
      case "ConstantNode":
        return this.constant((node as math.ConstantNode).value);
      case "SymbolNode":
        return this.symbol((node as math.SymbolNode).name, followsNumber);
      case "OperatorNode":
        return this.operator(node as math.OperatorNode);
      case "FunctionNode":
        return this.call(node as math.FunctionNode);
      case "ConditionalNode": {
        const { condition, trueExpr, falseExpr } = node as math.ConditionalNode;
        return { kind: "choose", parts: this.readAll([condition, trueExpr, falseExpr]) };
      }
      default:
        throw new InputError(NOT_ARITHMETIC);
    }
  }

  private readAll(nodes: readonly math.MathNode[]): Tree[] {
    return nodes.map((node) => this.read(node));
  }

  private constant(value: unknown): Tree {
    if (typeof value !== "number") throw new InputError(NOT_ARITHMETIC);
    return { kind: "number", value };
  }

  /** `s`, `h` or `V` alone may well be a model's parameter, so it is a unit only as in `2 s`. */
  private symbol(name: string, followsNumber: boolean): Tree {
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return { kind: "number", value: constant };
    const written = name.length > 1 || followsNumber ? writtenUnit(name) : undefined;
    if (written) return { kind: "number", value: inStoredUnit(1, written), unit: written.unit };
    this.names.add(name);
    return { kind: "name", name };
  }

  private operator({ fn, args, implicit }: math.OperatorNode): Tree {
    const parts = args.map((part, index) => this.read(part, implicit && index > 0));
    if (fn === "multiply" || fn === "divide" || fn === "pow") return { kind: fn, parts };
    const called = OPERATORS.get(fn);
    if (!called) throw new InputError(NOT_ARITHMETIC);
    return { kind: "call", called, parts };
  }

  private call({ fn, args }: math.FunctionNode): Tree {
    if (fn.type !== "SymbolNode") throw new InputError(NOT_ARITHMETIC);
    const { name } = fn;
    const parts = this.readAll(args);
    if (name === "sqrt") parts.push({ kind: "number", value: 0.5 });
    const isPower = name === "sqrt" || name === "pow";
    const called = FUNCTIONS.get(name);
    if (!called && !isPower) {
      const hint = didYouMean(name, [...FUNCTIONS.keys(), "sqrt", "pow"]);
      throw new InputError(`there is no function "${name}"${hint && `.${hint}`}`);
    }
    const [fewest, most] = called?.arity ?? [2, 2];
    if (parts.length < fewest || parts.length > most) {
      throw new InputError(`${name} cannot take ${args.length} arguments`);
    }
    return called ? { kind: "call", called, parts } : { kind: "pow", parts };
  }
}
