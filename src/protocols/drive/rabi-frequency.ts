import type { OscillationOptions } from "../../analysis/oscillation.js";
import { windowOf } from "../../analysis/points.js";
import { fitTop, vertexOf } from "../../analysis/polynomial.js";
import { argMax, argMin, mean, standardDeviation } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { CYCLES_PER_HZ_NS } from "../../base/units.js";
import type { Context } from "../context.js";
import { believed, table } from "../dataset.js";
import type { Dataset, Table, Tables } from "../dataset.js";
import type { Axis, Figure } from "../figures.js";
import type { ValuesOf } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion, Finding, Results } from "../protocol.js";
import { doubtful, insideWindow, isSeen, onlyFor, remedy } from "../shared/criteria.js";
import { gridOf, heatmap, rowOf } from "../shared/grid.js";
import type { Grid } from "../shared/grid.js";
import { range } from "../shared/ranges.js";
import { atLeast } from "../shared/response.js";
import { starkShift } from "./pi-pulse.js";
import {
  AMPLITUDE_PARAMETERS,
  amplitudeResults,
  amplitudeSweep,
  amplitudeUpdates,
} from "./rabi-amplitude.js";
import { LENGTH_PARAMETERS, lengthResults, lengthSweep, lengthUpdates } from "./rabi-length.js";
import {
  AMPLITUDE,
  LENGTH,
  RABI_CRITERIA,
  fitRabi,
  invertsTheQubit,
  rabiPlot,
} from "./rabi-oscillation.js";
import type { RabiFit, RabiSweep } from "./rabi-oscillation.js";

const DETUNINGS = range(["min_freq", "max_freq", "step_freq"], "Hz", "detuning of the drive");
const MIN_FREQUENCIES = 7;

/** The oscillation of the row nearest to resonance. */
interface ChevronFit extends RabiFit {
  readonly resonance: Estimate;
  /** Why the resonance cannot be trusted. */
  readonly doubt?: Finding;
}

async function acquireChevron(
  context: Context<ValuesOf<typeof DETUNINGS.parameters>>,
  sweep: RabiSweep & { played: Table },
): Promise<Tables> {
  const { qubit, parameters } = context;
  const freq = DETUNINGS.values(parameters).map(
    (detuning) => qubit.need("drive_frequency") + detuning,
  );
  const main = await context.sweep<string>({
    axes: { freq, [sweep.swept]: sweep.values },
    schedule: (point) => [qubit.tune("drive", point.freq!), sweep.schedule(point[sweep.swept]!)],
  });
  return { main, played: sweep.played };
}

function chevronGrid(dataset: Pick<Dataset, "tables">): Grid {
  const main = table(dataset);
  return gridOf(main, ["amp", "len"].find((name) => main[name]) ?? "length", "freq");
}

/** A row's mean response is symmetric about the resonance, and furthest from rest there. */
function fitChevron(
  dataset: Pick<Dataset, "tables">,
  envelope: OscillationOptions["envelope"],
): ChevronFit {
  const grid = chevronGrid(dataset);
  const rows = Array.from(grid.ys, (_, row) => rowOf(grid, row));
  const liveliest = rows[argMax(rows.map(({ y }) => standardDeviation(y)))]!;
  const sign = Math.sign(mean(liveliest.y) - mean(rows.map(({ y }) => y[0]!))) || 1;
  const profile = atLeast(MIN_FREQUENCIES, {
    x: grid.ys,
    y: Float64Array.from(rows, ({ y }) => sign * mean(y)),
  });
  const top = fitTop(profile);
  const resonance = vertexOf(top);
  const isPeaked = top.values.c2! < 0 && isSeen(top.derive(({ c2 }) => c2!));
  const doubt = isPeaked
    ? insideWindow("the resonance", resonance.value, windowOf(profile))
    : doubtful(
        "the oscillation hardly changes over these frequencies: widen their range",
        remedy("widen", 8),
      );
  const row = doubt
    ? liveliest
    : rows[argMin(grid.ys.map((frequency) => Math.abs(frequency - resonance.value)))]!;
  // Widening is the only cure on offer: the range is one of detunings, not of frequencies.
  return {
    ...fitRabi(row, envelope),
    resonance,
    doubt: doubt && { ...doubt, remedy: remedy("widen", 4) },
  };
}

/** The resonance under a pulse is not quite the resting qubit's, and the error allows for that. */
function withFrequency(
  results: Results,
  { resonance }: ChevronFit,
  dataset: Dataset<unknown>,
): Results {
  const peakRabi = 1 / ((results.length?.value ?? Infinity) * CYCLES_PER_HZ_NS);
  const error = Math.hypot(resonance.error, starkShift(peakRabi, believed(dataset)));
  return { ...results, frequency: { value: resonance.value, error, unit: "Hz" } };
}

function criteriaOf<Parameters>(
  results: (fit: ChevronFit, dataset: Dataset<Parameters>) => Results,
): Criterion<ChevronFit, Parameters>[] {
  const movesTheQubit: Criterion<ChevronFit, Parameters> = (fit, dataset) => {
    const { value, error } = results(fit, dataset).frequency!;
    if (!(Math.abs(value - believed(dataset).drive_frequency!) < 2 * error)) return undefined;
    return doubtful(
      "the platform's value agrees with this scan, which is too coarse to improve it",
    );
  };
  return [
    RABI_CRITERIA[0]!,
    (fit) => fit.doubt,
    ...RABI_CRITERIA.slice(1),
    invertsTheQubit,
    onlyFor(["frequency"], movesTheQubit),
  ];
}

function chevronFigures(
  dataset: Pick<Dataset, "tables">,
  fit: ChevronFit | undefined,
  x: Axis,
): Figure[] {
  const grid = chevronGrid(dataset);
  const markers =
    fit && !fit.doubt ? [{ label: "π", x: fit.pi.value, y: fit.resonance.value }] : [];
  const map = heatmap(grid, { x, y: { label: "Drive frequency", unit: "Hz" }, markers });
  return fit ? [map, rabiPlot({ ...fit.points, axis: grid.z }, fit, x)] : [map];
}

const resultsByAmplitude = (
  fit: ChevronFit,
  dataset: Parameters<typeof amplitudeResults>[1],
): Results => withFrequency(amplitudeResults(fit, dataset), fit, dataset);
const resultsByLength = (fit: ChevronFit, dataset: Parameters<typeof lengthResults>[1]): Results =>
  withFrequency(lengthResults(fit, dataset), fit, dataset);

export const rabiAmplitudeFrequency = defineProtocol({
  name: "rabi_amplitude_frequency",
  description:
    "Rabi oscillation against amplitude and drive frequency: the resonance and its pi pulse.",
  variants: ["signal"],
  parameters: { ...AMPLITUDE_PARAMETERS, ...DETUNINGS.parameters },
  acquire: (context) => acquireChevron(context, amplitudeSweep(context)),
  fit: (dataset) => fitChevron(dataset, "none"),
  results: resultsByAmplitude,
  criteria: criteriaOf(resultsByAmplitude),
  updates: (results, dataset) => [
    ...amplitudeUpdates(results, dataset),
    ...copied(results, { drive_frequency: "frequency" }),
  ],
  figures: (dataset, fit) => chevronFigures(dataset, fit, AMPLITUDE),
  retry: (cure, dataset) => (cure.action === "widen" ? DETUNINGS.retry(cure, dataset) : undefined),
});

export const rabiLengthFrequency = defineProtocol({
  name: "rabi_length_frequency",
  description:
    "Rabi oscillation against pulse length and drive frequency: the resonance and its pi pulse.",
  variants: ["signal"],
  parameters: { ...LENGTH_PARAMETERS, ...DETUNINGS.parameters },
  acquire: (context) => acquireChevron(context, lengthSweep(context)),
  fit: (dataset) => fitChevron(dataset, "exponential"),
  results: resultsByLength,
  criteria: criteriaOf(resultsByLength),
  updates: (results, dataset) => [
    ...lengthUpdates(results, dataset),
    ...copied(results, { drive_frequency: "frequency" }),
  ],
  figures: (dataset, fit) => chevronFigures(dataset, fit, LENGTH),
  retry: (cure, dataset) => (cure.action === "widen" ? DETUNINGS.retry(cure, dataset) : undefined),
});
