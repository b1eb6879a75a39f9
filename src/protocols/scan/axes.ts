import type { DataPath } from "../../base/errors.js";
import { loadExpressions } from "../../base/expression/index.js";
import { parseQuantity } from "../../base/quantity.js";
import type { Unit } from "../../base/units.js";
import { compileFormula } from "../../platform/formula.js";
import { arange, linspace } from "../../pulses/sweep.js";
import { at, refuse } from "./faults.js";
import { fieldSchema } from "./parameters.js";
import type { ScanAxis } from "./parameters.js";
import type { Scope } from "./steps.js";

/** `x.amplitude` is the field `amplitude` of the owner `x`. */
export interface FieldName {
  readonly text: string;
  readonly owner: string;
  readonly field: string;
  readonly unit: Unit;
  readonly scale: number;
}

/** The fields that an axis moves. The first gives the axis its column and its unit. */
export function fieldNames({ of }: ScanAxis): FieldName[] {
  return [of].flat().map((entry) => {
    const { field: text, scale = 1 } = typeof entry === "string" ? { field: entry } : entry;
    const dot = text.lastIndexOf(".");
    const last = text.slice(dot + 1);
    const field = last === "delay" ? "rel_time" : last;
    const owner = text.slice(0, Math.max(0, dot)).replace(/\.(pulse|pulse\.variables)$/, "");
    return { text, owner, field, unit: fieldSchema(field)?.unit ?? "", scale };
  });
}

/** A number, a quantity such as `10 us`, or an expression over the target's parameters. */
async function valueOf(
  written: number | string,
  unit: Unit,
  scope: Scope,
  path: DataPath,
): Promise<number> {
  if (typeof written === "number") return written;
  const quantity = parseQuantity(written);
  if (quantity && (quantity.unit ?? unit) === unit) return quantity.value;
  await loadExpressions();
  return at(path, () => compileFormula(written, unit)(scope.target, scope.platform));
}

/** The values that an axis asks for, before any is rounded. */
export async function askedValues(
  axis: ScanAxis,
  scope: Scope,
  path: DataPath,
): Promise<Float64Array> {
  const { start, stop, points, step, values } = axis;
  const unit = axis.relative === "factor" ? "" : fieldNames(axis)[0]!.unit;
  const read = (written: number | string, ...keys: DataPath): Promise<number> =>
    valueOf(written, unit, scope, [...path, ...keys]);
  if (values && (start ?? stop ?? points ?? step) === undefined) {
    return Float64Array.from(await Promise.all(values.map((each, k) => read(each, "values", k))));
  }
  if (values || start === undefined || stop === undefined || !points === (step === undefined)) {
    refuse(path, "an axis needs either values, or start and stop with one of points and step.");
  }
  const [from, to] = [await read(start, "start"), await read(stop, "stop")];
  if (points) return at([...path, "points"], () => linspace(from, to, points));
  const distance = await read(step!, "step");
  return at([...path, "step"], () => arange(from, to, distance));
}
