/** A number in the stored unit, or text such as `"10 us"` or `"2 * t2"`. */
export type Quantity = number | string;

/**
 * The parameters of each built-in operation. In the published declarations this file is replaced
 * by one made from the protocols' own schemas (scripts/operation-types.ts).
 */
export type Operations = Record<string, Readonly<Record<string, unknown>>>;
