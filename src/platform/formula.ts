import { compileExpression, parseExpression } from "../base/expression/index.js";
import { InputError } from "../base/errors.js";
import type { Unit } from "../base/units.js";
import {
  MissingParameter,
  PAIR_PARAMETERS,
  parameterInfo,
  parameterValue,
  QUBIT_PARAMETERS,
} from "./parameters.js";
import type { Owner } from "./parameters.js";
import { findPair, pairKey } from "./platform.js";
import type { Platform, Target } from "./platform.js";

/** An expression over a target's parameters. It throws MissingParameter for one not yet measured. */
export type Formula = (target: Target, platform: Platform) => number;

const SETTINGS = new Map<string, Unit>([
  ["nshots", ""],
  ["relaxation_time", "ns"],
]);

/** undefined for a name that is not a number on the platform. */
export function unitOfName(name: string): Unit | undefined {
  const info = parameterInfo(name);
  return info && !info.holds ? info.unit : SETTINGS.get(name);
}

/** `loadExpressions` must have finished. */
export function compileFormula(text: string, unit: Unit): Formula {
  const used = parseExpression(text).names.filter((name) => unitOfName(name) !== undefined);
  // The names that it does not use are there for "did you mean".
  const others = Object.keys({ ...QUBIT_PARAMETERS, ...PAIR_PARAMETERS });
  const names = [...new Set([...used, ...others, ...SETTINGS.keys()])].filter(
    (name) => unitOfName(name) !== undefined,
  );
  const units = Object.fromEntries(used.map((name) => [name, unitOfName(name)!]));
  const { evaluate } = compileExpression(text, names, { units, unit });
  return (target, platform) => {
    const value = evaluate(used.map((name) => valueOf(name, target, platform)));
    // Keeps 0.1 * 3 from becoming 0.30000000000000004, and a range from gaining a point by it.
    if (Number.isFinite(value)) return Number(value.toPrecision(15));
    throw new InputError(`"${text}" gives ${value} for ${target.key}. It must be a finite number.`);
  };
}

function valueOf(name: string, target: Target, { layout, parameters }: Platform): number {
  if (name === "nshots" || name === "relaxation_time") return parameters.settings[name];
  const pair = findPair(layout, target.qubits);
  const ofQubit = Object.hasOwn(QUBIT_PARAMETERS, name) || name.startsWith("crosstalk_");
  const ofPair = Object.hasOwn(PAIR_PARAMETERS, name) || !ofQubit;
  if (!pair && !ofQubit) {
    throw new InputError(`${name} belongs to a pair, and ${target.key} is not one.`);
  }
  const owner: Owner =
    pair && ofPair
      ? { kind: "pairs", id: pairKey(pair) }
      : { kind: "qubits", id: target.qubits[0]! };
  const value = parameterValue(parameters, owner, name);
  if (typeof value !== "number") throw new MissingParameter(owner, name);
  return value;
}
