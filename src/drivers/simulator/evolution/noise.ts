import { Random } from "../../../base/random.js";
import type { DeviceQubit } from "../device.js";
import { outcomeAt } from "../draws.js";
import type { Signal } from "../signals/shot.js";
import { RADIANS_PER_HZ_NS } from "./transmon.js";

/** A quadrature rule: weights sum to 1. */
interface Rule {
  readonly values: readonly number[];
  readonly weights: readonly number[];
}

/** One value of every quasi-static noise. For qubit k, errors[2 k] is in Hz, errors[2 k + 1] relative. */
export interface NoiseNode {
  readonly weight: number;
  readonly errors: readonly number[];
}

const QUIET: Rule = { values: [0], weights: [1] };
/** Standard deviations that a rule covers, and that keep its first false revival out of sight. */
const GAUSSIAN_REACH = 4.5;
/** rad of dephasing up to which three Gauss-Hermite nodes err by under 1e-4. */
const SLIGHT_DEPHASING = 0.45;
/** The Lorentzian is cut where the drive would change sign. */
const LARGEST_AMPLITUDE_ERROR = 1;
const MOST_HALVINGS = { dephasing: 7, amplitude: 3 };
/** A larger product of rules is thinned to this many nodes. */
const MOST_NODES = 1024;

function trapezoid(reach: number, step: number, density: (x: number) => number): Rule {
  const half = Math.ceil(reach / step);
  const values = Array.from({ length: 2 * half + 1 }, (_, k) => ((k - half) * reach) / half);
  const heights = values.map((x, k) => density(x) / (k % (2 * half) === 0 ? 2 : 1));
  const total = heights.reduce((sum, height) => sum + height);
  return { values, weights: heights.map((height) => height / total) };
}

/** Steps shrink by halves, so that the points of a sweep share nodes, and so propagators. */
function halved(step: number, needed: number, most: number): number {
  return step / 2 ** Math.max(0, Math.min(most, Math.ceil(Math.log2(step / needed))));
}

/** Gauss-Hermite nodes would revive a dephased fringe, so long spans take an even grid. */
function dephasingRule(sigma: number, span: number): Rule {
  const spread = RADIANS_PER_HZ_NS * sigma * span;
  if (spread === 0) return QUIET;
  if (spread < SLIGHT_DEPHASING) {
    return {
      values: [-1, 0, 1].map((x) => x * Math.sqrt(3) * sigma),
      weights: [1 / 6, 2 / 3, 1 / 6],
    };
  }
  const step = halved(1, (2 * Math.PI) / (spread + GAUSSIAN_REACH), MOST_HALVINGS.dephasing);
  const { values, weights } = trapezoid(GAUSSIAN_REACH, step, (x) => Math.exp((-x * x) / 2));
  return { values: values.map((x) => x * sigma), weights };
}

/** With error = width sinh(u), the Lorentzian's long tails become the short ones of sech(u). */
function amplitudeRule(width: number, rotation: number): Rule {
  if (width * rotation === 0) return QUIET;
  const step = halved(0.5, 0.1 / (width * rotation), MOST_HALVINGS.amplitude);
  const reach = Math.asinh(LARGEST_AMPLITUDE_ERROR / width);
  const { values, weights } = trapezoid(reach, step, (u) => 1 / Math.cosh(u));
  return { values: values.map((u) => width * Math.sinh(u)), weights };
}

function product(rules: readonly Rule[]): NoiseNode[] {
  return rules.reduce<NoiseNode[]>(
    (nodes, { values, weights }) =>
      nodes.flatMap(({ weight, errors }) =>
        values.map((value, k) => ({ weight: weight * weights[k]!, errors: [...errors, value] })),
      ),
    [{ weight: 1, errors: [] }],
  );
}

/** Each noise takes each of its quantiles once, in an order of its own. */
function latinHypercube(rules: readonly Rule[]): NoiseNode[] {
  const random = new Random("hypercube");
  const columns = rules.map(({ values, weights }) =>
    Array.from({ length: MOST_NODES }, (_, k) => ({
      value: values[outcomeAt((k + 0.5) / MOST_NODES, weights)]!,
      order: random.uniform(),
    })).sort((a, b) => a.order - b.order),
  );
  return Array.from({ length: MOST_NODES }, (_, k) => ({
    weight: 1 / MOST_NODES,
    errors: columns.map((column) => column[k]!.value),
  }));
}

const NO_NOISE: readonly NoiseNode[] = [{ weight: 1, errors: [] }];

/** Nodes that average these drives over the noise that is constant within a shot. */
export function noiseNodes(
  qubits: readonly { id: string; truth: DeviceQubit }[],
  drives: readonly Signal[],
): readonly NoiseNode[] {
  const noisy = qubits.some(
    ({ truth }) => truth.quasi_static_dephasing + truth.amplitude_noise > 0,
  );
  if (!noisy || drives.length === 0) return NO_NOISE;
  const span = drives.reduce((last, { end }) => Math.max(last, end), 0) - drives[0]!.start;
  const rules = qubits.flatMap(({ id, truth }) => {
    const area = drives.reduce((sum, d) => sum + (d.owner === id ? d.envelope.area : 0), 0);
    return [
      dephasingRule(truth.quasi_static_dephasing, span),
      amplitudeRule(truth.amplitude_noise, RADIANS_PER_HZ_NS * truth.drive_strength * area),
    ];
  });
  const count = rules.reduce((total, { values }) => total * values.length, 1);
  return count <= MOST_NODES ? product(rules) : latinHypercube(rules);
}
