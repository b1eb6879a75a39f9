import { carvingError } from "../../analysis/carved-line.js";
import { drivenLine, MAX_STEP_IN_FRINGES } from "../../analysis/driven-line.js";
import { fitLine } from "../../analysis/lines.js";
import type { LineFit } from "../../analysis/lines.js";
import { CYCLES_PER_HZ_NS, formatValue } from "../../base/units.js";
import type { QubitParameters } from "../../platform/parameters.js";
import { believed } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { POSITIVE, optional, quantity, withDefault } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion, Results } from "../protocol.js";
import { bad, doubtful, firstOf, misfitBelow, remedy } from "../shared/criteria.js";
import { hasLine, isOnlyLine, lineInWindow, lineIsLocated } from "../shared/line-criteria.js";
import { MIN_LINE_POINTS, lineResults, linePlot } from "../shared/lines.js";
import { FREQUENCY_RANGE } from "../shared/ranges.js";
import { atLeast, response } from "../shared/response.js";
import { starkShift } from "./pi-pulse.js";

export const TONE = {
  drive_duration: withDefault(quantity("ns", "Length of the drive tone", POSITIVE), 2000),
  drive_amplitude: optional(quantity("", "Amplitude of the drive tone; the pi pulse's by default")),
};

export type Tone = Dataset<{
  nshots?: number;
  drive_duration: number;
  drive_amplitude: number | undefined;
}>;

/** A transmon's two-photon 0-2 line lies half its anharmonicity below the 0-1 line: this far, in Hz. */
const TWO_PHOTON_GAP = { min: 60e6, max: 220e6 };
/** The two-photon line is at least this many times narrower than the 0-1 line at the same power. */
export const TWO_PHOTON_NARROWING = 4;
/** The area of a native Gaussian over that of a square pulse of the same height and length. */
const GAUSSIAN_AREA = 0.6;
/** A tone shorter than the coherence time leaves Rabi fringes across the line. */
const MAX_MISFIT = 0.25;

const durationOf = ({ parameters }: Tone): number =>
  (parameters.drive_duration ?? 0) * CYCLES_PER_HZ_NS;

export function fitQubitLine(dataset: Tone): LineFit {
  const points = atLeast(MIN_LINE_POINTS, response(dataset, "freq"));
  return fitLine(points, drivenLine(durationOf(dataset)));
}

/**
 * Carving, and the tone's push on the levels, move the centre only within the line. So they widen
 * the error and spare the verdict.
 */
export function qubitLineResults(fit: LineFit, dataset: Tone): Results {
  const carving = carvingError(response(dataset, "freq"), fit, durationOf(dataset));
  const push = starkShift(fit.width.value / 2, believed(dataset));
  const centre = { ...fit.centre, error: Math.hypot(fit.centre.error, carving, push) };
  return lineResults({ ...fit, centre });
}

/** Noise does not reach this, so a line is there even if no smooth curve follows it. */
const CERTAIN_SIGMAS = 12;

const hasSmoothLine: Criterion<LineFit> = (fit, dataset) => {
  const finding = hasLine(fit, dataset);
  const isCarved = fit.window.step * durationOf(dataset) > MAX_STEP_IN_FRINGES;
  if (!finding || !isCarved || !(fit.feature.sigmas > CERTAIN_SIGMAS)) return finding;
  return bad(
    `the signal near ${formatValue(fit.feature.centre, "Hz", 5)} is ragged, as Rabi fringes make a line: ` +
      "use a smaller step, or a tone longer than T2",
    remedy("refine", 4),
  );
};

export const LINE_CRITERIA: readonly Criterion<LineFit>[] = [
  hasSmoothLine,
  misfitBelow(MAX_MISFIT),
  firstOf(lineInWindow, lineIsLocated),
];

function isGap(gap: number): boolean {
  return gap >= TWO_PHOTON_GAP.min && gap <= TWO_PHOTON_GAP.max;
}

/** Power broadening makes the 0-1 line twice the Rabi frequency wide, which the pi pulse predicts. */
export function expectedWidth(qubit: QubitParameters, amplitude?: number): number {
  const { drive_amplitude = NaN, drive_duration = NaN, drive_shape } = qubit;
  const piArea = drive_amplitude * drive_duration * (drive_shape === "square" ? 1 : GAUSSIAN_AREA);
  return Math.abs((amplitude ?? drive_amplitude) / (piArea * CYCLES_PER_HZ_NS));
}

const isZeroOneLine: Criterion<LineFit, Tone["parameters"]> = (fit, dataset) => {
  const { centre, width, other, feature, window } = fit;
  if (other && isGap(centre.value - other.centre) && other.width < feature.width) return undefined;
  if (other && isGap(other.centre - centre.value) && other.width > feature.width / 2) {
    const reason = `this may be the two-photon line of a qubit at ${formatValue(other.centre, "Hz", 5)}: lower the amplitude`;
    return doubtful(reason, { action: "recentre", centre: other.centre });
  }
  const isNarrow =
    TWO_PHOTON_NARROWING * width.value <
    expectedWidth(believed(dataset), dataset.parameters.drive_amplitude);
  if (!isNarrow || window.end > centre.value + TWO_PHOTON_GAP.max) return isOnlyLine(fit, dataset);
  return doubtful(
    "the line is far narrower than this drive makes a 0-1 line, as the two-photon 0-2 line is: " +
      `sweep up to ${formatValue(TWO_PHOTON_GAP.max, "Hz")} higher`,
    remedy("widen", (2.2 * TWO_PHOTON_GAP.max + window.span) / window.span),
  );
};

export const ZERO_ONE_CRITERIA = [...LINE_CRITERIA, isZeroOneLine];

export const qubitSpectroscopy = defineProtocol({
  name: "qubit_spectroscopy",
  description: "The qubit's 0-1 frequency, from a long tone swept across it.",
  parameters: { ...FREQUENCY_RANGE.parameters, ...TONE },
  axis: { column: "freq", unit: "Hz" },
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const tone = qubit.square(
      "drive",
      parameters.drive_amplitude ?? qubit.need("drive_amplitude"),
      parameters.drive_duration,
    );
    const main = await context.sweep({
      axes: { freq: FREQUENCY_RANGE.values(parameters, () => qubit.need("drive_frequency")) },
      schedule: ({ freq }) => [qubit.tune("drive", freq), tone, qubit.measure()],
      read: "signal",
    });
    return { main };
  },
  fit: fitQubitLine,
  results: qubitLineResults,
  criteria: ZERO_ONE_CRITERIA,
  updates: (results) => copied(results, { drive_frequency: "frequency" }),
  figures: (dataset, fit) => [linePlot(response(dataset, "freq"), fit, "Drive frequency")],
  retry: FREQUENCY_RANGE.retry,
});
