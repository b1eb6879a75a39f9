import { GATE_PREFIX, NATIVE_GATES } from "../../platform/pair.js";
import { table } from "../dataset.js";
import type { Dataset, Tables } from "../dataset.js";
import { choice, withDefault } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import { groupFrom } from "./clifford-file.js";
import { DECAY_CRITERIA, retryBenchmark } from "./criteria.js";
import { estimate, fidelityOf, fidelityResults, fitDecay } from "./decay.js";
import type { Bootstrapped, Decay } from "./decay.js";
import { survivalPlot } from "./figures.js";
import { PAIR_RB_PARAMETERS } from "./parameters.js";
import type { RbValues } from "./parameters.js";
import { measureSurvival } from "./sequences.js";

const CURVES = ["reference", "interleaved"] as const;
type CurveName = (typeof CURVES)[number];

interface Interleaved extends Record<CurveName, Decay> {
  /** The gate's own decay: the ratio of the two. */
  readonly gate: Bootstrapped<number>;
}

const DIMENSION = 4;
/** The gate's error must be known to this share of itself, or to ENOUGH_PRECISION. */
const LARGEST_RELATIVE_ERROR = 0.5;
const ENOUGH_PRECISION = 0.002;

const gateFidelity = (decay: number): number => fidelityOf(decay, DIMENSION);
const tablesOf = (dataset: Dataset<RbValues>, name: CurveName): Tables => ({
  main: table(dataset, name),
});

const eachCurveDecays = DECAY_CRITERIA.flatMap((criterion) =>
  CURVES.map((name): Criterion<Interleaved, RbValues> => (fit, dataset) => {
    const finding = criterion(fit[name], dataset);
    return finding && { ...finding, reason: `${name} sequences: ${finding.reason}` };
  }),
);

const gateIsResolved: Criterion<Interleaved> = ({ gate }) => {
  const { value, error } = estimate(gate, gateFidelity);
  const allowed = Math.max(LARGEST_RELATIVE_ERROR * (1 - value), ENOUGH_PRECISION);
  if (value <= 1 && error < allowed) return undefined;
  return {
    verdict: "doubtful",
    reason: "the gate's error is lost in the scatter of the two decays: raise niter",
    remedy: { action: "refine", factor: 3 },
  };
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
  fit: (dataset: Dataset<RbValues>): Interleaved => {
    const reference = fitDecay(dataset, tablesOf(dataset, "reference"));
    const interleaved = fitDecay(dataset, tablesOf(dataset, "interleaved"));
    const resampled = interleaved.resampled.map(
      ({ decay }, index) => decay / reference.resampled[index]!.decay,
    );
    const best = interleaved.best.decay / reference.best.decay;
    return { reference, interleaved, gate: { best, resampled } };
  },
  results: ({ gate, reference, interleaved }, { parameters }) => ({
    ...fidelityResults(gate, gateFidelity, parameters.uncertainties),
    clifford_fidelity: estimate(reference, ({ decay }) => gateFidelity(decay)),
    reference_decay: estimate(reference, ({ decay }) => decay),
    interleaved_decay: estimate(interleaved, ({ decay }) => decay),
  }),
  criteria: [...eachCurveDecays, gateIsResolved],
  updates: (results, { parameters: { interleave = "CZ" } }) =>
    copied(results, {
      [`${GATE_PREFIX[interleave]}_fidelity`]: "fidelity",
      rb_fidelity: "clifford_fidelity",
    }),
  figures: (dataset, fit) => [
    survivalPlot(
      dataset,
      CURVES.map((name) => ({ name, tables: tablesOf(dataset, name), fit: fit?.[name] })),
    ),
  ],
  retry: retryBenchmark,
});
