import { loadExpressions } from "../../base/expression/index.js";
import { DIMENSION_NAMES } from "../../base/quantity.js";
import { didYouMean } from "../../base/suggest.js";
import { PAIR_PARAMETERS, QUBIT_PARAMETERS, parameterInfo } from "../../platform/parameters.js";
import { findPair } from "../../platform/platform.js";
import type { Target } from "../../platform/platform.js";
import type { Context } from "../context.js";
import { BUILT_IN_MODELS } from "./built-in-models.js";
import { expressionModel } from "./expression-model.js";
import { hint, refuse } from "./faults.js";
import { axesOf } from "./model.js";
import type { Model } from "./model.js";
import type { ScanParameters } from "./parameters.js";

export async function prepareModel({ model }: Partial<ScanParameters>): Promise<void> {
  if (model !== undefined && !BUILT_IN_MODELS.has(model)) await loadExpressions();
}

/** undefined for a scan with no model. `prepareModel` must have finished. */
export function modelOf(parameters: Partial<ScanParameters>): Model | undefined {
  const { model, guess, update } = parameters;
  if (model === undefined) {
    const key = (update && "update") ?? (guess && "guess");
    return key && refuse([key], `${key} needs a model, and the scan has none. Give one.`);
  }
  const axes = axesOf(parameters);
  if (axes.length === 0) refuse(["model"], "a model needs an axis. Give the scan a sweep.");
  const builtIn = BUILT_IN_MODELS.get(model);
  if (!builtIn && /^[\w\s]+$/.test(model) && !/\bx\b/.test(model)) {
    const names = [...BUILT_IN_MODELS.keys()];
    const way = didYouMean(model, names) || ` Choose ${names.join(", ")} or an expression in x.`;
    refuse(["model"], `there is no model "${model}".${way}`);
  }
  if (!builtIn) return expressionModel(axes, parameters);
  if (guess) refuse(["guess"], `${model} finds its own first guess. Remove this one.`);
  if (axes.length === 1) return builtIn(axes[0]!, parameters);
  return refuse(
    ["model"],
    `${model} fits one axis, and the data have two. Write an expression in x and y.`,
  );
}

/** A name that both a qubit and a pair have is the pair's when the target is one. */
export function isOfPair(parameter: string, target: Target): boolean {
  const ofQubit = Object.hasOwn(QUBIT_PARAMETERS, parameter) || parameter.startsWith("crosstalk_");
  return !ofQubit || (Object.hasOwn(PAIR_PARAMETERS, parameter) && target.qubits.length === 2);
}

/** Each update names a result and a parameter of the same unit, which belongs to the target. */
export function checkUpdates(
  model: Model,
  measured: string,
  context: Context<ScanParameters>,
): void {
  const { parameters, platform, target } = context;
  for (const [parameter, result] of Object.entries(parameters.update ?? {})) {
    const path = ["update", parameter];
    const info = parameterInfo(parameter);
    if (!info || info.holds) {
      const known = Object.keys({ ...QUBIT_PARAMETERS, ...PAIR_PARAMETERS });
      const way = info ? "" : didYouMean(parameter, known);
      refuse(path, `the platform holds no number "${parameter}".${way}`);
    }
    if (!Object.hasOwn(model.units, result)) {
      refuse(path, `the model has no result "${result}".${hint(result, Object.keys(model.units))}`);
    }
    const unit = model.units[result] ?? info.unit;
    if (unit !== info.unit) {
      const [has, wants] = [DIMENSION_NAMES[unit], DIMENSION_NAMES[info.unit]];
      refuse(path, `${result} is ${has} and ${parameter} is ${wants}. Choose another result.`);
    }
    if (isOfPair(parameter, target)) {
      if (findPair(platform.layout, target.qubits)) continue;
      refuse(path, `${parameter} belongs to a pair, and target ${target.key} is not one.`);
    }
    if (target.qubits.includes(measured)) continue;
    refuse(
      path,
      `the scan measures qubit ${measured} last, so it cannot update target ${target.key}.`,
    );
  }
}
