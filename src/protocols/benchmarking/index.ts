import type { Protocol } from "../protocol.js";
import { interleavedRb } from "./interleaved-rb.js";
import { filteredRb, standardRb, standardRb2q } from "./standard-rb.js";

export const BENCHMARKING_PROTOCOLS: readonly Protocol[] = [
  standardRb,
  filteredRb,
  standardRb2q,
  interleavedRb,
];
