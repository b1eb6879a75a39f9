import { InputError } from "../base/errors.js";
import type { Place } from "../base/errors.js";
import type { JsonSchema } from "../base/json-schema.js";
import { writtenUnit } from "../base/quantity.js";
import { didYouMean } from "../base/suggest.js";
import type { Unit } from "../base/units.js";
import { isMapping } from "../files/document.js";
import { entriesOf } from "./dialects/translation.js";
import { unitOfName } from "../platform/formula.js";
import { parameterInfo } from "../platform/parameters.js";
import type { Expectations, PlannedAction, Resolver } from "./plan.js";
import type { Spot } from "./spot.js";
import { readValues } from "./values.js";
import type { Surroundings } from "./values.js";

/** Results that are not named after a parameter of the platform. */
const RESULT_UNITS = new Map<string, Unit>([
  ["frequency", "Hz"],
  ["length", "ns"],
  ["fidelity", ""],
]);

export function expectationSchema(unit: Unit): JsonSchema {
  const bound = { type: "number", unit };
  return { type: "object", properties: { min: bound, max: bound }, additionalProperties: false };
}

/** A result's unit is known for sure only after the fit, so an unknown name takes its bounds' unit. */
function unitOfResult(name: string, bounds: Spot): Unit {
  const known = RESULT_UNITS.get(name) ?? unitOfName(name);
  if (known !== undefined) return known;
  const texts = [bounds.at("min").value, bounds.at("max").value].join(" ");
  const words = texts.match(/[\p{L}°][\p{L}\d_]*/gu) ?? [];
  return words.map((word) => writtenUnit(word)?.unit ?? unitOfName(word)).find(Boolean) ?? "";
}

export async function readExpectations(
  expect: Spot,
  around: Surroundings,
): Promise<Resolver<Expectations>> {
  const resolvers = new Map<string, Resolver<Expectations[string]>>();
  for (const [name, spot] of entriesOf(expect)) {
    if (!isMapping(spot.value) || spot.keys().length === 0) {
      spot.refuse(`expect.${name} must give a min, a max or both, as { min: 10 us }.`);
      continue;
    }
    const schema = expectationSchema(unitOfResult(name, spot));
    const written = { spot, entries: entriesOf(spot), schema, subject: `expect.${name}` };
    const { resolve, constants } = await readValues(written, around);
    if (Number(constants.min) > Number(constants.max)) {
      spot.refuse(`expect.${name} has its min above its max. Swap them.`);
    }
    resolvers.set(name, resolve);
  }
  return (target, platform) =>
    Object.fromEntries([...resolvers].map(([name, resolve]) => [name, resolve(target, platform)]));
}

export function placesOfExpected(expect: Spot): Map<string, Place> {
  return new Map([...entriesOf(expect)].map(([name, spot]) => [name, spot.place("key")]));
}

/**
 * Refuses expected names that are slips for one of the action's results. Other unknown names pass,
 * since some results appear only when the data determine them.
 */
export function refuseMisspeltResults(action: PlannedAction, results: readonly string[]): void {
  const problems = [...(action.expected ?? [])].flatMap(([name, place]) => {
    const hint = results.includes(name) || parameterInfo(name) ? "" : didYouMean(name, results);
    return hint
      ? [{ message: `${action.operation.name} has no result "${name}".${hint}`, place }]
      : [];
  });
  if (problems.length > 0) throw new InputError(problems);
}
