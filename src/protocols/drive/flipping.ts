import type { Estimate } from "../../analysis/statistics.js";
import { arange } from "../../pulses/sweep.js";
import { UnusableData, believed } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { count, quantity, withDefault } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import {
  bad,
  doubtful,
  errorBelow,
  firstOf,
  hasNoRival,
  percent,
  remedy,
  standsOut,
} from "../shared/criteria.js";
import { played, playedTable } from "../shared/played.js";
import { SURE_REPEATS, acquireReferences, piPulseShows } from "../shared/references.js";
import { atLeast, response } from "../shared/response.js";
import { checkAmplitude } from "./check-amplitude.js";
import { fitFlips, flipsPlot, sweepFlips } from "./flips.js";
import type { FlipsFit } from "./flips.js";
import { RX90, calibratedAmplitude, pulseUpdates } from "./pi-pulse.js";

/** A step of several flips cannot tell an error from its aliases, and these can. */
const FIRST_FLIPS = [1, 2, 3];
const MIN_POINTS = 5;
/** At a half, an over-rotation looks like an under-rotation. */
const MAX_OVER_ROTATION = 0.35;
const MAX_ERROR = 0.005;
/** Root-mean-square residual as a share of the swing between the states. */
const MAX_RESIDUAL = 0.07;
/** The fitted swing over the references' one. */
const SWING_RATIO = { min: 0.6, max: 1.7 };
/** Between the fitted curve's floor and state 0, as a share of the swing. */
const MAX_FLOOR_MISS = 0.12;
/** rad; the nearest alias has pi/2. */
const MAX_OPENING_ERROR = 0.45;

type Flipping = Dataset<{ delta_amplitude: number; rx90: boolean }>;

function playedAmplitude(dataset: Flipping): number {
  const { delta_amplitude = 0, rx90 } = dataset.parameters;
  const amplitude =
    played(dataset, "amplitude") ??
    (calibratedAmplitude(believed(dataset), rx90) ?? NaN) + delta_amplitude;
  if (Number.isFinite(amplitude)) return amplitude;
  throw new UnusableData("the data do not say which drive_amplitude was played: give it");
}

function rightAmplitude(fit: FlipsFit, dataset: Flipping): Estimate {
  const amplitude = playedAmplitude(dataset);
  return fit.derive(({ turn }) => amplitude / (1 + turn / (2 * Math.PI)));
}

/** A flat line is a perfect pulse only if references show that the qubit answers at all. */
const showsTheQubit: Criterion<FlipsFit> = (fit, dataset) => {
  if (fit.levels) return piPulseShows(fit, dataset);
  return standsOut(fit, 4 * fit.points.x.length)
    ? undefined
    : doubtful(
        "a flat line is either a perfect pulse or a silent qubit: repeat with a delta_amplitude",
      );
};

const followsTheFlips: Criterion<FlipsFit> = ({ residuals, points, values, levels }) => {
  const excess = residuals.reduce(
    (total, residual, row) => total + residual ** 2 - 2 * points.error![row]! ** 2,
    0,
  );
  const share = Math.sqrt(Math.max(0, excess) / residuals.length) / Math.abs(values.swing);
  const ratio = values.swing / (levels?.swing.value ?? Math.abs(values.swing));
  const floor = values.middle - values.swing / 2;
  const floorMiss = levels ? floor - (levels.middle.value - levels.swing.value / 2) : 0;
  const spansTheStates =
    ratio > SWING_RATIO.min &&
    ratio < SWING_RATIO.max &&
    Math.abs(floorMiss / values.swing) < MAX_FLOOR_MISS;
  if (share <= MAX_RESIDUAL && spansTheStates) return undefined;
  return bad(
    "the flips do not turn the qubit evenly: check the drive frequency, or use fewer flips",
    remedy("narrow", 2),
  );
};

/** A pulse that is twice as far off as it looks gives the same fringes, but not the same start. */
const startsOnTheEquator: Criterion<FlipsFit> = ({ values }) =>
  Math.abs(values.phase) <= MAX_OPENING_ERROR
    ? undefined
    : doubtful("the opening pi/2 pulse is far from a quarter turn: run a Rabi first");

const isFineCorrection: Criterion<FlipsFit> = ({ overRotation }) =>
  Math.abs(overRotation.value) <= MAX_OVER_ROTATION
    ? undefined
    : doubtful(
        `the pulse is ${percent(Math.abs(overRotation.value))} off, too far for flipping to be sure of the sign: run a Rabi first`,
      );

export const flipping = defineProtocol({
  name: "flipping",
  description: "Fine amplitude of the pi pulse, from the error that many of them add up to.",
  variants: ["signal"],
  parameters: {
    nflips_max: count("End of the sweep in flips, not included. A flip is two pi rotations"),
    nflips_step: count("Step in flips"),
    delta_amplitude: withDefault(quantity("", "Added to the amplitude of the flips"), 0),
    ...RX90,
  },
  axis: { column: "flips", unit: "" },
  acquire: async (context) => {
    const { nflips_max, nflips_step, delta_amplitude, rx90 } = context.parameters;
    const calibrated = rx90 ? context.qubit.rx90() : context.qubit.rx();
    const pulse = { amplitude: calibrated.pulse.amplitude + delta_amplitude, rx90 };
    return {
      main: await sweepFlips(context, arange(0, nflips_max, nflips_step), pulse),
      ...(nflips_step > 1 && { first: await sweepFlips(context, FIRST_FLIPS, pulse) }),
      ...(await acquireReferences(context, "flips", SURE_REPEATS)),
      played: playedTable({ amplitude: pulse.amplitude }),
    };
  },
  fit: (dataset) => {
    atLeast(MIN_POINTS, response(dataset, "flips"));
    return fitFlips(
      dataset,
      1 - (dataset.parameters.delta_amplitude ?? 0) / playedAmplitude(dataset),
    );
  },
  results: (fit, dataset) => ({
    amplitude: { ...rightAmplitude(fit, dataset), unit: "" },
    over_rotation: { ...fit.overRotation, unit: "" },
  }),
  criteria: [
    showsTheQubit,
    followsTheFlips,
    firstOf(
      startsOnTheEquator,
      isFineCorrection,
      hasNoRival,
      errorBelow("the rotation", MAX_ERROR, "", (fit: FlipsFit) => fit.overRotation),
    ),
  ],
  updates: ({ amplitude }, dataset) =>
    pulseUpdates(believed(dataset), {
      amplitude: amplitude?.value,
      duration: undefined,
      rx90: dataset.parameters.rx90,
      result: "amplitude",
    }),
  figures: (dataset, fit) => [flipsPlot(dataset, fit)],
  retry: (cure, { parameters: { nflips_max = 0, nflips_step = 1 } }) => {
    if (cure.action === "refine")
      return nflips_step > 1 ? { nflips_step: 1 } : { nflips_max: 2 * nflips_max };
    return cure.action === "narrow"
      ? { nflips_max: Math.max(MIN_POINTS, Math.ceil(nflips_max / cure.factor)), nflips_step: 1 }
      : undefined;
  },
  check: checkAmplitude,
});
