import { fitCurve } from "../../analysis/curve-fit.js";
import type { CurveFit, Named } from "../../analysis/curve-fit.js";
import { drivenLine } from "../../analysis/driven-line.js";
import { fitLine, LORENTZIAN } from "../../analysis/lines.js";
import type { LineShape } from "../../analysis/lines.js";
import { windowOf } from "../../analysis/points.js";
import { fitPolynomial } from "../../analysis/polynomial.js";
import type { Estimate } from "../../analysis/statistics.js";
import { curvatureOf, drop } from "../../analysis/transmon.js";
import { CYCLES_PER_HZ_NS } from "../../base/units.js";
import { frequency12 } from "../../platform/channel-settings.js";
import { Pair } from "../../platform/pair.js";
import { linspace } from "../../pulses/sweep.js";
import { table, UnusableData } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { LINE_CRITERIA, TONE } from "../drive/qubit-spectroscopy.js";
import type { Tone } from "../drive/qubit-spectroscopy.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import {
  doubtful,
  firstOf,
  followsModel,
  hasContrast,
  relativeErrorBelow,
} from "../shared/criteria.js";
import { gridOf } from "../shared/grid.js";
import type { Grid } from "../shared/grid.js";
import { linePlot, MIN_LINE_POINTS } from "../shared/lines.js";
import { played, playedTable } from "../shared/played.js";
import { FREQUENCY_RANGE } from "../shared/ranges.js";
import { atLeast, response } from "../shared/response.js";
import { traceRidge } from "../shared/ridge.js";
import { BIASES, biasMap, MAP_PARAMETERS } from "../shared/bias-map.js";

/** `perVolt` is in flux quanta. */
type Arch = "top" | "centre" | "perVolt";

interface Crossings extends CurveFit<Arch> {
  /** V from the top of the arch to where 11 meets 20, and to where 10 meets 01. */
  readonly reach: Record<"cz" | "iswap", Estimate>;
}

/** Of a SQUID whose asymmetry was never measured. It enters only at the fourth order in the bias. */
const TYPICAL_ASYMMETRY = 0.2;
/** Further out than this many times the sweep's own reach, the arch's shape is a guess. */
const MAX_EXTRAPOLATION = 3;
const MAX_ERROR = 0.03;
/** The sweep of a 1-2 pi pulse, in Hz on each side of where the platform expects that line. */
const LADDER = { reach: 90e6, points: 61 };

const mapOf = (dataset: Dataset<unknown>): Grid => gridOf(table(dataset), "freq", "bias");
const ladderOf = (dataset: Tone) => response(dataset, "freq", { tables: ["ef"] });
const shapeOf = ({ parameters }: Tone): LineShape =>
  drivenLine((parameters.drive_duration ?? 0) * CYCLES_PER_HZ_NS);

function setting(dataset: Tone, name: string): number {
  const value = played(dataset, name);
  if (value !== undefined) return value;
  throw new UnusableData("the data do not say where the two qubits idle: measure them with qcal");
}

function measuredAnharmonicity(dataset: Tone): number {
  const line = fitLine(atLeast(MIN_LINE_POINTS, ladderOf(dataset)), LORENTZIAN);
  const finding = firstOf(...LINE_CRITERIA)(line, dataset);
  if (!finding) return line.centre.value - setting(dataset, "moved_frequency");
  throw new UnusableData(`on the 1-2 transition, ${finding.reason} (qubit_spectroscopy_ef)`);
}

function fit(dataset: Tone): Crossings {
  const ridge = traceRidge(mapOf(dataset), shapeOf(dataset), dataset);
  const anharmonicity = measuredAnharmonicity(dataset);
  const depth = 1 - setting(dataset, "asymmetry") ** 2;
  // (f - a)^4 = (top - a)^4 (1 - depth sin^2(pi flux)), for a transmon of anharmonicity a.
  const frequencyAt = (p: Named<Arch>) => (bias: number) =>
    p.top - drop({ plasma: p.top - anharmonicity, depth }, p.perVolt * (bias - p.centre));
  const reachOf = (frequency: number) => (p: Named<Arch>) => {
    const fall = 1 - ((frequency - anharmonicity) / (p.top - anharmonicity)) ** 4;
    return Math.asin(Math.sqrt(fall / depth)) / (Math.PI * p.perVolt);
  };

  const parabola = fitPolynomial(ridge, 2);
  const { c1 = 0, c2 = 0 } = parabola.values;
  if (!(c2 < 0))
    throw new UnusableData("the line forms no arch: widen the biases around the sweetspot");
  const centre = parabola.centre - c1 / (2 * c2);
  const top = parabola.predict(centre, 0);
  const perVolt = Math.sqrt(-c2 / curvatureOf({ plasma: top - anharmonicity, depth }));
  const { span } = windowOf(ridge);
  const arch = fitCurve(ridge, frequencyAt, {
    top: { start: top, scale: -c2 * span ** 2 },
    centre: { start: centre, scale: span },
    perVolt: { start: perVolt, scale: perVolt, min: 0 },
  });
  const parked = setting(dataset, "parked_frequency");
  const reach = {
    cz: arch.derive(reachOf(parked - anharmonicity)),
    iswap: arch.derive(reachOf(parked)),
  };
  return { ...arch, reach };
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
  return doubtful(
    "the crossings lie far outside the sweep: widen both the biases and the frequencies",
  );
};

export const avoidedCrossing = defineProtocol({
  name: "avoided_crossing",
  description: "The biases at which the higher qubit meets its partner for a CZ and for an iSWAP.",
  target: "pair",
  parameters: { ...MAP_PARAMETERS, ...TONE },
  acquire: async (context) => {
    const { parameters, target, platform } = context;
    const [parked, qubit] = new Pair(target.qubits, platform).roles("CZ");
    const { sweetspot = 0, asymmetry = TYPICAL_ASYMMETRY } = qubit.parameters;
    const amplitude = parameters.drive_amplitude ?? qubit.need("drive_amplitude");
    const drive = qubit.square("drive", amplitude, parameters.drive_duration);
    const main = await context.sweep({
      axes: {
        bias: BIASES.values(parameters, () => sweetspot),
        freq: FREQUENCY_RANGE.values(parameters, () => qubit.need("drive_frequency")),
      },
      schedule: ({ bias, freq }) => [
        qubit.bias(bias),
        qubit.tune("drive", freq),
        drive,
        qubit.measure(),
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
    const [moved_frequency, parked_frequency] = [
      qubit.need("drive_frequency"),
      parked.need("drive_frequency"),
    ];
    return {
      main,
      ef,
      played: playedTable({ moved_frequency, parked_frequency, sweetspot, asymmetry }),
    };
  },
  fit,
  results: ({ reach, values: { centre }, errors }) => {
    const bias = ({ value, error }: Estimate) =>
      ({ value: centre + value, error: Math.hypot(error, errors.centre), unit: "V" }) as const;
    return { cz_bias: bias(reach.cz), iswap_bias: bias(reach.iswap) };
  },
  criteria: [
    hasContrast,
    followsModel,
    crossesWithinReach,
    relativeErrorBelow<Crossings>("the crossing", MAX_ERROR, ({ reach }) => reach.cz),
  ],
  // Only a start for a chevron, so never in place of a value that the pair has.
  updates: (results, dataset) =>
    (["cz", "iswap"] as const)
      .filter((gate) => dataset.pair?.[`${gate}_amplitude`] === undefined)
      .map((gate) => ({
        parameter: `${gate}_amplitude`,
        to: results[`${gate}_bias`]!.value - setting(dataset, "sweetspot"),
        result: `${gate}_bias`,
      })),
  figures: (dataset, found) => {
    const marker = (label: string, { value }: Estimate) => ({
      label,
      y: found!.values.centre + value,
    });
    const markers = found && [marker("CZ", found.reach.cz), marker("iSWAP", found.reach.iswap)];
    return [
      biasMap(
        mapOf(dataset),
        "Bias",
        found,
        markers?.filter(({ y }) => Number.isFinite(y)),
      ),
      linePlot(ladderOf(dataset), undefined, "1-2 frequency"),
    ];
  },
  retry: FREQUENCY_RANGE.retry,
});
