import type { DecayFit } from "../../analysis/decay.js";
import type { OscillationFit } from "../../analysis/oscillation.js";
import { copied, defineProtocol } from "../protocol.js";
import { hasNoRival } from "../shared/criteria.js";
import type { Measured } from "../shared/response.js";
import {
  DECAY_PARAMETERS,
  DELAY_BETWEEN_PULSES,
  WAIT_COLUMN,
  decayCriteria,
  fitDephasing,
  readOf,
} from "./decay.js";
import {
  acquireFringes,
  fitFringes,
  fringePlot,
  holdsItsFrequency,
  sweepDelays,
} from "./fringes.js";
import { toPrecision } from "./precision.js";
import { dephasingTime, restsBeforeDephasing } from "./rest.js";

/** A few kHz of detuning look like a faster decay. The shifted sweep tells them apart. */
function fitT2(
  measured: Measured,
): DecayFit & Partial<Pick<OscillationFit, "frequency" | "phase" | "rival" | "isContradicted">> {
  return measured.tables.shifted
    ? fitFringes(measured, { searchesAliases: false })
    : fitDephasing(measured);
}

export const t2 = defineProtocol({
  name: "t2",
  description: "Dephasing: a Ramsey experiment with no detuning.",
  variants: ["signal", "sequences"],
  parameters: { ...DELAY_BETWEEN_PULSES.parameters, ...DECAY_PARAMETERS },
  axis: WAIT_COLUMN,
  acquire: async (context) => {
    const read = readOf(context);
    const tables = await acquireFringes(
      context,
      DELAY_BETWEEN_PULSES.values(context.parameters),
      0,
      read,
    );
    return toPrecision(context, {
      tables,
      fit: fitT2,
      sweep: (waits) => sweepDelays(context, waits, 0, read),
    });
  },
  fit: fitT2,
  results: (fit, dataset) => ({ t2: dephasingTime(fit, dataset) }),
  criteria: [...decayCriteria("T2"), hasNoRival, holdsItsFrequency, restsBeforeDephasing],
  updates: (results) => copied(results, { t2: "t2" }),
  figures: (dataset, fit) => [fringePlot(dataset, fit)],
  retry: DELAY_BETWEEN_PULSES.retry,
});
