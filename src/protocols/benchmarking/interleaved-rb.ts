import { Random } from "../../base/random.js";
import { GATE_PREFIX, NATIVE_GATES } from "../../platform/pair.js";
import { UnusableData } from "../dataset.js";
import type { Dataset, Tables } from "../dataset.js";
import { choice, withDefault } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import { doubtful, remedy } from "../shared/criteria.js";
import { groupFrom } from "./clifford-file.js";
import { DECAY_CRITERIA, retryBenchmark } from "./criteria.js";
import { estimate, fidelityOf, fidelityResults, fitDecay } from "./decay.js";
import type { Bootstrapped, Decay } from "./decay.js";
import { survivalPlot } from "./figures.js";
import { PAIR_RB_PARAMETERS } from "./parameters.js";
import type { RbValues } from "./parameters.js";
import { measureSurvival } from "./sequences.js";

const CURVES = ["reference", "interleaved"] as const;

interface Interleaved {
  readonly reference?: Decay;
  readonly interleaved: Decay;
  readonly referenceDecay: Bootstrapped<number>;
  /** The gate's own decay: the ratio of the two. */
  readonly gate: Bootstrapped<number>;
}

const DIMENSION = 4;
/** The gate's error must be known to this share of itself, or to ENOUGH_PRECISION. */
const LARGEST_RELATIVE_ERROR = 0.5;
const ENOUGH_PRECISION = 0.002;

const gateFidelity = (decay: number): number => fidelityOf(decay, DIMENSION);

/** Qibocal's data hold only the interleaved sequences, as a table for each depth. */
function curvesOf({ tables }: Dataset<RbValues>): { reference?: Tables; interleaved: Tables } {
  const { reference, interleaved } = tables;
  if (!reference || !interleaved) return { interleaved: tables };
  return { reference: { main: reference }, interleaved: { main: interleaved } };
}

/** The reference that Qibocal keeps with such data: a fidelity per Clifford, and its error. */
function statedReference(
  { parameters, tables }: Dataset<RbValues>,
  draws: number,
): Bootstrapped<number> {
  const [value, error = 0] = [(parameters as { fidelity?: number[] }).fidelity ?? []].flat();
  if (!value) throw new UnusableData("the data have no reference sequences: check the operation");
  // Version 0.1, which keeps every shot, took a pair's fidelity as if it were one qubit's.
  const dimension = Object.values(tables)[0]?.samples ? 2 : DIMENSION;
  const decayOf = (fidelity: number): number => 1 - (1 - fidelity) / (1 - 1 / dimension);
  const random = new Random(value);
  const resampled = Array.from({ length: draws }, () => decayOf(value + error * random.normal()));
  return { best: decayOf(value), resampled };
}

function fit(dataset: Dataset<RbValues>): Interleaved {
  const curves = curvesOf(dataset);
  const interleaved = fitDecay(dataset, curves.interleaved);
  const reference = curves.reference && fitDecay(dataset, curves.reference);
  const referenceDecay = reference
    ? { best: reference.best.decay, resampled: reference.resampled.map(({ decay }) => decay) }
    : statedReference(dataset, interleaved.resampled.length);
  // With no reference to divide by, all of the decay is laid on the gate.
  const ratio = (decay: number, other: number): number =>
    reference?.resolved === false ? decay : decay / other;
  const gate = {
    best: ratio(interleaved.best.decay, referenceDecay.best),
    resampled: interleaved.resampled.map(({ decay }, draw) =>
      ratio(decay, referenceDecay.resampled[draw]!),
    ),
  };
  return { reference, interleaved, referenceDecay, gate };
}

const eachCurveDecays = DECAY_CRITERIA.flatMap((criterion) =>
  CURVES.map((name): Criterion<Interleaved, RbValues> => (fit, dataset) => {
    const finding = fit[name] && criterion(fit[name], dataset);
    return finding && { ...finding, reason: `${name} sequences: ${finding.reason}` };
  }),
);

const gateIsResolved: Criterion<Interleaved> = ({ gate }) => {
  const { value, error } = estimate(gate, gateFidelity);
  const allowed = Math.max(LARGEST_RELATIVE_ERROR * (1 - value), ENOUGH_PRECISION);
  if (value <= 1 && error < allowed) return undefined;
  return doubtful(
    "the gate's error is lost in the scatter of the two decays: raise niter",
    remedy("refine", 3),
  );
};

export const interleavedRb = defineProtocol({
  name: "standard_rb_2q_inter",
  description: "Fidelity of one two-qubit gate, from sequences with and without it.",
  target: "pair",
  parameters: {
    ...PAIR_RB_PARAMETERS,
    interleave: withDefault(choice(NATIVE_GATES, "The gate to play after each Clifford"), "CZ"),
  },
  acquire: (context) => {
    const group = groupFrom(context.parameters.cliffords);
    const interleaved = { group, interleaved: context.parameters.interleave };
    return measureSurvival(context, { reference: { group }, interleaved });
  },
  fit,
  results: ({ gate, referenceDecay, interleaved }, { parameters }) => ({
    ...fidelityResults(gate, gateFidelity, parameters.uncertainties),
    clifford_fidelity: estimate(referenceDecay, gateFidelity),
    reference_decay: estimate(referenceDecay, (decay) => decay),
    interleaved_decay: estimate(interleaved, ({ decay }) => decay),
  }),
  criteria: [...eachCurveDecays, gateIsResolved],
  updates: (results, { parameters: { interleave = "CZ" } }) =>
    copied(results, {
      [`${GATE_PREFIX[interleave]}_fidelity`]: "fidelity",
      rb_fidelity: "clifford_fidelity",
    }),
  figures: (dataset, found) => {
    const curves = CURVES.flatMap((name) => {
      const tables = curvesOf(dataset)[name];
      return tables ? { name, tables, fit: found?.[name] } : [];
    });
    return [survivalPlot(dataset, curves)];
  },
  retry: retryBenchmark,
});
