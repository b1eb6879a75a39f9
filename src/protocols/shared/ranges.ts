import { Random } from "../../base/random.js";
import type { Unit } from "../../base/units.js";
import { arange } from "../../pulses/sweep.js";
import type { Numbers } from "../figures.js";
import { NOT_NEGATIVE, POSITIVE, optional, quantity } from "../parameters.js";
import type { Parameter } from "../parameters.js";
import type { Remedy } from "../protocol.js";

/** One swept axis: its runcard parameters, its values, and how a retry changes it. */
export interface Range<Name extends string> {
  readonly parameters: Readonly<Record<Name, Parameter<number>>>;
  readonly values: (parameters: Readonly<Record<Name, number>>) => Float64Array;
  readonly retry: (
    remedy: Remedy,
    dataset: { readonly parameters: Partial<Record<Name, number>> },
  ) => Partial<Record<Name, number>> | undefined;
}

/** A retry that widens a sweep keeps the step up to this many points, then enlarges it. */
const MAX_RETRY_POINTS = 2000;

/** From a first value up to, but not including, a last: `range(["min_amp", "max_amp", "step_amp"], ...)`. */
export function range<const Name extends string>(
  names: readonly [start: Name, end: Name, step: Name],
  unit: Unit,
  what: string,
  limit = Infinity,
): Range<Name> {
  const [startName, endName, stepName] = names;
  const isTime = unit === "ns";
  const named = <Value>(start: Value, end: Value, step: Value): Record<Name, Value> =>
    ({ [startName]: start, [endName]: end, [stepName]: step }) as Record<Name, Value>;
  return {
    parameters: named(
      quantity(unit, `First ${what}`, isTime ? NOT_NEGATIVE : {}),
      quantity(unit, `End of the ${what} sweep, not included`, isTime ? POSITIVE : {}),
      quantity(unit, `Step in ${what}`, isTime ? POSITIVE : {}),
    ),
    values: (parameters) =>
      arange(parameters[startName], parameters[endName], parameters[stepName]),
    retry: (remedy, { parameters }) => {
      const [start, end, step] = names.map((name) => parameters[name]) as [number, number, number];
      const span = end - start;
      const stretched = (factor: number): Record<Name, number> => {
        // A sweep across zero grows on both sides; any other keeps its start.
        const from = start * end < 0 ? Math.max(-limit, start * factor) : start;
        const to = Math.max(-limit, Math.min(limit, from + span * factor));
        return named(from, to, (step * (to - from)) / span);
      };
      switch (remedy.action) {
        case "widen":
          return stretched(remedy.factor);
        case "narrow":
          return stretched(1 / remedy.factor);
        case "refine":
          return named(start, end, step / remedy.factor);
        case "recentre": {
          const from = Math.max(start < 0 ? -limit : 0, remedy.centre - span / 2);
          return named(from, Math.min(limit, from + span), step);
        }
        default:
          return undefined;
      }
    },
  };
}

/** `<prefix>_start`, `<prefix>_end` and `<prefix>_step`. */
export function prefixedRange<const Prefix extends string>(
  prefix: Prefix,
  unit: Unit,
  what: string,
): Range<`${Prefix}_${"start" | "end" | "step"}`> {
  return range([`${prefix}_start`, `${prefix}_end`, `${prefix}_step`], unit, what);
}

type Centred<Prefix extends string> = Record<`${Prefix}_${"width" | "step"}`, number> &
  Record<`${Prefix}_center`, number | undefined>;

/** A swept axis around a value that the platform holds. */
export interface CentredRange<Prefix extends string> {
  readonly parameters: {
    readonly [Name in keyof Centred<Prefix>]: Parameter<Centred<Prefix>[Name]>;
  };
  readonly values: (
    parameters: Readonly<Centred<Prefix>>,
    calibrated: () => number,
  ) => Float64Array;
  readonly retry: (
    remedy: Remedy,
    dataset: { readonly parameters: Partial<Centred<Prefix>> },
  ) => Partial<Centred<Prefix>> | undefined;
}

/** `<prefix>_width` and `<prefix>_step`, around `<prefix>_center` or else the calibrated value. */
export function centredRange<const Prefix extends string>(
  prefix: Prefix,
  unit: Unit,
  what: string,
): CentredRange<Prefix> {
  const [widthName, stepName, centreName] = ["width", "step", "center"].map(
    (part) => `${prefix}_${part}`,
  ) as [string, string, string];
  type Read = Record<string, number | undefined>;
  const changes = (remedy: Remedy, width: number, step: number): Read | undefined => {
    switch (remedy.action) {
      case "widen":
        return {
          [widthName]: width * remedy.factor,
          [stepName]: Math.max(step, (width * remedy.factor) / MAX_RETRY_POINTS),
        };
      case "narrow":
        return { [widthName]: width / remedy.factor, [stepName]: step / remedy.factor };
      case "refine":
        return { [stepName]: step / remedy.factor };
      case "recentre":
        return { [centreName]: remedy.centre };
      default:
        return undefined;
    }
  };
  return {
    parameters: {
      [widthName]: quantity(unit, `Whole width of the ${what} sweep`, POSITIVE),
      [stepName]: quantity(unit, `Step in ${what}`, POSITIVE),
      [centreName]: optional(
        quantity(unit, `Centre of the ${what} sweep; the platform's value by default`),
      ),
    } as CentredRange<Prefix>["parameters"],
    values: (parameters, calibrated) => {
      const { [widthName]: width, [stepName]: step, [centreName]: written } = parameters as Read;
      const centre = written ?? calibrated();
      return arange(-width! / 2, width! / 2, step!).map((offset) => centre + offset);
    },
    retry: (remedy, { parameters }) =>
      changes(remedy, (parameters as Read)[widthName]!, (parameters as Read)[stepName]!) as
        Partial<Centred<Prefix>> | undefined,
  };
}

export const FREQUENCY_RANGE = centredRange("freq", "Hz", "frequency");

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Numbers between 0 and 1 that never repeat and leave no large gap. */
export function evenlyScattered(index: number): number {
  return ((index + 1) * GOLDEN) % 1;
}

/** Evenly scattered shares line up again at the 13th, 21st, 34th ... alias. A jitter stops that. */
const JITTER = 0.2;

/**
 * `count` values over the sweep, each off its grid by a different share of a step. An even grid
 * cannot tell a frequency from its aliases, and these points can. They lean towards the start,
 * where a decaying signal is strongest.
 */
export function staggered(sweep: Numbers, count: number): Float64Array {
  const gaps = sweep.length - 1;
  if (gaps < 1) return Float64Array.from(sweep);
  const random = new Random("staggered");
  return Float64Array.from({ length: count }, (_, index) => {
    const gap = Math.floor(gaps * (index / count) ** 1.5);
    const share = (evenlyScattered(index) + JITTER * random.uniform()) % 1;
    return sweep[gap]! + share * (sweep[gap + 1]! - sweep[gap]!);
  }).sort();
}
