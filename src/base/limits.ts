/** Bounds on what a user's input may cost, all well above real use. docs/formats.md lists them. */
export const LIMITS = {
  /** Points in one sweep of one target. */
  sweepPoints: 2_000_000,
  /** Numbers that one sweep of one target returns: points x kept shots x trace samples. */
  returnedValues: 50_000_000,
  /** Points x shots of one sweep, averaged or not. */
  playedShots: 10_000_000_000,
} as const;
