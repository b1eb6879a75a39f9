import type { Dataset } from "../dataset.js";
import { UnusableData } from "../dataset.js";
import type { Figure } from "../figures.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Results } from "../protocol.js";
import { groupFrom } from "./clifford-file.js";
import { DECAY_CRITERIA, retryBenchmark } from "./criteria.js";
import { estimate, fidelityOf, fidelityResults, fitDecay, termResults } from "./decay.js";
import type { Decay } from "./decay.js";
import { survivalPlot } from "./figures.js";
import { pulsesPerClifford, QUBIT_GROUP } from "./groups.js";
import type { CliffordGroup } from "./groups.js";
import { PAIR_RB_PARAMETERS, RB_PARAMETERS } from "./parameters.js";
import type { RbValues } from "./parameters.js";
import { measureSurvival } from "./sequences.js";

function resultsOf(fit: Decay, dataset: Dataset<RbValues>, group: CliffordGroup): Results {
  // Qibocal's data come with the pulse count of its own decomposition.
  const { npulses_per_clifford } = dataset.parameters as { npulses_per_clifford?: number };
  const pulses = npulses_per_clifford ?? pulsesPerClifford(group);
  const fidelity = ({ decay }: Decay["best"]): number => fidelityOf(decay, fit.dimension);
  return {
    ...fidelityResults(fit, fidelity, dataset.parameters.uncertainties),
    pulse_fidelity: estimate(fit, (each) => 1 - (1 - fidelity(each)) / pulses),
    pulses_per_clifford: { value: pulses, error: 0, unit: "" },
    decay: estimate(fit, ({ decay }) => decay),
    ...termResults(fit),
  };
}

const ONE_DECAY = {
  fit: (dataset: Dataset<RbValues>) => fitDecay(dataset),
  criteria: DECAY_CRITERIA,
  updates: (results: Results) => copied(results, { rb_fidelity: "fidelity" }),
  figures: (dataset: Dataset<RbValues>, fit: Decay | undefined): Figure[] => [
    survivalPlot(dataset, [{ name: "Survival", tables: dataset.tables, fit }]),
  ],
  retry: retryBenchmark,
};

export const standardRb = defineProtocol({
  name: "standard_rb",
  description: "Fidelity per Clifford, from random sequences that end with their inverse.",
  parameters: RB_PARAMETERS,
  ...ONE_DECAY,
  acquire: (context) => measureSurvival(context, { main: { group: QUBIT_GROUP } }),
  results: (fit, dataset) => resultsOf(fit, dataset, QUBIT_GROUP),
});

export const filteredRb = defineProtocol({
  name: "filtered_rb",
  description: "Fidelity per Clifford, from random sequences with no inverse.",
  parameters: RB_PARAMETERS,
  ...ONE_DECAY,
  acquire: (context) => measureSurvival(context, { main: { group: QUBIT_GROUP, filtered: true } }),
  fit: (dataset) => {
    if (dataset.tables.main?.ideal) return fitDecay(dataset);
    throw new UnusableData("the data lack each sequence's ideal outcome: measure them with qcal");
  },
  results: (fit, dataset) => resultsOf(fit, dataset, QUBIT_GROUP),
});

export const standardRb2q = defineProtocol({
  name: "standard_rb_2q",
  description: "Fidelity per two-qubit Clifford, played with the pair's CZ.",
  target: "pair",
  parameters: PAIR_RB_PARAMETERS,
  ...ONE_DECAY,
  acquire: (context) =>
    measureSurvival(context, { main: { group: groupFrom(context.parameters.cliffords) } }),
  results: (fit, dataset) => resultsOf(fit, dataset, groupFrom(dataset.parameters.cliffords)),
});
