import type { Qubit } from "../../platform/qubit.js";
import type { Table } from "../dataset.js";
import { optional, quantity } from "../parameters.js";
import type { ParameterSet } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion, Protocol } from "../protocol.js";
import { firstOf } from "../shared/criteria.js";
import { played } from "../shared/played.js";
import { centredRange } from "../shared/ranges.js";
import { bestRepeats } from "./confirmation.js";
import { hasOptimum, meritFigure, retryKnobs, tune, tunedResults, tunedUpdates } from "./knobs.js";
import type { Knob, KnobScan, Tuned } from "./knobs.js";
import { BAND, acquirePumpScan, pumpScanOf, servedQubits } from "./pump.js";
import { STALE_THRESHOLD } from "./stale.js";
import { discriminatorUpdates, snrIn } from "./tone-scan.js";

interface PumpKnob extends Knob {
  readonly parameters: ParameterSet;
  readonly values: (parameters: never, qubit: Qubit) => Float64Array;
}

const FREQUENCIES = centredRange("twpa_freq", "Hz", "pump frequency");
const POWERS = centredRange("twpa_pow", "dB", "pump power");

const FREQUENCY: PumpKnob = {
  ...FREQUENCIES,
  columns: ["twpa_freq", "freq"],
  result: "twpa_frequency",
  parameter: "twpa_frequency",
  axis: { label: "Pump frequency", unit: "Hz" },
  values: (parameters, qubit) => FREQUENCIES.values(parameters, () => qubit.need("twpa_frequency")),
};

const POWER: PumpKnob = {
  ...POWERS,
  parameters: {
    ...POWERS.parameters,
    twpa_pow_center: optional(
      quantity("dBm", "Centre of the pump power sweep; the platform's value by default"),
    ),
  },
  columns: ["twpa_pow", "power"],
  result: "twpa_power",
  parameter: "twpa_power",
  axis: { label: "Pump power", unit: "dBm" },
  values: (parameters, qubit) => POWERS.values(parameters, () => qubit.need("twpa_power")),
};

const sharesThePump: Criterion<Tuned> = ({ knobs }, dataset) => {
  if (played(dataset, "leads") === 0) {
    return {
      verdict: "doubtful",
      reason: "the pump is shared: the action's first qubit behind it sets it for all",
      only: knobs.map(({ result }) => result),
    };
  }
  const stale = servedQubits(dataset)
    .filter(({ hasThreshold }) => hasThreshold)
    .map(({ id }) => id);
  if (stale.length === 0) return undefined;
  return { ...STALE_THRESHOLD, reason: `${STALE_THRESHOLD.reason}, on qubit ${stale.join(", ")}` };
};

function pumpScan(name: string, knobs: readonly PumpKnob[]): Protocol {
  const scanOf = pumpScanOf.bind(undefined, knobs);
  const ownScan = (points: Table): KnobScan => ({ knobs, points, merit: snrIn(points) });
  const swept = knobs.map(({ axis }) => axis.label.toLowerCase()).join(" and ");
  return defineProtocol({
    name,
    description: `The amplifier's ${swept} that ${knobs.length > 1 ? "give" : "gives"} the readout tone the best signal-to-noise ratio.`,
    parameters: {
      ...knobs.reduce((all, { parameters }) => ({ ...all, ...parameters }), {}),
      ...BAND,
    },
    acquire: (context) => {
      const settings = knobs.map(
        ({ columns, values }) =>
          [columns[0], values(context.parameters as never, context.qubit)] as const,
      );
      return acquirePumpScan(context, Object.fromEntries(settings), ownScan);
    },
    fit: (dataset) => tune(scanOf(dataset)),
    results: (fit) => tunedResults(fit, "snr", "assignment_fidelity"),
    criteria: [firstOf(hasOptimum, bestRepeats(ownScan), sharesThePump)],
    updates: (_, dataset, fit) => {
      const served = servedQubits(dataset);
      if (served.length === 0)
        return [...tunedUpdates(fit), ...(fit.points.angle ? discriminatorUpdates(fit) : [])];
      return served.flatMap(({ id }) =>
        tunedUpdates(fit).map((update) => ({ ...update, qubit: id })),
      );
    },
    figures: (dataset, fit) => [meritFigure(scanOf(dataset), fit)],
    retry: retryKnobs(scanOf),
  });
}

/** One scan, under each of the names that Qibocal has had for it. */
export const TWPA_PROTOCOLS: readonly Protocol[] = [
  pumpScan("twpa_calibration", [FREQUENCY, POWER]),
  pumpScan("twpa_frequency_power", [FREQUENCY, POWER]),
  pumpScan("twpa_frequency", [FREQUENCY]),
  pumpScan("twpa_frequency_snr", [FREQUENCY]),
  pumpScan("twpa_power", [POWER]),
  pumpScan("twpa_power_snr", [POWER]),
];
