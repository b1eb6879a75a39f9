/** Bounds on what a user's input may cost, all well above real use. docs/formats.md lists them. */
export const LIMITS = {
  /** Points in one sweep of one target. */
  sweepPoints: 2_000_000,
  /** Numbers that one sweep of one target returns: points x kept shots x trace samples. */
  returnedValues: 50_000_000,
  /** Points x shots of one sweep, averaged or not. */
  playedShots: 10_000_000_000,
  /** Steps in one shot of a scan, repeats included. */
  shotSteps: 1_000_000,
  /** Samples in one pulse that is not a square. */
  pulseSamples: 4_000_000,
  /** Cliffords in one benchmarking sequence: far past the coherence of any qubit. */
  cliffordDepth: 100_000,
  /** Cliffords in all the sequences of one target. */
  cliffords: 20_000_000,
  /** Bytes in a JSON or CSV file. */
  textBytes: 128 * 2 ** 20,
  /** Bytes in a YAML file, which is far slower to read. */
  yamlBytes: 4 * 2 ** 20,
  /** Lists and mappings inside each other, in YAML or JSON. */
  nesting: 64,
  /** Values that the aliases of one YAML file may stand for, all told. */
  aliasedValues: 1_000_000,
  /** Characters in one expression. It has no loops, so this bounds its cost. */
  expressionSize: 2000,
  /** Qubits on one platform. */
  qubits: 10_000,
  /** Further attempts at one action. */
  retries: 100,
  /** Bytes of one .npz file, packed, unpacked and as float64 columns. */
  unpackedBytes: 2 ** 30,
} as const;
