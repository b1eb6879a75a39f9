import { fitExponentials, isEquallySpaced } from "../../analysis/esprit.js";
import type { Exponential } from "../../analysis/esprit.js";
import { fitPowerDecay } from "../../analysis/power-decay.js";
import type { PowerDecay, WeightedPoints } from "../../analysis/power-decay.js";
import { quantile, standardDeviation } from "../../analysis/statistics.js";
import { Random } from "../../base/random.js";
import { UnusableData } from "../dataset.js";
import type { Dataset, Tables } from "../dataset.js";
import type { Result, Results } from "../protocol.js";
import type { RbValues } from "./parameters.js";
import { hasSignal, survivalOf } from "./survival.js";
import type { Level, Survival } from "./survival.js";

/** A fit of the data, then the same fit of each resampling of their sequences. */
export interface Bootstrapped<Fit> {
  readonly best: Fit;
  readonly resampled: readonly Fit[];
}

export interface Decay extends Survival, Bootstrapped<PowerDecay> {
  /** Depths less fitted parameters. */
  readonly freedom: number;
  /**
   * Two depths or more have a signal. If not, the fit is only a rough figure of how bad the gates
   * are: it takes a sequence with no gate at all, at depth -1, to survive.
   */
  readonly resolved: boolean;
  /** ESPRIT's terms, where they were asked for and the depths allow them. */
  readonly terms?: Bootstrapped<Exponential[]> & { readonly asymptote: number };
}

/** Gives the error to 5%. */
const RESAMPLINGS = 200;

/** How far readout errors move the asymptote of sequences that all end in the ground state. */
const READOUT_ASYMMETRY = 0.05;

export function fitDecay(dataset: Dataset<RbValues>, tables: Tables = dataset.tables): Decay {
  const { nshots, offset, exponentials = 1 } = dataset.parameters;
  const survival = survivalOf(tables, { target: dataset.target, shots: nshots });
  const { levels, dimension, balanced } = survival;
  const free = offset === "free";
  const freedom = levels.length - (free ? 3 : 2);
  if (freedom < 1) {
    throw new UnusableData(`${levels.length} usable depths are too few for a decay: add more`);
  }
  if (levels.some(({ error }) => !(error > 0))) {
    throw new UnusableData("the sequences of a depth do not scatter at all: check the readout");
  }
  const x = levels.map(({ depth }) => depth);
  const error = levels.map((level) => level.error);
  const prior = { value: 1 / dimension, error: free ? Infinity : balanced ? 0 : READOUT_ASYMMETRY };
  const means = levels.map(({ mean }) => mean);
  const random = new Random(...means);
  const draws = Array.from({ length: RESAMPLINGS }, () =>
    levels.map((level) => resampledMean(level, random)),
  );
  const drawnPrior = (): number => prior.value + (free ? 0 : prior.error * random.normal());
  const resolved = levels.filter((level) => hasSignal(level, dimension)).length >= 2;
  const pointsOf = (y: number[]): WeightedPoints =>
    resolved
      ? { x, y, error }
      : { x: [-1, ...x], y: [1, ...y], error: [READOUT_ASYMMETRY, ...error] };
  const best = fitPowerDecay(pointsOf(means), prior);
  const resampled = draws.map((y) => fitPowerDecay(pointsOf(y), { ...prior, value: drawnPrior() }));
  const decay = { ...survival, best, resampled, freedom, resolved };
  if (exponentials === 1 || !isEquallySpaced(x) || x.length < 2 * exponentials) return decay;

  const asymptote = free ? best.offset : prior.value;
  const split = (y: number[]): Exponential[] =>
    fitExponentials(
      x,
      y.map((value) => value - asymptote),
      exponentials,
    );
  return { ...decay, terms: { asymptote, best: split(means), resampled: draws.map(split) } };
}

/** Resampling n sequences gives too little spread by a known amount, which a normal draw makes up. */
function resampledMean({ survivals, error }: Level, random: Random): number {
  const { length } = survivals;
  let total = 0;
  for (let draw = 0; draw < length; draw++) total += survivals[random.integer(length)]!;
  const variance = (standardDeviation(survivals) ** 2 * (length - 1)) / length ** 2;
  return total / length + Math.sqrt(Math.max(0, error ** 2 - variance)) * random.normal();
}

/** The average fidelity of a gate with this decay. */
export function fidelityOf(decay: number, dimension: number): number {
  return 1 - (1 - decay) * (1 - 1 / dimension);
}

export function estimate<Fit>(fits: Bootstrapped<Fit>, of: (fit: Fit) => number): Result {
  return { value: of(fits.best), error: standardDeviation(fits.resampled.map(of)), unit: "" };
}

/** `fidelity`, and the ends of its confidence interval if a level (percent) is given. */
export function fidelityResults<Fit>(
  fits: Bootstrapped<Fit>,
  of: (fit: Fit) => number,
  level: number | undefined,
): Results {
  const fidelity = estimate(fits, of);
  if (!level) return { fidelity };
  const end = (sign: number): Result => ({
    value: quantile(fits.resampled.map(of), 0.5 + (sign * level) / 200),
    error: 0,
    unit: "",
  });
  return { fidelity, fidelity_low: end(-1), fidelity_high: end(1) };
}

/** `decay_1`, `amplitude_1`, `decay_2`, ..., slowest first. */
export function termResults({ terms }: Decay): Results {
  const entries = terms?.best.flatMap((_, index) =>
    (["decay", "amplitude"] as const).map((name): [string, Result] => [
      `${name}_${index + 1}`,
      estimate(terms, (fit) => fit[index]![name]),
    ]),
  );
  return Object.fromEntries(entries ?? []);
}
