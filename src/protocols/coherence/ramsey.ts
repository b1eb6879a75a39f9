import type { OscillationFit } from "../../analysis/oscillation.js";
import { windowOf } from "../../analysis/points.js";
import { CYCLES_PER_HZ_NS, formatValue } from "../../base/units.js";
import { believed } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { quantity, withDefault } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import {
  doubtful,
  errorBelow,
  firstOf,
  followsModel,
  hasContrast,
  hasNoRival,
  onlyFor,
  periodsAtLeast,
  relativeErrorBelow,
  remedy,
  resolvedByStep,
} from "../shared/criteria.js";
import { played } from "../shared/played.js";
import { checkFrequency } from "./check-frequency.js";
import { DELAY_BETWEEN_PULSES, WAIT_COLUMN, decayIsDetermined } from "./decay.js";
import { acquireFringes, fitFringes, fringePlot, holdsItsFrequency } from "./fringes.js";
import { dephasingTime, restsBeforeDephasing } from "./rest.js";

interface Detuned {
  detuning: number;
  relaxation_time: number | undefined;
}

/** Fringes swing around their own offset, so they show a decay well past the window's end. */
const MAX_DECAY_WINDOWS = 2.5;
/** A wandering frequency passes for noise in a rougher T2, and shortens it beyond its error. */
const MAX_T2_ERROR = 0.12;
/** As a share of one fringe a window. More, and the fit is not sure how many fringes there are. */
const MAX_FRINGE_ERROR = 0.15;
/** A lone sweep's reading is taken only if the mirror one moves the qubit this many times further. */
const MIRROR_RATIO = 2;
const MIN_DECAY_STEPS = 1.5;

const hertz = (cyclesPerNs: number): number => cyclesPerNs / CYCLES_PER_HZ_NS;

/** The qubit's frequency minus the believed one. A lone sweep takes the drive to be on the side it was sent to. */
function correction(
  fit: OscillationFit,
  { tables, parameters: { detuning = 0 } }: Dataset<Detuned>,
): number {
  const fringe = hertz(fit.frequency.value);
  return tables.shifted ? detuning + fringe : detuning - Math.sign(detuning || 1) * fringe;
}

/** A lone sweep, as other programs take it, must make its own sign and alias plain. */
const isUnambiguous: Criterion<OscillationFit, Detuned> = (fit, dataset) => {
  const detuning = Math.abs(dataset.parameters.detuning ?? 0);
  const fringe = hertz(fit.frequency.value);
  const sampling = hertz(1 / windowOf(fit.points).step);
  if (detuning === 0) {
    return doubtful("with no detuning the fringe has no sign: repeat with a detuning");
  }
  const move = Math.abs(correction(fit, dataset));
  if (2 * detuning >= sampling || Math.abs(sampling - fringe - detuning) < MIRROR_RATIO * move) {
    const reason = `the step undersamples a detuning of ${formatValue(detuning, "Hz")}, so the fringe may be an alias: use a smaller step`;
    return doubtful(reason, remedy("narrow", (8 * detuning) / sampling));
  }
  if (detuning + fringe >= MIRROR_RATIO * move) return undefined;
  return doubtful(
    `a fringe of ${formatValue(fringe, "Hz")} is far from the detuning of ${formatValue(detuning, "Hz")}, ` +
      "so the qubit could be on either side of the drive: repeat with a larger detuning",
  );
};

const fringeIsCounted: Criterion<OscillationFit> = (fit, dataset) => {
  const limit = hertz(
    MAX_FRINGE_ERROR / Math.min(windowOf(fit.points).span, 2 * fit.decayTime.value),
  );
  const estimate = { value: 0, error: hertz(fit.frequency.error) };
  return errorBelow("the frequency", limit, "Hz", () => estimate)(fit, dataset);
};

/** A fit that is over within a step or so rests on a point or two, which a glitch can supply. */
const outlivesTheStep: Criterion<OscillationFit> = ({ decayTime, points }) => {
  const steps = decayTime.value / windowOf(points).step;
  if (steps >= MIN_DECAY_STEPS) return undefined;
  const reason = `the fringes die within ${steps.toFixed(1)} steps: use a smaller step, or measure again`;
  return doubtful(reason, remedy("narrow", 4));
};

const ofLoneSweep = firstOf(periodsAtLeast(1, "fringe"), resolvedByStep, isUnambiguous);

/** A shifted sweep settles sign and alias, so it is enough that either sweep shows a whole fringe. */
const showsFringes: Criterion<OscillationFit, Detuned> = (fit, dataset) => {
  const shift = played(dataset, "shift");
  if (shift === undefined) return ofLoneSweep(fit, dataset);
  const { detuning = 0 } = dataset.parameters;
  const fringe = hertz(fit.frequency.value);
  // A window too short for the detuning that was asked for is a slip worth telling of.
  const fastest = Math.max(Math.abs(fringe), Math.abs(detuning || fringe - shift));
  const frequency = { ...fit.frequency, value: fastest * CYCLES_PER_HZ_NS };
  return periodsAtLeast(1, "fringe")({ ...fit, frequency }, dataset);
};

export const ramsey = defineProtocol({
  name: "ramsey",
  description: "Qubit frequency and T2, from the fringes between two detuned pi/2 pulses.",
  variants: ["signal"],
  parameters: {
    ...DELAY_BETWEEN_PULSES.parameters,
    detuning: withDefault(
      quantity("Hz", "How far above the qubit's believed frequency to drive"),
      0,
    ),
  },
  axis: WAIT_COLUMN,
  acquire: (context) =>
    acquireFringes(
      context,
      DELAY_BETWEEN_PULSES.values(context.parameters),
      context.parameters.detuning,
    ),
  fit: (dataset) => fitFringes(dataset),
  results: (fit, dataset) => {
    const error = hertz(fit.frequency.error);
    const move = correction(fit, dataset);
    const before = believed(dataset).drive_frequency;
    return {
      ...(before !== undefined && { frequency: { value: before + move, error, unit: "Hz" } }),
      t2: dephasingTime(fit, dataset),
      fringe: { value: Math.abs(hertz(fit.frequency.value)), error, unit: "Hz" },
      delta_frequency: { value: move, error, unit: "Hz" },
    };
  },
  criteria: [
    hasContrast,
    followsModel,
    firstOf(showsFringes, hasNoRival, fringeIsCounted, outlivesTheStep),
    onlyFor<OscillationFit, Partial<Detuned>>(
      ["t2"],
      decayIsDetermined("T2", MAX_DECAY_WINDOWS),
      relativeErrorBelow("T2", MAX_T2_ERROR, (fit: OscillationFit) => fit.decayTime),
      holdsItsFrequency,
      restsBeforeDephasing,
    ),
  ],
  updates: (results) => copied(results, { drive_frequency: "frequency", t2: "t2" }),
  figures: (dataset, fit) => [fringePlot(dataset, fit)],
  retry: DELAY_BETWEEN_PULSES.retry,
  check: checkFrequency,
});
