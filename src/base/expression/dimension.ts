import { DIMENSION_NAMES } from "../quantity.js";
import { CYCLES_PER_HZ_NS } from "../units.js";
import type { Unit } from "../units.js";

/** Hz and ns have a power each, so that a plain number beside either is in that unit. */
const BASES = ["ns", "Hz", "V", "dB", "K"] as const;
const [NS, HZ] = [0, 1];

/** The power of each base. Angles are pure numbers. */
export type Dimension = readonly number[];

export function dimensionOf(unit: Unit): Dimension {
  return BASES.map((base) => Number(base === (unit === "dBm" ? "dB" : unit)));
}

export const PURE = dimensionOf("");

export function raised(dimension: Dimension, exponent: number): Dimension {
  return dimension.map((power) => power * exponent);
}

/** The dimension of a product, in which Hz x ns cancel, and the factor that this brings. */
export function product(left: Dimension, right: Dimension): [Dimension, number] {
  const powers = left.map((power, base) => power + right[base]!);
  const [ns, hz] = [powers[NS]!, powers[HZ]!];
  const cancelled = ns * hz > 0 ? Math.sign(ns) * Math.min(Math.abs(ns), Math.abs(hz)) : 0;
  return [powers.with(NS, ns - cancelled).with(HZ, hz - cancelled), CYCLES_PER_HZ_NS ** cancelled];
}

/** What turns one into the other, as 1/ns into Hz; undefined if they measure different things. */
export function conversion(from: Dimension, to: Dimension): number | undefined {
  const [rest, factor] = product(
    from.map((power, base) => power - to[base]!),
    PURE,
  );
  return rest.every((power) => power === 0) ? factor : undefined;
}

export function dimensionName(dimension: Dimension): string {
  const unit = (["", ...BASES] as const).find((base) => conversion(dimension, dimensionOf(base)));
  if (unit !== undefined) return DIMENSION_NAMES[unit];
  const used = BASES.flatMap((base, index) =>
    dimension[index] ? `${base}^${dimension[index]}` : [],
  );
  return `a quantity in ${used.join(" ")}`;
}
