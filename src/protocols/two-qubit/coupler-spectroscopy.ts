import { fitCurve } from "../../analysis/curve-fit.js";
import type { CurveFit } from "../../analysis/curve-fit.js";
import { selectPoints, windowOf } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import { fitPolynomial } from "../../analysis/polynomial.js";
import { argMax, extent } from "../../analysis/statistics.js";
import { InputError } from "../../base/errors.js";
import { Pair } from "../../platform/pair.js";
import type { Qubit } from "../../platform/qubit.js";
import { configure } from "../../pulses/instructions.js";
import type { Schedule } from "../../pulses/schedule.js";
import type { Context } from "../context.js";
import { UnusableData } from "../dataset.js";
import type { Dataset, Tables } from "../dataset.js";
import { TONE } from "../drive/qubit-spectroscopy.js";
import type { Figure } from "../figures.js";
import { QUBIT_PROBE, RESONATOR_PROBE, toneAmplitude } from "../flux/probes.js";
import type { Probe } from "../flux/probes.js";
import { mapOf } from "../flux/ridges.js";
import { flag, listOf, optional, quantity, qubitId } from "../parameters.js";
import type { CommonParameters, ValuesOf } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion, Results } from "../protocol.js";
import {
  bad,
  errorBelow,
  followsModel,
  insideWindow,
  remedy,
  standsOut,
} from "../shared/criteria.js";
import type { Grid } from "../shared/grid.js";
import { FREQUENCY_RANGE } from "../shared/ranges.js";
import { followLine, MIN_RIDGE_POINTS, sight } from "../shared/ridge.js";
import { BIASES, biasMap, MAP_PARAMETERS } from "../shared/bias-map.js";

const PARAMETERS = {
  ...MAP_PARAMETERS,
  measured_qubits: optional(
    listOf(
      qubitId("Qubit"),
      "The qubit to watch in each pair, in the targets' order; the lower one by default",
    ),
  ),
  amplitude: optional(
    quantity(
      "",
      "Amplitude of the swept tone; by default the readout's, or a drive that suits the step",
    ),
  ),
  park: flag("Make the sweetspot the coupler's idle bias. Its gates must then be calibrated again"),
};

type Values = ValuesOf<typeof PARAMETERS> & CommonParameters & { drive_duration?: number };
type Arch = CurveFit<"centre" | "top" | "square" | "fourth">;

/** A step of the line by this share of the frequency sweep is the coupler crossing it. */
const JUMP = 0.25;
/** V */
const MAX_ERROR = 0.02;

function watchedQubit({ parameters, target, targets }: Context<Values>, pair: Pair): Qubit {
  if (!parameters.measured_qubits) return pair.roles("CZ")[0];
  const id = parameters.measured_qubits[targets.findIndex(({ key }) => key === target.key)];
  const qubit = pair.qubits.find((each) => each.id === id);
  if (qubit) return qubit;
  const message = `measured_qubits must name one qubit of each pair in turn, and has none of ${target.key}.`;
  throw new InputError({ message, path: ["measured_qubits"] });
}

async function acquireMap(
  context: Context<Values>,
  line: "drive" | "readout",
  probe: (qubit: Qubit) => Schedule,
): Promise<Tables> {
  const { parameters, target, platform } = context;
  const pair = new Pair(target.qubits, platform);
  const qubit = watchedQubit(context, pair);
  const tone = probe(qubit);
  const main = await context.sweep({
    axes: {
      bias: BIASES.values(parameters, () => pair.parameters.coupler_bias ?? 0),
      freq: FREQUENCY_RANGE.values(parameters, () => qubit.need(`${line}_frequency`)),
    },
    schedule: ({ bias, freq }) => [
      configure(pair.coupler, "bias", bias),
      qubit.tune(line, freq),
      tone,
    ],
    read: "signal",
  });
  return { main };
}

/** The longest stretch of the ridge with no jump in it. */
function longestBranch(ridge: Points, grid: Grid): Points {
  const limit = JUMP * (grid.xs.at(-1)! - grid.xs[0]!);
  const gap = 2.5 * windowOf(ridge).step;
  const starts = [...ridge.x.keys()].filter(
    (row) =>
      !(
        Math.abs(ridge.y[row]! - ridge.y[row - 1]!) < limit &&
        ridge.x[row]! - ridge.x[row - 1]! < gap
      ),
  );
  const ends = [...starts.slice(1), ridge.x.length];
  const longest = argMax(starts.map((start, index) => ends[index]! - start));
  return selectPoints(ridge, (row) => row >= starts[longest]! && row < ends[longest]!);
}

function evenCurve(points: Points, centre: number): Arch {
  if (points.x.length < MIN_RIDGE_POINTS) {
    throw new UnusableData(
      "the line turns at too few biases: centre them on its turn, with a smaller step",
    );
  }
  const { span } = windowOf(points);
  const [low, high] = extent(points.y);
  const scale = high - low;
  const { values, predict } = fitPolynomial(points, 2);
  return fitCurve(
    points,
    (p) => (bias) => {
      const square = ((bias - p.centre) / span) ** 2;
      return p.top + square * (p.square + square * p.fourth);
    },
    {
      centre: { start: centre, scale: span },
      top: { start: predict(centre, 0), scale },
      square: { start: values.c2! * span ** 2, scale },
      fourth: { start: 0, scale },
    },
    { keepOutliers: true },
  );
}

/** The line is even about the sweetspot whatever its shape, so the last fit has equal sides. */
function fitArch(branch: Points): Arch {
  const { start, end, step } = windowOf(branch);
  const opensDown = branch.x.length < MIN_RIDGE_POINTS || fitPolynomial(branch, 2).values.c2! < 0;
  const rough = evenCurve(branch, branch.x[argMax(branch.y.map((y) => (opensDown ? y : -y)))]!);
  const { centre } = rough.values;
  const reach = Math.min(centre - start, end - centre) + step / 2;
  const even = selectPoints(branch, (row) => Math.abs(branch.x[row]! - centre) <= reach);
  return even.x.length < MIN_RIDGE_POINTS ? rough : evenCurve(even, centre);
}

const lineMoves: Criterion<Arch> = (fit) =>
  standsOut(fit, fit.points.x.length)
    ? undefined
    : bad(
        "the line does not move with the coupler's bias: widen the biases, or take more shots",
        remedy("widen", 2),
      );

const turnsInWindow: Criterion<Arch> = ({ values, points }) => {
  const window = windowOf(points);
  return insideWindow("the sweetspot", values.centre, window, 2 * window.step);
};

function analysis(probe: Probe) {
  return {
    target: "pair",
    fit: (dataset: Dataset<Values>): Arch => {
      const grid = mapOf(probe, dataset);
      const shape = probe.shape(dataset.parameters);
      const ridge = followLine(grid, (row) => {
        const line = sight(row, shape);
        return line?.isClear ? line : undefined;
      });
      return fitArch(longestBranch(ridge, grid));
    },
    results: (fit: Arch): Results => ({
      sweetspot: { ...fit.derive(({ centre }) => centre), unit: "V" },
      frequency: { ...fit.derive(({ top }) => top), unit: "Hz" },
    }),
    criteria: [
      lineMoves,
      followsModel,
      turnsInWindow,
      errorBelow<Arch>("the sweetspot", MAX_ERROR, "V", (fit) =>
        fit.derive(({ centre }) => centre),
      ),
    ],
    updates: (results: Results, { parameters }: Dataset<Values>) =>
      parameters.park ? copied(results, { coupler_bias: "sweetspot" }) : [],
    figures: (dataset: Dataset<Values>, fit: Arch | undefined): Figure[] => [
      biasMap(
        mapOf(probe, dataset),
        "Coupler bias",
        fit,
        fit && [{ label: "sweetspot", y: fit.values.centre }],
      ),
    ],
    retry: BIASES.retry,
  } as const;
}

export const couplerResonatorSpectroscopy = defineProtocol({
  name: "coupler_resonator_spectroscopy",
  description: "A coupler's sweetspot, from how its bias moves a qubit's resonator.",
  parameters: PARAMETERS,
  ...analysis(RESONATOR_PROBE),
  acquire: (context) =>
    acquireMap(context, "readout", (qubit) => [
      qubit.measure({ amplitude: context.parameters.amplitude }),
    ]),
});

export const couplerQubitSpectroscopy = defineProtocol({
  name: "coupler_qubit_spectroscopy",
  description: "A coupler's sweetspot, from how its bias moves a qubit.",
  parameters: { ...PARAMETERS, drive_duration: TONE.drive_duration },
  ...analysis(QUBIT_PROBE),
  acquire: (context) => {
    const { amplitude: drive_amplitude, drive_duration, freq_step } = context.parameters;
    return acquireMap(context, "drive", (qubit) => {
      const amplitude = toneAmplitude(qubit.parameters, { drive_amplitude, freq_step });
      return [
        qubit.square("drive", amplitude ?? qubit.need("drive_amplitude"), drive_duration),
        qubit.measure(),
      ];
    });
  },
});
