import type { Unit } from "../base/units.js";
import { MissingParameter, parameterInfo, withChanges } from "../platform/parameters.js";
import type { Platform } from "../platform/platform.js";
import { PendingValue } from "./values.js";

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
function typicalValue(name: string, scale: number): number | undefined {
  const info = parameterInfo(name);
  if (!info || info.holds) return undefined;
  const named = BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  return scale * (named ?? BY_UNIT[info.unit] ?? OTHERWISE);
}

/** A platform that gains a typical value for each parameter that turns out to be missing. */
export class Assumptions {
  readonly assumed: string[] = [];
  /** The parameter for which there was no stand-in. */
  lacking?: string;

  constructor(
    private platform: Platform,
    private readonly scale = 1,
  ) {}

  /** Repeats `work` until it lacks nothing. Undefined where it lacks what cannot be assumed. */
  async attempt<Value>(work: (platform: Platform) => Promise<Value>): Promise<Value | undefined> {
    while (this.lacking === undefined) {
      try {
        return await work(this.platform);
      } catch (error) {
        const missing = error instanceof PendingValue ? error.missing : error;
        if (!(missing instanceof MissingParameter)) throw error;
        this.assume(missing);
      }
    }
    return undefined;
  }

  private assume({ owner, parameter }: MissingParameter): void {
    const to = typicalValue(parameter, this.scale);
    const name = `${parameter} of ${owner.id}`;
    if (to === undefined || this.assumed.includes(name)) {
      this.lacking = name;
      return;
    }
    this.assumed.push(name);
    const parameters = withChanges(this.platform.parameters, [
      { owner, parameter, from: null, to },
    ]);
    this.platform = { ...this.platform, parameters };
  }
}
