import { parity } from "../../analysis/density-matrix.js";
import { fitLinear } from "../../analysis/linear.js";
import { sum as total } from "../../analysis/statistics.js";
import { linspace } from "../../pulses/sweep.js";
import { basisChange, cnot, hadamard, rx, ry, rz } from "../circuits/gates.js";
import type { Basis } from "../circuits/gates.js";
import { sampleCircuits } from "../circuits/outcomes.js";
import { Register } from "../circuits/register.js";
import type { Gate } from "../circuits/register.js";
import { column, table, UnusableData } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { Series } from "../figures.js";
import { count, listOf, structured, withDefault } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion, Results } from "../protocol.js";
import { bad, doubtful, remedy } from "../shared/criteria.js";
import {
  bitsOf,
  measureReadout,
  mitigated,
  MITIGATION,
  readoutOf,
  sharesIn,
  sharesTable,
  withShotNoise,
} from "./counts.js";
import type { Counts, Shares } from "./counts.js";

type Data = Dataset<{ apply_error_mitigation: boolean }>;

/** The CHSH sum of one Bell state against the angle between the two analysers. */
interface Curve {
  readonly state: number;
  readonly theta: Float64Array;
  readonly sum: Float64Array;
}

const SETTINGS: readonly (readonly Basis[])[] = [
  ["Z", "Z"],
  ["Z", "X"],
  ["X", "Z"],
  ["X", "X"],
];
const BELL_STATES = ["00 + 11", "00 - 11", "10 - 01", "10 + 01"];
const CLASSICAL_BOUND = 2;
const QUANTUM_BOUND = 2 * Math.SQRT2;
/** Standard deviations by which the value must pass a bound to count. */
const SIGNIFICANCE = 4;
/** Both ends of the sweep are one angle, and a sinusoid needs three. */
const FEWEST_ANGLES = 4;

type Point = Record<"state" | "theta" | "angle" | "setting", number>;

/** `angle` is the index of `theta`. */
const pointsOf = (states: readonly number[], thetas: readonly number[]): Point[] =>
  [...new Set(states)].flatMap((state) =>
    thetas.flatMap((theta, angle) =>
      SETTINGS.map((_, setting) => ({ state, theta, angle, setting })),
    ),
  );

const labelsOf = (points: readonly Point[]): Record<string, number[]> => ({
  bell_state: points.map(({ state }) => state),
  theta: points.map(({ theta }) => theta),
  setting: points.map(({ setting }) => setting),
});

function bellCircuit(state: number, theta: number, bases: readonly Basis[]): Gate[] {
  const sign = state === 1 || state === 2 ? [rz(0, Math.PI)] : [];
  const flip = state >= 2 ? [rx(0, Math.PI)] : [];
  return [hadamard(0), ...cnot(0, 1), ...sign, ...flip, ry(0, theta), ...basisChange(bases)];
}

/** Our table, or the same from Qibocal's counts over the angles: one for each state, setting and outcome. */
function outcomesOf(dataset: Data): Table {
  const { thetas, bell_states } = dataset.parameters as Record<string, number[] | undefined>;
  if (dataset.tables.main || !thetas || !bell_states) return table(dataset);
  const points = pointsOf(bell_states, thetas);
  const counts = points.map(({ state, setting, angle }) =>
    Float64Array.from({ length: 4 }, (_, outcome) => {
      const name = [state, SETTINGS[setting]!.join(""), bitsOf(outcome, 4)].join("/");
      return column(table(dataset, name), "value")[angle]!;
    }),
  );
  return sharesTable(counts, labelsOf(points));
}

function curvesOf(dataset: Data, shares: Shares): Curve[] {
  // A point is the four outcomes of each of the four settings.
  const perPoint = (name: string): Float64Array =>
    column(outcomesOf(dataset), name).filter((_, row) => row % (4 * SETTINGS.length) === 0);
  const [states, thetas] = [perPoint("bell_state"), perPoint("theta")];
  const sums = states.map((state, point) =>
    SETTINGS.reduce((partial, _, setting) => {
      const sign = setting === (state % 2 === 0 ? 1 : 3) ? -1 : 1;
      return partial + sign * parity(shares[SETTINGS.length * point + setting]!, 0b11);
    }, 0),
  );
  return [...new Set(states)].map((state) => {
    const own = (_: number, point: number): boolean => states[point] === state;
    return { state, theta: thetas.filter(own), sum: sums.filter(own) };
  });
}

/** The parts along cos(theta) and sin(theta). */
const sinusoidOf = ({ theta, sum }: Curve): readonly number[] =>
  fitLinear([theta.map(Math.cos), theta.map(Math.sin)], sum).coefficients;

function countsOf(dataset: Data): Counts {
  const circuits = sharesIn(column(outcomesOf(dataset), "prob"), dataset);
  const readout = readoutOf(dataset);
  return dataset.parameters.apply_error_mitigation === false ? { circuits } : { circuits, readout };
}

const violatesInequality: Criterion<Results> = ({ chsh }) => {
  const { value, error } = chsh!;
  const found = `the CHSH value is ${value.toFixed(2)}`;
  if (value - SIGNIFICANCE * error > QUANTUM_BOUND) {
    return bad(`${found}, which no state can give: the readout drifted, so calibrate it again`);
  }
  if (value - SIGNIFICANCE * error > CLASSICAL_BOUND) return undefined;
  return value > CLASSICAL_BOUND
    ? doubtful(`${found}, within the noise of the classical 2: take more shots`, remedy("shots", 4))
    : doubtful(`${found}, which shows no entanglement: calibrate the CZ and its virtual phases`);
};

export const chsh = defineProtocol({
  name: "chsh",
  description: "The CHSH value of Bell states made with the pair's CZ; above 2 they are entangled.",
  target: "pair",
  parameters: {
    bell_states: withDefault(
      listOf(
        structured<number>({ enum: [...BELL_STATES.keys()] }),
        BELL_STATES.map((name, state) => `${state} is ${name}`).join(", "),
      ),
      [0],
    ),
    ntheta: withDefault(count("Angles from 0 to 2 pi, both included"), 17),
    ...MITIGATION,
  },
  acquire: async (context) => {
    const { bell_states, ntheta } = context.parameters;
    const points = pointsOf(bell_states, [...linspace(0, 2 * Math.PI, ntheta)]);
    const register = new Register(context.qubits, context.platform);
    const circuits = points.map(({ state, theta, setting }) =>
      bellCircuit(state, theta, SETTINGS[setting]!),
    );
    return {
      main: sharesTable(await sampleCircuits(context, register, circuits), labelsOf(points)),
      readout: await measureReadout(context, register),
    };
  },
  fit: (dataset): Results => {
    if (new Set(column(outcomesOf(dataset), "theta")).size < FEWEST_ANGLES) {
      throw new UnusableData(
        `too few angles to find the largest value: set ntheta to ${FEWEST_ANGLES} or more`,
      );
    }
    const peaks = (shares: Shares): [string, number][] =>
      curvesOf(dataset, shares).map((curve) => [
        `chsh_${curve.state}`,
        Math.hypot(...sinusoidOf(curve)),
      ]);
    const lowest = (each: [string, number][]): number =>
      Math.min(...each.map(([, value]) => value));
    // Qibocal's rows are counts, so a circuit's rows add up to its shots.
    const shots = dataset.tables.main
      ? dataset.parameters.nshots
      : total(column(outcomesOf(dataset), "prob").subarray(0, 4));
    return withShotNoise(countsOf(dataset), shots, (counts) => {
      const each = peaks(mitigated(counts));
      return {
        chsh: lowest(each),
        raw_chsh: lowest(peaks(counts.circuits)),
        ...Object.fromEntries(each),
      };
    });
  },
  results: (results) => results,
  criteria: [violatesInequality],
  updates: () => [],
  figures: (dataset, fit) => {
    const shares = fit
      ? mitigated(countsOf(dataset))
      : sharesIn(column(outcomesOf(dataset), "prob"), dataset);
    const x = linspace(0, 2 * Math.PI, 100);
    const series = curvesOf(dataset, shares).flatMap((curve): Series[] => {
      const name = BELL_STATES[curve.state]!;
      const points: Series = { name, style: "points", x: curve.theta, y: curve.sum };
      if (!fit) return [points];
      const [cosine = 0, sine = 0] = sinusoidOf(curve);
      const y = x.map((theta) => cosine * Math.cos(theta) + sine * Math.sin(theta));
      return [points, { name: "fit", style: "fit", x, y }];
    });
    const markers = [-1, 1].flatMap((sign) => [
      { label: "classical bound", y: sign * CLASSICAL_BOUND },
      { label: "quantum bound", y: sign * QUANTUM_BOUND },
    ]);
    const axes = {
      x: { label: "Angle", unit: "rad" },
      y: { label: "CHSH sum", unit: "" },
    } as const;
    return [{ kind: "plot", ...axes, series, markers }];
  },
});
