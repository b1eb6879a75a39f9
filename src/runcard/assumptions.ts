import type { Unit } from "../base/units.js";
import { parameterInfo } from "../platform/parameters.js";

/** Those of an ordinary transmon. The first name that matches wins. */
const BY_NAME: readonly (readonly [RegExp, number])[] = [
  [/^t1$/, 40_000],
  [/^t2/, 25_000],
  [/^(readout|acquisition)_duration$/, 1000],
  [/frequency/, 5e9],
  [/^anharmonicity$/, -250e6],
];

const BY_UNIT: Partial<Record<Unit, number>> = { ns: 40, Hz: 1e6 };

/** A modest amplitude, bias or angle. */
const OTHERWISE = 0.1;

/** A stand-in, for rehearsal alone, for a number that is not measured yet. */
export function typicalValue(name: string, scale: number): number | undefined {
  const info = parameterInfo(name);
  if (!info || info.holds) return undefined;
  const named = BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  return scale * (named ?? BY_UNIT[info.unit] ?? OTHERWISE);
}
