import { windowOf } from "../../analysis/points.js";
import { CYCLES_PER_HZ_NS } from "../../base/units.js";
import { wait } from "../../pulses/instructions.js";
import { together } from "../../pulses/schedule.js";
import type { Schedule } from "../../pulses/schedule.js";
import type { Context } from "../context.js";
import type { Dataset, Table, Tables } from "../dataset.js";
import type { Figure } from "../figures.js";
import { quantity, withDefault } from "../parameters.js";
import type { CommonParameters, ValuesOf } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion, Results } from "../protocol.js";
import { bad, doubtful, followsModel, hasNoRival, onlyFor, remedy } from "../shared/criteria.js";
import { curvePlot } from "../shared/plots.js";
import { prefixedRange, staggered } from "../shared/ranges.js";
import { atLeast, response } from "../shared/response.js";
import type { Response } from "../shared/response.js";
import { fitZz } from "./zz-fit.js";
import type { Trace, ZzFit } from "./zz-fit.js";

const DELAYS = prefixedRange("delay", "ns", "delay");
type Values = ValuesOf<typeof DELAYS.parameters> & CommonParameters & { detuning?: number };
type Data = Dataset<Values>;

const QUARTER = Math.PI / 2;
const RAMSEY_TRACES: readonly Trace[] = [
  { table: "I", excited: false, lag: 0 },
  { table: "I_quadrature", excited: false, lag: QUARTER },
  { table: "X", excited: true, lag: 0 },
  { table: "X_quadrature", excited: true, lag: QUARTER },
];
const ECHO_TRACES: readonly Trace[] = [
  { table: "main", excited: true, lag: QUARTER },
  { table: "quadrature", excited: true, lag: 0 },
];

const FEWEST_POINTS = 10;
/** A fringe of a working qubit swings by up to 1/2. */
const AMPLITUDES = { least: 0.15, most: 0.7, sigmas: 6 };
/** ZZ must be known to this share of itself, or else to an amount that no gate would notice. */
const PRECISION = { share: 0.1, hertz: 5e3 };

/** Each sweep has a quadrature off its grid, which gives the fringe its sign and rules out aliases. */
async function measure(
  context: Context<Values>,
  traces: readonly Trace[],
  schedule: (delay: number, trace: Trace) => Schedule,
): Promise<Tables> {
  const delays = context.onGrid(DELAYS.values(context.parameters));
  const offGrid = context.onGrid(staggered(delays, delays.length));
  const tables: Record<string, Table> = {};
  for (const [index, trace] of traces.entries()) {
    tables[trace.table] = await context.sweep({
      axes: { delay: index % 2 === 0 ? delays : offGrid },
      schedule: ({ delay }) => [schedule(delay, trace), context.qubit.measure()],
    });
  }
  return tables;
}

/** Qibocal reads the neighbour too, so it has other names for the qubit's own columns. */
function tracesOf(dataset: Data, traces: readonly Trace[]): Response {
  const renamed = Object.entries(dataset.tables).map(([name, table]): [string, Table] => {
    const { targ_prob, targ_error } = table;
    const qibocal = targ_prob && targ_error && { prob: targ_prob, error: targ_error };
    return [name, { ...qibocal, ...table }];
  });
  const tables = traces.map(({ table }) => table);
  return response({ ...dataset, tables: Object.fromEntries(renamed) }, "delay", { tables });
}

/** From second-order perturbation theory, as zz = 2 g^2 (1 / (gap - a2) - 1 / (gap + a1)). */
function couplingResult({ zz }: ZzFit, { target, qubits }: Data): Results {
  const [first, second] = target.qubits.map((id) => qubits[id]);
  const gap =
    first?.drive_frequency &&
    second?.drive_frequency &&
    first.drive_frequency - second.drive_frequency;
  if (!gap || !first.anharmonicity || !second.anharmonicity) return {};
  const perSquare = 2 * (1 / (gap - second.anharmonicity) - 1 / (gap + first.anharmonicity));
  const value = Math.sqrt(Math.abs(zz.value / perSquare));
  const isMeasured = zz.error < PRECISION.share * Math.abs(zz.value);
  const error = Math.abs((value * zz.error) / (2 * zz.value));
  return isMeasured ? { coupling: { value, error, unit: "Hz" } } : {};
}

const hasFringe: Criterion<ZzFit> = ({ values: { amplitude }, errors }) => {
  const { least, most, sigmas } = AMPLITUDES;
  if (amplitude > Math.max(least, sigmas * errors.amplitude) && amplitude < most) return undefined;
  return bad("no fringe above the noise: check the qubit's pulses and readout, or start earlier");
};

const isPrecise: Criterion<ZzFit> = ({ zz }) =>
  zz.error < Math.max(PRECISION.share * Math.abs(zz.value), PRECISION.hertz)
    ? undefined
    : doubtful("the delays are too short to show the ZZ: lengthen them", remedy("widen", 4));

const hasQuadrature = ({ points }: ZzFit): boolean => points.group!.includes(1);

/** Data from other programs have one quadrature on an even grid. */
const isSampled: Criterion<ZzFit, Values> = (fit, { parameters: { detuning = 0 } }) => {
  const { base, zz } = fit.values;
  const fastest = Math.max(
    Math.abs(detuning) * CYCLES_PER_HZ_NS,
    Math.abs(base),
    Math.abs(base + zz),
  );
  if (hasQuadrature(fit) || fastest * windowOf(fit.points).step < 0.4) return undefined;
  return doubtful("the step undersamples the fringe: use a smaller step", remedy("refine", 4));
};

const hasSign: Criterion<ZzFit, Values> = (fit, { parameters: { detuning = 0 } }) => {
  if (hasQuadrature(fit) || Math.abs(detuning) > 2 * Math.abs(fit.zz.value)) return undefined;
  return doubtful("its sign assumes a drive above the qubit: detune by more than twice the ZZ");
};

function analysis(traces: readonly Trace[]) {
  return {
    target: "pair",
    anyPair: true,
    fit: (dataset: Data): ZzFit =>
      fitZz({
        points: atLeast(FEWEST_POINTS, tracesOf(dataset, traces)),
        traces,
        detuning: dataset.parameters.detuning ?? 0,
        t1: dataset.qubits[dataset.target.qubits[1] ?? ""]?.t1,
        echo: traces === ECHO_TRACES,
      }),
    results: (fit: ZzFit, dataset: Data): Results => ({
      zz: { ...fit.zz, unit: "Hz" },
      ...couplingResult(fit, dataset),
    }),
    updates: (results: Results, { pair, tables }: Data) => {
      // Our own data lack a pair only where the platform does, and then has nowhere to keep them.
      const isUncoupled = !pair && traces[1]!.table in tables;
      return isUncoupled ? [] : copied(results, { zz: "zz", coupling: "coupling" });
    },
    figures: (dataset: Data, fit: ZzFit | undefined): Figure[] => [
      curvePlot(tracesOf(dataset, traces), fit, {
        x: { label: "Delay", unit: "ns" },
        names: traces.map(
          ({ excited }, index) =>
            `neighbour in ${Number(excited)}${index % 2 === 0 ? "" : ", quadrature"}`,
        ),
      }),
    ],
    retry: DELAYS.retry,
  } as const;
}

const CRITERIA = [hasFringe, followsModel, hasNoRival, isSampled, isPrecise];

export const ramseyZz = defineProtocol({
  name: "ramsey_zz",
  description: "Static ZZ, from Ramsey fringes of the first qubit with the second in 0 and in 1.",
  parameters: {
    ...DELAYS.parameters,
    detuning: withDefault(quantity("Hz", "Added to the drive's frequency, as a phase"), 0),
  },
  ...analysis(RAMSEY_TRACES),
  acquire: (context) => {
    const { qubit, qubits, parameters } = context;
    return measure(context, RAMSEY_TRACES, (delay, { excited, lag }) => [
      excited ? qubits[1]!.rx() : [],
      qubit.rx90(),
      wait(delay),
      qubit.rz(lag + 2 * Math.PI * parameters.detuning * delay * CYCLES_PER_HZ_NS),
      qubit.rx90(),
    ]);
  },
  criteria: [...CRITERIA, onlyFor(["zz", "coupling"], hasSign)],
});

export const jazz = defineProtocol({
  name: "jazz",
  description: "Static ZZ, from an echo of the first qubit whose pi pulse flips the second too.",
  parameters: DELAYS.parameters,
  ...analysis(ECHO_TRACES),
  acquire: (context) => {
    const { qubit, qubits } = context;
    return measure(context, ECHO_TRACES, (delay, { lag }) => [
      qubit.rx90(),
      wait(delay),
      together(...qubits.map((each) => each.rx())),
      wait(delay),
      qubit.rx90({ phase: Math.PI - lag }),
    ]);
  },
  criteria: CRITERIA,
});
