import { UnusableData, believed } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { count, withDefault } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import { checkParameters } from "../shared/checks.js";
import { acquireReferences, piPulseShows, referencedResponse } from "../shared/references.js";
import type { Levels } from "../shared/references.js";
import { PROBABILITY } from "../shared/response.js";

/** They resolve half a percent of fidelity. */
const SHOTS = 1000;

function levelsOf({ tables, parameters }: Dataset<{ nshots?: number }>): Levels {
  return referencedResponse({ tables: { ...tables, main: tables.ground! }, parameters }, "repeat")
    .levels!;
}

export const checkReadout = defineProtocol({
  name: "check_readout",
  description: "Two points that tell whether the threshold still tells 0 from 1 as well as it did.",
  parameters: {
    ...checkParameters("", "change of assignment fidelity", 0.02),
    nshots: withDefault(count("Repetitions of each state"), SHOTS),
  },
  watches: "threshold",
  acquire: (context) => acquireReferences(context, "repeat"),
  fit: (dataset) => ({ levels: levelsOf(dataset) }),
  results: ({ levels: { swing } }, dataset) => {
    const before = believed(dataset).assignment_fidelity;
    if (before === undefined) throw new UnusableData("the readout has never been classified");
    const [value, error] = [(1 + swing.value) / 2, swing.error / 2];
    return {
      deviation: { value: value - before, error, unit: "" },
      assignment_fidelity: { value, error, unit: "" },
    };
  },
  criteria: [piPulseShows],
  updates: () => [],
  figures: ({ tables: { ground, excited } }) => [
    {
      kind: "plot",
      x: { label: "Prepared state", unit: "", ticks: ["0", "1"] },
      y: PROBABILITY,
      series: [
        {
          name: "data",
          style: "bars",
          x: [0, 1],
          y: [ground!.prob![0]!, excited!.prob![0]!],
          error: [ground!.error![0]!, excited!.error![0]!],
        },
      ],
    },
  ],
});
