import type { DataPath, InputError, Problem } from "../base/errors.js";
import type { PlannedAction, PlannedCheck } from "./plan.js";

const NUMBER = /-?\d+(?:\.\d+)?(?:e[-+]?\d+)?/g;

/** Puts each problem of a rehearsal at its parameter's line, or else at its action's. */
export function blame(
  error: InputError,
  parameters: Readonly<Record<string, unknown>>,
  { placeOf }: PlannedAction | PlannedCheck,
  action: PlannedAction,
): Problem[] {
  return error.problems.map(({ message, place, path = suspect(message, parameters) }) => ({
    message: `${action.id}: ${message}`,
    place: place ?? (path && placeOf?.(path)) ?? action.place,
  }));
}

/** What a refusal is about, and the parameters that set it. */
const TOPICS: readonly (readonly [message: RegExp, parameter: RegExp])[] = [
  [/sweep has|has no points/, /step|points/],
  [/points x/, /nshots/],
  [/full scale/, /amp/],
  [/bias/, /bias/],
];

/** The one parameter that holds the first number in the message, or that its topic points to. */
function suspect(message: string, parameters: object): DataPath | undefined {
  const numeric = Object.entries(parameters).filter(
    (entry): entry is [string, number] => typeof entry[1] === "number",
  );
  const topic = TOPICS.find(([about]) => about.test(message))?.[1];
  if (topic) {
    const related = numeric.filter(([name]) => topic.test(name));
    const largest = related.sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]))[0];
    const isClear = related.length === 1 || !topic.test("step");
    return largest && isClear ? [largest[0]] : undefined;
  }
  const quoted = Number(message.replace(/^.*?: /, "").match(NUMBER)?.[0]);
  const holders = numeric.filter(([, value]) => value === quoted && value !== 0);
  return holders.length === 1 ? [holders[0]![0]] : undefined;
}
