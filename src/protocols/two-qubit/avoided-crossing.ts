import { fitLine, LORENTZIAN } from "../../analysis/lines.js";
import { windowOf } from "../../analysis/points.js";
import { goldenMinimum } from "../../analysis/power-decay.js";
import type { Estimate } from "../../analysis/statistics.js";
import type { Arch } from "../../analysis/transmon.js";
import { frequency12 } from "../../platform/channel-settings.js";
import { Pair } from "../../platform/pair.js";
import { targetOf } from "../../platform/platform.js";
import { linspace } from "../../pulses/sweep.js";
import { UnusableData } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { LINE_CRITERIA, TONE } from "../drive/qubit-spectroscopy.js";
import { qubitTunes } from "../flux/arches.js";
import { QUBIT_PROBE } from "../flux/probes.js";
import type { ToneValues } from "../flux/probes.js";
import { QUBIT_MAP_PARAMETERS } from "../flux/qubit-flux.js";
import { fitArch, mapOf } from "../flux/ridges.js";
import { biasesOf, parkedBias, retryMap } from "../flux/sweeps.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import { biasMap, MAP_PARAMETERS } from "../shared/bias-map.js";
import { doubtful, firstOf, followsModel, relativeErrorBelow, remedy } from "../shared/criteria.js";
import { linePlot, MIN_LINE_POINTS } from "../shared/lines.js";
import { played, playedTable } from "../shared/played.js";
import { FREQUENCY_RANGE } from "../shared/ranges.js";
import { atLeast, response } from "../shared/response.js";
import type { Response } from "../shared/response.js";

type Data = Dataset<ToneValues>;

const GATES = ["cz", "iswap"] as const;

/** `reach` is in V from the top of the arch: to where 11 meets 20, and to where 10 meets 01. */
type Crossings = Arch & { readonly reach: Record<(typeof GATES)[number], Estimate> };

/** Further out than this many times the sweep's own reach, the arch's shape is a guess. */
const MAX_EXTRAPOLATION = 3;
const MAX_ERROR = 0.03;
/** Hz; an arch that comes no nearer than this to a frequency does not reach it. */
const MEETS = 1e6;
/** The sweep of a 1-2 pi pulse, in Hz on each side of where the platform expects that line. */
const LADDER = { reach: 90e6, points: 61 };

const ladderOf = (dataset: Data): Response => response(dataset, "freq", { tables: ["ef"] });

function setting(dataset: Data, name: string): number {
  const value = played(dataset, name);
  if (value !== undefined) return value;
  throw new UnusableData("the data do not say where the two qubits idle: measure them with qcal");
}

function measuredAnharmonicity(dataset: Data): number {
  const line = fitLine(atLeast(MIN_LINE_POINTS, ladderOf(dataset)), LORENTZIAN);
  const finding = firstOf(...LINE_CRITERIA)(line, dataset);
  if (!finding) return line.centre.value - setting(dataset, "moved_frequency");
  throw new UnusableData(`on the 1-2 transition, ${finding.reason} (qubit_spectroscopy_ef)`);
}

function reachOf(arch: Arch, frequency: number): Estimate {
  const { centre } = arch.values;
  const miss = (reach: number): number => Math.abs(arch.predict(centre + reach, 0) - frequency);
  const value = goldenMinimum(miss, 0, 0.5 / arch.perVolt.value);
  const slope = arch.slopeAt(centre + value);
  // As on a parabola, the reach goes as the inverse square root of the steepness.
  const error = Math.abs((value * slope.error) / (2 * slope.value));
  return { value: miss(value) < MEETS ? value : NaN, error };
}

function fit(dataset: Data): Crossings {
  const moved = dataset.target.qubits[setting(dataset, "moved")]!;
  const anharmonicity = measuredAnharmonicity(dataset);
  const qubits = { [moved]: { ...dataset.qubits[moved], anharmonicity } };
  const arch = fitArch(QUBIT_PROBE, { ...dataset, target: targetOf(moved), qubits });
  const parked = setting(dataset, "parked_frequency");
  return {
    ...arch,
    reach: { cz: reachOf(arch, parked - anharmonicity), iswap: reachOf(arch, parked) },
  };
}

const crossesWithinReach: Criterion<Crossings> = ({ reach, points, values: { centre } }) => {
  if (Number.isNaN(reach.cz.value + reach.iswap.value)) {
    return doubtful(
      "the qubit cannot be tuned to both crossings: check the frequencies, and cz_qubit",
    );
  }
  const { start, end } = windowOf(points);
  if (reach.iswap.value < MAX_EXTRAPOLATION * Math.max(centre - start, end - centre))
    return undefined;
  const reason =
    "the crossings lie far outside the sweep: widen both the biases and the frequencies";
  return doubtful(reason, remedy("widen", 2));
};

export const avoidedCrossing = defineProtocol({
  name: "avoided_crossing",
  description: "The biases at which the higher qubit meets its partner for a CZ and for an iSWAP.",
  target: "pair",
  parameters: { ...MAP_PARAMETERS, ...TONE, drive_amplitude: QUBIT_MAP_PARAMETERS.drive_amplitude },
  acquire: async (context) => {
    const { parameters, target, platform } = context;
    const [parked, qubit] = new Pair(target.qubits, platform).roles("CZ");
    const moved_frequency = qubit.need("drive_frequency");
    const main = await context.sweep({
      axes: {
        bias: biasesOf(qubit, parameters),
        freq: FREQUENCY_RANGE.values(parameters, () => moved_frequency),
      },
      schedule: ({ bias, freq }) => [
        qubit.bias(bias),
        QUBIT_PROBE.schedule(qubit, parameters, freq),
      ],
      read: "signal",
    });
    const expected = frequency12(qubit.parameters)!;
    const ef = await context.sweep({
      axes: { freq: linspace(expected - LADDER.reach, expected + LADDER.reach, LADDER.points) },
      schedule: ({ freq }) => [
        qubit.tune("drive12", freq),
        qubit.rx(),
        qubit.rx12(),
        qubit.rx(),
        qubit.measure(),
      ],
      read: "signal",
    });
    const idle = {
      moved: target.qubits.indexOf(qubit.id),
      moved_frequency,
      parked_frequency: parked.need("drive_frequency"),
      bias: parkedBias(qubit),
    };
    return { main, ef, played: playedTable(idle) };
  },
  fit,
  results: ({ reach, values: { centre }, errors }) => {
    const bias = ({ value, error }: Estimate) =>
      ({ value: centre + value, error: Math.hypot(error, errors.centre), unit: "V" }) as const;
    return { cz_bias: bias(reach.cz), iswap_bias: bias(reach.iswap) };
  },
  criteria: [
    qubitTunes,
    followsModel,
    crossesWithinReach,
    relativeErrorBelow<Crossings>("the crossing", MAX_ERROR, ({ reach }) => reach.cz),
  ],
  // Only a start for a chevron, so never in place of a value that the pair has.
  updates: (results, dataset) =>
    GATES.filter((gate) => dataset.pair?.[`${gate}_amplitude`] === undefined).map((gate) => ({
      parameter: `${gate}_amplitude`,
      to: results[`${gate}_bias`]!.value - setting(dataset, "bias"),
      result: `${gate}_bias`,
    })),
  figures: (dataset, found) => {
    const markers =
      found && GATES.map((label) => ({ label, y: found.values.centre + found.reach[label].value }));
    return [
      biasMap(
        mapOf(QUBIT_PROBE, dataset),
        "Bias",
        found,
        markers?.filter(({ y }) => Number.isFinite(y)),
      ),
      linePlot(ladderOf(dataset), undefined, "1-2 frequency"),
    ];
  },
  retry: retryMap,
});
