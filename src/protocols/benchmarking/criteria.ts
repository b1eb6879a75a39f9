import { median } from "../../analysis/statistics.js";
import { LIMITS } from "../../base/limits.js";
import type { Dataset } from "../dataset.js";
import type { Criterion, Remedy } from "../protocol.js";
import { bad, doubtful, percent, remedy } from "../shared/criteria.js";
import { estimate } from "./decay.js";
import type { Decay } from "./decay.js";
import { depthsOf } from "./parameters.js";
import type { RbValues } from "./parameters.js";
import { hasSignal } from "./survival.js";

type DecayCriterion = Criterion<Decay, RbValues>;

/** Standard errors by which some depth must stand above the fully mixed state. */
const SIGNIFICANCE = 5;
/** With fewer, the scatter between sequences is itself unknown. */
const FEWEST_SEQUENCES = 4;
/** An error per Clifford known worse than this is a bound, not a measurement. */
const LARGEST_RELATIVE_ERROR = 0.3;
/** A decay that the data follow for less than this share is a slope that any drift could make. */
const LEAST_DECAYED = 0.03;
/** Chi-squared may exceed its mean by this many of its deviations: the errors are estimates too. */
const MISFIT_DEVIATIONS = 8;
/** A misfit below this share of the amplitude does not move the fidelity enough to matter. */
const HARMLESS_MISFIT = 0.02;
/** The survival at depth 0 is a probability; this much is left for the fit's noise. */
const HIGHEST_START = 1.1;

const decayedShare = ({ best, levels }: Decay): number =>
  1 - best.decay ** (levels.at(-1)!.depth - levels[0]!.depth);

const survives: DecayCriterion = ({ levels, dimension }) => {
  const clear = levels.filter(({ mean, error }) => mean - 1 / dimension > SIGNIFICANCE * error);
  if (clear.some((level) => hasSignal(level, dimension))) return undefined;
  return bad("no depth survives better than chance: calibrate the gates and the readout first");
};

const followsOneDecay: DecayCriterion = ({ best, freedom, levels }) => {
  const allowed = freedom + MISFIT_DEVIATIONS * Math.sqrt(2 * freedom);
  const misfit = Math.sqrt(best.chiSquared / freedom) * median(levels.map(({ error }) => error));
  if (best.chiSquared < allowed || misfit < HARMLESS_MISFIT * best.amplitude) return undefined;
  return bad(
    "the survival is not one exponential: look for leakage or drift, " +
      "or split it with `exponentials: 2`",
    remedy("refine", 2),
  );
};

const hasEnoughSequences: DecayCriterion = ({ levels }) => {
  const sequences = median(levels.map(({ survivals }) => survivals.length));
  if (sequences >= FEWEST_SEQUENCES) return undefined;
  return doubtful(
    `${sequences} usable sequences at a depth do not average over the group: raise niter`,
    remedy("refine", 4),
  );
};

const decaysInWindow: DecayCriterion = (fit) => {
  if (decayedShare(fit) >= LEAST_DECAYED) return undefined;
  return doubtful(
    `the survival hardly decays by depth ${fit.levels.at(-1)!.depth}: use longer sequences`,
    remedy("widen", 8),
  );
};

const isResolved: DecayCriterion = ({ best, resolved }) => {
  if (resolved && best.amplitude + best.offset < HIGHEST_START) return undefined;
  return doubtful(
    "the decay is over within the first depths: use shorter sequences, or better gates",
    remedy("narrow", 4),
  );
};

const isPrecise: DecayCriterion = (fit) => {
  const loss = estimate(fit, ({ decay }) => 1 - decay);
  const decayed = decayedShare(fit);
  if (loss.error < LARGEST_RELATIVE_ERROR * loss.value || decayed < LEAST_DECAYED) return undefined;
  const short = decayed < 0.5;
  return doubtful(
    `the error per Clifford is known to only ${percent(loss.error / loss.value)}: ` +
      (short ? "use longer sequences" : "raise niter"),
    remedy(short ? "widen" : "refine", 4),
  );
};

const splitsAsAsked: DecayCriterion = ({ terms }, { parameters: { exponentials = 1 } }) => {
  if (exponentials === 1 || terms) return undefined;
  return doubtful(
    `${exponentials} exponentials need ${2 * exponentials} or more equally spaced depths`,
  );
};

export const DECAY_CRITERIA: readonly DecayCriterion[] = [
  survives,
  followsOneDecay,
  hasEnoughSequences,
  decaysInWindow,
  isResolved,
  isPrecise,
  splitsAsAsked,
];

/** To refine a benchmark is to draw more sequences. */
export function retryBenchmark(
  remedy: Remedy,
  { parameters: { depths, niter } }: Dataset<RbValues>,
): Partial<RbValues> | undefined {
  if (!depths || !niter) return undefined;
  if (remedy.action === "refine") return { niter: Math.ceil(niter * remedy.factor) };
  if (remedy.action !== "widen" && remedy.action !== "narrow") return undefined;
  const scale = remedy.action === "widen" ? remedy.factor : 1 / remedy.factor;
  const scaled = depthsOf(depths).map((depth) =>
    Math.min(LIMITS.cliffordDepth, Math.ceil(depth * scale)),
  );
  return { depths: depthsOf(scaled) };
}
